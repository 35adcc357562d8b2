import { type Amount, parseRate } from '../../../domain/money/index.js';
import { keyOf } from '../header.js';
import type { LedgerRow } from '../table.js';
import { Fault, shown } from '../values/fault.js';
import { type Cells, type ValueReader, isZero } from '../values/reader.js';
import { timeOf } from '../values/times.js';
import { FigureReader } from './figures.js';
import { type Columns, LONGEST, type Layout, columnsIn, reach } from './layout.js';
import { type BalanceRow, type Reading, ledgerKey } from './reading.js';
import { balanceOf } from './sides.js';
import { isYes, standingOf } from './words.js';

type Draft = { -readonly [Key in keyof LedgerRow]: LedgerRow[Key] };

/** A ledger file that is no F0911 export, read as its `Reading` says. */
export class PlainLayout implements Layout {
  readonly columns: Columns;
  readonly figures: FigureReader;
  readonly numbers: Layout['numbers'];
  readonly numberColumns: Layout['numberColumns'];
  readonly keyColumns: Layout['keyColumns'];
  readonly fewestCells: number;
  readonly #hasBalances: boolean;
  readonly #counted: ReadonlySet<string> | null;
  readonly #moving: ReadonlySet<number>;
  readonly #idle: ReadonlySet<number>;
  readonly #otherWay: ReadonlySet<string>;

