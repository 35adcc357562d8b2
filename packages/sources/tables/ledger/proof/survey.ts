import { type Amount, abs } from '../../../../domain/money/index.js';
import type { GridRow } from '../../grid/grid.js';
import { Ambiguity } from '../../values/convention.js';
import { Fault } from '../../values/fault.js';
import { detached } from '../../values/memo.js';
import type { Cells, Column } from '../../values/reader.js';
import { type PlainLayout, statusCause } from '../plain.js';
import { ledgerKey } from '../reading.js';
import { type Figure, onSide } from '../sides.js';
import { type BalanceCaption, type Captions, attempt } from './captions.js';
import { type LedgerSteps, type Step, joined } from './steps.js';
import { type Part, type Sums, Totals, addTo, combined, noSums, subtotalsOf } from './totals.js';

/** The most rows whose running balances are held in memory. Later rows count only towards a closing balance. */
export const MOST_STEPS = 250_000;

/** The ledgers that have rows between two balance rows. */
export type Section = Set<LedgerSteps>;

export interface PlacedCaption extends BalanceCaption {
  readonly before: Section;
  readonly after: Section;
}

/** A pass over a file that gathers what its own figures can prove. It keeps a row only if that states a balance. */
export class Survey {
  readonly ledgers = new Map<string, LedgerSteps>();
  readonly totals = new Totals();
  readonly balances: PlacedCaption[] = [];
  /** Rows that cannot be read as movements and need not be, with the cause. */
  readonly skipped = new Map<number, string | null>();
  /** How many figures stand on each side, with and without a minus. */
  readonly sides = { debit: 0, credit: 0, negativeDebit: 0, negativeCredit: 0, bare: 0, negativeBare: 0 };
  /** Each status, with its first line. */
  readonly statuses = new Map<Column, Map<string, number>>();
  /** From one row to the next whatever their ledgers: how often the balance follows, and how often not. */
  readonly acrossLedgers = { held: 0, broken: 0, changesOfAccount: 0 };
  fees: Amount = 0n;
  firstFeeLine: number | undefined;
  firstFault: { readonly line: number; readonly fault: Fault } | undefined;
  lastLine = 0;
  stepCount = 0;
  #section: Section = new Set();
  #last: { ledger: LedgerSteps; size: Amount; balance: Figure | null } | undefined;
  /** Steps up to this line are not joined with later ones. */
  #barrier = 0;

  constructor(
    private readonly layout: PlainLayout,
    private readonly captions: Captions,
    private readonly kindColumns: readonly Column[],
    private readonly checkShape: (row: GridRow) => void,
  ) {}

  /** Throws only for a value that needs a look ahead, and may then be given the row again. */
  see(row: GridRow): void {
    this.lastLine = row.line;
    try {
      this.checkShape(row);
      const label = this.captions.labelOfDated(row.cells);
      const caption = label && this.captions.balance(row, label);
      if (caption) this.#addCaption(row, caption);
      else this.#addMovement(row);
    } catch (error) {
      if (!(error instanceof Fault) || (error instanceof Ambiguity && !error.convention.searched))
        throw error;
      if (!this.#isExplained(row)) this.firstFault ??= { line: row.line, fault: error };
    }
  }

  /** The sums that a total could mean, those of the latest row's ledger first. */
  *groups(): Iterable<Sums> {
    if (this.#last) yield this.#last.ledger.sums;
    const ledgers = [...this.ledgers.values()];
    for (const { sums } of ledgers) yield sums;
    yield* subtotalsOf(ledgers);
    // The total of a list of opening balances, or of a trial balance, includes them all.
    const openings = this.#openings().map(partOf);
    if (openings.length < 2) return;
    const parts = [...ledgers, ...openings];
    yield* subtotalsOf(parts);
    yield parts.reduce((all, { sums }) => combined(all, sums), noSums());
  }

  get openingsTotal(): Amount {
    return this.#openings().reduce((sum, { figure }) => sum + figure.ledger, 0n);
  }

  #openings(): PlacedCaption[] {
    return this.balances.filter(({ label }) => label !== 'closing');
  }

  #addMovement({ line, cells }: GridRow): void {
    const { layout } = this;
    const [date, currency, account] = [layout.date(cells), layout.currency(cells), layout.account(cells)];
    // A base-only row has no foreign figure, and any other such row is at fault.
    const figure =
      layout.figures.foreign(cells, currency) ?? onSide(layout.figures.amounts(cells, currency)[0], null);
    const fee = layout.figures.fee(cells);
    const balance = layout.figures.balance(cells, layout.columns.balance);
    const isDoubtful = layout.uncountedStatus(cells) !== undefined || layout.isVoided(cells);

    const ledger = this.#ledgerOf(account, currency, date);
    const moment = `${date} ${layout.time(cells) ?? ''}`;
    if (ledger.previous !== '' && moment !== ledger.previous)
      ledger[moment > ledger.previous ? 'rises' : 'falls']++;
    ledger.previous = moment;
    addTo(ledger.sums, figure, isDoubtful);
    addTo(this.totals.all, figure, isDoubtful);
    this.#count(figure, fee, isDoubtful, line, cells);
    this.#link(ledger, abs(figure.written), balance);

    const isKept = layout.columns.balance !== undefined && this.stepCount++ < MOST_STEPS;
    const kind = isKept ? detached(this.kindColumns.map(({ index }) => cells[index] ?? '').join()) : '';
    const step: Step = {
      line,
      date,
      effects: figure,
      fee,
      balance: isKept ? balance : null,
      isDoubtful,
      kind,
    };
    const previous = ledger.steps.at(-1);
    if (isKept) this.#barrier = line;
    if (previous && previous.line > this.#barrier && !isDoubtful && !previous.isDoubtful)
      ledger.steps[ledger.steps.length - 1] = joined(previous, step);
    else ledger.steps.push(step);
  }

  #ledgerOf(account: string, currency: string, date: string): LedgerSteps {
    let ledger = this.ledgers.get(ledgerKey(account, currency));
    if (!ledger) {
      ledger = {
        account: detached(account),
        currency,
        steps: [],
        sums: noSums(),
        firstDate: date,
        lastDate: date,
        rises: 0,
        falls: 0,
        previous: '',
      };
      this.ledgers.set(ledgerKey(ledger.account, currency), ledger);
    }
    if (date < ledger.firstDate) ledger.firstDate = date;
    if (date > ledger.lastDate) ledger.lastDate = date;
    this.#section.add(ledger);
    return ledger;
  }

