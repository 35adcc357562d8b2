import type { IsoDate } from '../../../../domain/calendar/index.js';
import { type Amount, abs } from '../../../../domain/money/index.js';
import { type GridRow, isBlank } from '../../grid/grid.js';
import { isRemark, isTotal } from '../../non-data-rows.js';
import { Ambiguity } from '../../values/convention.js';
import { Fault } from '../../values/fault.js';
import type { Cells, Column } from '../../values/reader.js';
import { looksLikeDate, looksLikeNumber } from '../columns/sample.js';
import { type BalanceLabel, balanceLabelOf } from '../labels.js';
import type { PlainLayout } from '../plain.js';
import type { Figure } from '../sides.js';

/** A row that states a balance, before it is known whose. */
export interface BalanceCaption {
  readonly line: number;
  readonly label: BalanceLabel | undefined;
  readonly figure: Figure;
  /** The position of the figure, or null if it stands where a movement's amount does. */
  readonly cell: number | null;
  readonly date: IsoDate | undefined;
  readonly account: string | undefined;
  readonly currency: string | undefined;
}

/** What `read` gives, or undefined if the cell does not hold that. A value that can be read two ways is still thrown. */
export function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof Fault && !(error instanceof Ambiguity && !error.convention.searched))
      return undefined;
    throw error;
  }
}

/** Tells what a row is that is no movement. */
export class Captions {
  readonly #amounts: readonly Column[];
  readonly #money: readonly Column[];

  constructor(
    private readonly layout: PlainLayout,
    /** How many cells a row has whose cells stand under their titles. */
    private readonly width: number,
    /** Where a dated row's label may stand. */
    private readonly labelColumns: readonly Column[],
  ) {
    const {
      amount,
      debit,
      credit,
      base_amount: base,
      base_debit: baseDebit,
      base_credit: baseCredit,
    } = layout.columns;
    this.#amounts = [amount, debit, credit].flatMap((column) => column ?? []);
    this.#money = [...this.#amounts, base, baseDebit, baseCredit].flatMap((column) => column ?? []);
  }

  /** Of a row that reads as a movement. A bare `Balance` there may be the rest of an invoice. */
  labelOfDated(cells: Cells): BalanceLabel | undefined {
    for (const { index } of this.labelColumns) {
      const label = balanceLabelOf(cells[index] ?? '');
      if (label && label !== 'either') return label;
    }
    return undefined;
  }

  /** A row with a label for a balance, or a dated one that has a balance and no amount. */
  balance({ line, cells }: GridRow, given?: BalanceLabel): BalanceCaption | 'empty' | undefined {
    const { layout } = this;
    const dateCell = cells[layout.columns.date.index] ?? '';
    const date = looksLikeDate(dateCell) ? attempt(() => layout.date(cells)) : undefined;
    if (date === undefined && looksLikeDate(dateCell)) return undefined;
    const at = cells.findIndex((cell) => balanceLabelOf(cell));
    const label = given ?? balanceLabelOf(cells[at] ?? '');
    const hasAmount = this.#money.some(({ index }) => /[\p{L}\d]/u.test(cells[index] ?? '') && index !== at);
    if (date ? hasAmount && !given : !label) return undefined;

    const found = this.#figureIn(cells, at);
    if (!found) return label && !hasAmount ? 'empty' : undefined;
    const cleared = cells.map((cell, index) => (index === at || index === found.cell ? '' : cell));
    const [account, currency] = [
      attempt(() => layout.account(cleared)),
      attempt(() => layout.currency(cleared)),
    ];
    const caption = { line, label, date, account, currency, ...found };
    const isUnderTitles =
      this.labelColumns.some(({ index }) => index === at) &&
      (found.cell === null || found.cell === layout.columns.balance?.index);
    return isUnderTitles ? this.#asData(caption, cleared) : caption;
  }

