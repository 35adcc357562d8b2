import type { IsoDate } from '../calendar/index.js';
import { type Amount, minorUnit } from '../money/index.js';
import type { Deque } from './deque.js';
import { EXCEPTIONS } from './exceptions.js';
import { type Booking, type Lot, OpenLots, netDifference, pooledLot } from './lots.js';
import {
  type Cause,
  type FindRate,
  type Rules,
  type Value,
  type WorkItem,
  appraise,
  isFolded,
} from './work-file.js';

/** A line of the work file. */
export interface Row {
  readonly item: WorkItem;
  /** Null if it is not counted. */
  readonly value: Value | null;
  /** Null if it is not counted, or is part of the opening lot. */
  readonly booking: Booking | null;
  readonly hasException: boolean;
  /** Of its difference: 0 until it has had one. */
  revision: number;
}

export interface RowException {
  readonly cause: Cause;
  readonly item: WorkItem;
}

export interface Totals {
  movements: number;
  balance: Amount;
  movementsBase: Amount;
  /** What the open lots cost. */
  baseBalance: Amount;
  differences: number;
  gain: Amount;
  loss: Amount;
  blocking: number;
  /** The sums of the movements on or before the start date. */
  folded: number;
  foldedAmount: Amount;
  foldedBase: Amount;
}

export const emptyTotals = (): Totals => ({
  movements: 0,
  balance: 0n,
  movementsBase: 0n,
  baseBalance: 0n,
  differences: 0,
  gain: 0n,
  loss: 0n,
  blocking: 0,
  folded: 0,
  foldedAmount: 0n,
  foldedBase: 0n,
});

export interface LedgerState {
  readonly rows: Deque<Row>;
  readonly lots: Deque<Lot>;
  readonly exceptions: Deque<RowException>;
  readonly totals: Totals;
  rules: Rules;
}

/** One account in one foreign currency. Rows are added and taken back at the end, each with all its effects. */
export class Ledger {
  private open: OpenLots;

  constructor(readonly state: LedgerState) {
    this.open = this.openLots();
  }

  /** `item` must come after every row. */
  append(item: WorkItem, findRate: FindRate): Row {
    const { rules, rows, exceptions, totals } = this.state;
    const appraisal = appraise(item, rules, findRate);
    const value = typeof appraisal === 'string' ? null : appraisal;
    const cause = typeof appraisal === 'string' ? appraisal : value && item.corrects ? 'corrected' : null;
    const booking = value && !isFolded(item.date, rules) ? this.open.book(lotOf(item, value)) : null;
    const row = { item, value, booking, hasException: cause !== null, revision: 0 };
    rows.push(row);
    if (cause) {
      exceptions.push({ cause, item });
      if (EXCEPTIONS[cause].blocking) totals.blocking++;
    }
    this.tally(row, 1);
    return row;
  }

  /** Takes back rows from the end for as long as `isLater` holds, and returns them in order. */
  rewind(isLater: (item: WorkItem) => boolean): Row[] {
    const taken: Row[] = [];
    for (let row = this.takeBack(isLater); row; row = this.takeBack(isLater)) taken.push(row);
    return taken.reverse();
  }

  /** Goes back to the end of that day. */
  rewindTo(date: IsoDate): void {
    while (this.takeBack((item) => item.date > date));
  }

  /** Only a ledger that has been rewound to its beginning can change its rules. */
  adopt(rules: Rules): void {
    this.state.rules = rules;
    this.open = this.openLots();
  }

  private takeBack(isLater: (item: WorkItem) => boolean): Row | undefined {
    const { rows, exceptions, totals } = this.state;
    const row = rows.last();
    if (!row || !isLater(row.item)) return undefined;
    rows.pop();
    if (row.booking) this.open.unbook(row.booking);
    const exception = row.hasException ? exceptions.pop() : undefined;
    if (exception && EXCEPTIONS[exception.cause].blocking) totals.blocking--;
    this.tally(row, -1);
    return row;
  }

  private tally({ item, value, booking }: Row, count: 1 | -1): void {
    if (!value) return;
    const { totals } = this.state;
    const amount = count > 0 ? item.amount : -item.amount;
    const baseAmount = count > 0 ? value.baseAmount : -value.baseAmount;
    totals.movements += count;
    totals.balance += amount;
    if (booking) totals.movementsBase += baseAmount;
    else this.fold(count, amount, baseAmount);
    if (booking && booking.matches.length > 0) {
      const net = netDifference(booking);
      totals.differences += count;
      if (net > 0n) totals.gain += count > 0 ? net : -net;
      else totals.loss -= count > 0 ? net : -net;
    }
    totals.baseBalance = this.open.baseAmount;
  }

  /** Folded rows come before all others, so here the opening lot is the only lot. */
  private fold(count: number, amount: Amount, baseAmount: Amount): void {
    const { totals, rules } = this.state;
    totals.folded += count;
    totals.foldedAmount += amount;
    totals.foldedBase += baseAmount;
    this.open.close();
    // A base amount without any currency behind it cannot be a lot, and is left out with a notice.
    if (totals.foldedAmount !== 0n && rules.startDate !== null) {
      this.open.open(pooledLot('OPENING', rules.startDate, totals.foldedAmount, totals.foldedBase));
    }
    totals.movementsBase = this.open.baseAmount;
  }

  private openLots(): OpenLots {
    const { lots, rules, totals } = this.state;
    return new OpenLots(lots, rules.method, minorUnit(rules.basePlaces), totals.baseBalance);
  }
}

function lotOf({ id, date, document, amount, source }: WorkItem, { baseAmount, rateSource }: Value): Lot {
  return { id, date, document, amount, baseAmount, rateSource, source };
}

export function hasOddOpeningLot({ folded, foldedAmount, foldedBase }: Totals): boolean {
  return folded > 0 && (foldedAmount === 0n || foldedBase === 0n || foldedAmount < 0n !== foldedBase < 0n);
}