  #count({ side, written }: Figure, fee: Amount, isDoubtful: boolean, line: number, cells: Cells): void {
    if (side === 'debit') this.sides[written < 0n ? 'negativeDebit' : 'debit']++;
    else if (side === 'credit') this.sides[written < 0n ? 'negativeCredit' : 'credit']++;
    else if (side === null && written !== 0n) this.sides[written < 0n ? 'negativeBare' : 'bare']++;
    this.fees += fee;
    if (fee !== 0n && !isDoubtful) this.firstFeeLine ??= line;
    for (const column of isDoubtful ? [] : this.layout.columns.statuses) {
      const seen = this.statuses.get(column) ?? new Map<string, number>();
      const status = this.layout.values.text(cells, column);
      if (!seen.has(status) && seen.size < 50) this.statuses.set(column, seen.set(detached(status), line));
    }
  }

  #link(ledger: LedgerSteps, size: Amount, balance: Figure | null): void {
    const last = this.#last;
    this.#last = { ledger, size, balance };
    if (!last?.balance || !balance) return;
    const change = abs(balance.ledger - last.balance.ledger);
    const holds = change === size || change === last.size;
    this.acrossLedgers[holds ? 'held' : 'broken']++;
    // From a balance of zero, any account's first row would seem to follow.
    if (
      holds &&
      last.ledger.account !== ledger.account &&
      last.balance.written !== 0n &&
      balance.written !== 0n
    )
      this.acrossLedgers.changesOfAccount++;
  }

  #addCaption({ line }: GridRow, caption: BalanceCaption | 'empty'): void {
    this.skipped.set(line, null);
    if (caption === 'empty') return;
    const before = this.#section;
    this.balances.push({ ...caption, before, after: (this.#section = new Set()) });
    this.#barrier = line;
    this.totals.mark();
  }

  #isExplained(row: GridRow): boolean {
    const caption = this.captions.balance(row);
    const total = caption ? undefined : this.captions.total(row);
    const status = (caption ?? total) ? undefined : this.#statusOfUnreadable(row);
    if (caption) this.#addCaption(row, caption);
    else if (total) {
      const opening = this.balances.findLast(({ label }) => label !== 'closing')?.figure.written ?? 0n;
      if (total.figures.length > 0)
        this.totals.see({ line: row.line, ...total }, () => this.groups(), opening);
      this.skipped.set(row.line, null);
    } else if (status !== undefined) this.skipped.set(row.line, statusCause(status));
    else if (this.captions.isText(row)) this.skipped.set(row.line, null);
    return this.skipped.has(row.line);
  }

  /** A pending row often has no date yet. */
  #statusOfUnreadable(row: GridRow): string | undefined {
    const isAligned = attempt(() => (this.checkShape(row), true));
    const status = isAligned ? this.layout.uncountedStatus(row.cells) : undefined;
    return status === '' ? undefined : status;
  }
}

function partOf({ account, currency, figure }: BalanceCaption): Part {
  const sums = noSums();
  addTo(sums, figure, false);
  return { account, currency, sums };
}