  /** A row laid out as data may leave out its day or ledger. One that states them wrongly is at fault like any other. */
  #asData(caption: BalanceCaption, cells: Cells): BalanceCaption | undefined {
    const { columns } = this.layout;
    const has = (column: Column | undefined, sign: RegExp) => column && sign.test(cells[column.index] ?? '');
    const date = attempt(() => this.layout.date(cells));
    const isMisstated =
      (date === undefined && has(columns.date, /\d/)) ||
      (caption.account === undefined && has(columns.account, /[\p{L}\d]/u)) ||
      (caption.currency === undefined && has(columns.currency, /[\p{L}\d\p{Sc}]/u));
    return isMisstated ? undefined : { ...caption, date };
  }

  /** Above the header, where the figure follows its label. */
  balancesAbove({ line, cells }: GridRow): BalanceCaption[] {
    return cells.flatMap((cell, at) => {
      const label = balanceLabelOf(cell);
      const found = label && label !== 'either' ? this.#figureAfter(cells, at) : undefined;
      return found
        ? [{ line, label, date: undefined, account: undefined, currency: undefined, ...found }]
        : [];
    });
  }

  /** The figures under the amounts of a row that could be a total, none if they cannot be read. */
  total({ cells }: GridRow): { figures: Amount[]; isLabelled: boolean } | undefined {
    const { keyColumns, columns, figures } = this.layout;
    const isLabelled = isTotal(cells, keyColumns);
    const isBare = [...keyColumns, columns.description].every(
      (column) => !column || /^[\s*]*$|total|^sum/i.test(cells[column.index] ?? ''),
    );
    if (!isLabelled && !(isBare && cells.length >= this.layout.fewestCells)) return undefined;
    const read = this.#amounts.map((column) => attempt(() => figures.cell(cells, column)));
    if (read.every((figure) => !figure)) return isLabelled ? { figures: [], isLabelled } : undefined;
    return {
      figures: read.map((figure) => (figure ? (read.length > 1 ? figure.written : figure.ledger) : 0n)),
      isLabelled,
    };
  }

  /** A heading, or the details of the row above: no date and no amount, and no sign that its cells have shifted. */
  isText({ cells }: GridRow): boolean {
    const filled = cells.filter((cell) => !isBlank(cell));
    if (isRemark(cells)) return true;
    if (cells.length < this.width || cells.some(looksLikeDate)) return false;
    if (filled.length === 1)
      return (
        !/\d.*[\s,;|].*\d/.test(filled[0] ?? '') &&
        !this.#money.some(({ index }) => !isBlank(cells[index] ?? ''))
      );
    return [this.layout.columns.date, ...this.#money].every(({ index }) => isBlank(cells[index] ?? ''));
  }

  #figureIn(cells: Cells, labelAt: number): Pick<BalanceCaption, 'figure' | 'cell'> | undefined {
    const { figures, columns } = this.layout;
    const isWhole = cells.length >= this.width || this.#amounts.every(({ index }) => index < cells.length);
    const among = isWhole ? attempt(() => figures.foreign(cells)) : undefined;
    const stated = isWhole ? attempt(() => figures.balance(cells, columns.balance)) : undefined;
    if (stated && columns.balance) {
      // Beside a base amount, the balance column may be in the base currency.
      const hasBase =
        this.#money.length > this.#amounts.length ||
        (columns.rate !== undefined && among?.written === stated.written);
      if (!among || !hasBase || (among.written === 0n && abs(stated.written) > 0n))
        return { figure: stated, cell: columns.balance.index };
    }
    if (among) return { figure: among, cell: null };
    const hasBaseOnly =
      isWhole &&
      this.#money.some(
        ({ index }) =>
          !this.#amounts.some((column) => column.index === index) && !isBlank(cells[index] ?? ''),
      );
    return labelAt < 0 || hasBaseOnly ? undefined : this.#figureAfter(cells, labelAt);
  }

  #figureAfter(cells: Cells, labelAt: number): Pick<BalanceCaption, 'figure' | 'cell'> | undefined {
    const next = cells.findIndex((cell, at) => at > labelAt && balanceLabelOf(cell));
    const [index, second] = cells.flatMap((cell, at) =>
      at > labelAt && (next < 0 || at < next) && !looksLikeDate(cell) && looksLikeNumber(cell) ? [at] : [],
    );
    if (index === undefined || second !== undefined) return undefined;
    const figure = attempt(() => this.layout.figures.balance(cells, { index, title: 'balance' }));
    return figure ? { figure, cell: index } : undefined;
  }
}