  constructor(
    header: Cells,
    private readonly reading: Reading,
    readonly values: ValueReader,
    /** Whether to look for times of day. Version 1 did not. */
    private readonly readsTimes = true,
  ) {
    const columns = (this.columns = columnsIn(header, reading));
    const figures = (this.figures = new FigureReader(columns, reading, values));
    const { account, currency, date, document, amount, debit, credit, rate } = columns;
    const inBase = [columns.base_amount, columns.base_debit, columns.base_credit];
    const money = [amount, debit, credit, ...inBase, columns.balance, ...columns.fees].flatMap(
      (one) => one ?? [],
    );
    this.numbers = [
      ...money.map((column) => (cells: Cells) => figures.cell(cells, column)),
      (cells) => values.rate(cells, rate),
    ];
    this.numberColumns = [...money, rate];
    this.keyColumns = [date, document];
    this.fewestCells = reach([account], [currency], [date], [amount, debit, credit], [...inBase, rate]);
    this.#hasBalances = Object.keys(reading.balances).length > 0;
    this.#counted = reading.counted && new Set(reading.counted.map(keyOf));
    [this.#moving, this.#idle] = [new Set(reading.moving), new Set(reading.idle)];
    this.#otherWay = new Set(reading.order?.except);
  }

  readonly date = (cells: Cells) => this.values.date(cells, this.columns.date);

  read(cells: Cells, line: number, raw: string): LedgerRow {
    const stated = this.#hasBalances ? this.reading.balances[line] : undefined;
    const row = stated ? this.#balanceRow(cells, line, raw, stated) : this.#movement(cells, line, raw);
    const { order } = this.reading;
    if (order) {
      const isOtherWay = this.#otherWay.size > 0 && this.#otherWay.has(ledgerKey(row.account, row.currency));
      if (stated) row.position = stated.kind === 'opening' ? 0 : order.lastLine + 1;
      else
        row.position =
          order.positions[line] ?? (order.isNewestFirst === isOtherWay ? line : order.lastLine + 1 - line);
    }
    return row;
  }

  account(cells: Cells): string {
    const name = this.values.identity(cells, this.columns.account, LONGEST.account) || this.reading.account;
    if (name) return name;
    throw new Fault('is empty', this.columns.account?.title);
  }

  currency(cells: Cells): string {
    const [column, fixed] = [this.columns.currency, this.reading.currency];
    if (column && (fixed === null || this.values.text(cells, column) !== ''))
      return this.values.currency(cells, column);
    if (fixed === null) throw new Fault('has no currency');
    return fixed;
  }

  time(cells: Cells): string | undefined {
    const { date, time } = this.columns;
    return time ? timeOf(cells[time.index] ?? '') : timeOf(cells[date.index] ?? '', true);
  }

  /** The status that keeps the row out of the books, if it has one. */
  uncountedStatus(cells: Cells): string | undefined {
    for (const column of this.columns.statuses) {
      const text = this.values.text(cells, column);
      if (this.#counted) return this.#counted.has(keyOf(text)) ? undefined : text;
      if (standingOf(text) === 'not booked') return text;
    }
    return undefined;
  }

  isVoided(cells: Cells): boolean {
    const text = this.values.text(cells, this.columns.voided);
    const isVoided = isYes(text);
    if (isVoided !== undefined) return isVoided;
    throw new Fault(`expected yes, no or an empty cell, found ${shown(text)}`, this.columns.voided?.title);
  }

  #movement(cells: Cells, line: number, raw: string): Draft {
    // The date comes first: a totals row must fail before its figures can prove anything.
    const row = this.#row(cells, line, raw, this.date(cells), this.currency(cells), this.account(cells));
    this.#addAmounts(row, cells);
    const time = this.readsTimes ? this.time(cells) : undefined;
    if (time !== undefined) row.time = time;
    const status = this.uncountedStatus(cells);
    if (status !== undefined && !this.#moving.has(line)) row.leftOut = statusCause(status);
    else if (this.#idle.size > 0 && this.#idle.has(line)) row.leftOut = 'it does not move the balance';
    return row;
  }

  #balanceRow(cells: Cells, line: number, raw: string, stated: BalanceRow): Draft {
    const { kind, date, cell } = stated;
    const [account, currency] = [stated.account ?? this.account([]), stated.currency ?? this.currency([])];
    // Without a date it is a caption, whose cells need not be what their columns' titles say.
    const row = this.#row(date === null ? cells : [], line, raw, date ?? this.date(cells), currency, account);
    if (date !== null) row.description = kind === 'opening' ? 'Opening balance' : 'Closing balance';
    row.balance = kind;
    if (cell === null) this.#addAmounts(row, cells);
    else {
      const figure = this.figures.balance(cells, { index: cell, title: `${kind} balance` }, currency);
      row.amount = figure ? balanceOf(figure, this.reading.positiveBalance) : 0n;
    }
    return row;
  }

  #row(cells: Cells, line: number, raw: string, date: string, currency: string, account: string): Draft {
    const { values, columns } = this;
    const document = values.identity(cells, columns.document, LONGEST.document);
    // Without a document, the description is part of a movement's identity.
    const description = document
      ? values.text(cells, columns.description, LONGEST.description)
      : values.identity(cells, columns.description, LONGEST.description);
    return {
      line,
      raw,
      account,
      currency,
      date,
      document: document || null,
      rowId: null,
      amount: 0n,
      baseAmount: null,
      rate: null,
      voided: this.isVoided(cells),
      posted: true,
      reference2: values.text(cells, columns.reference2, LONGEST.reference2) || null,
      description: description || null,
    };
  }

  #addAmounts(row: Draft, cells: Cells): void {
    const amounts = this.figures.amounts(cells, row.currency);
    row.amount = amounts[0];
    row.baseAmount = amounts[1];
    const rate = this.values.rate(cells, this.columns.rate);
    if (rate === null) return;
    if (isZero(rate)) {
      if (row.baseAmount === null && row.amount !== 0n)
        throw new Fault('a rate cannot be zero', this.columns.rate?.title);
    } else if (this.reading.rate === 'base-per-unit') row.rate = rate;
    else if (!row.baseAmount) row.baseAmount = dividedBy(row.amount, rate);
  }
}

export const statusCause = (status: string) =>
  `its status is ${status ? `"${status.slice(0, 40)}"` : 'empty'}`;

/** Cut off at the eighth place, which never changes the later rounding. */
function dividedBy(amount: Amount, rate: string): Amount {
  const { numerator, denominator } = parseRate(rate);
  return (amount * denominator) / numerator;
}
