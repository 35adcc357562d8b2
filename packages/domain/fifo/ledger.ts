import type { IsoDate } from '../calendar/index.js';
import { type Amount, minorUnit } from '../money/index.js';
import { appraise } from './appraise.js';
import { EXCEPTIONS } from './exceptions.js';
import { type Lot, OpenLots, netDifference, pooledLot } from './lots.js';
import type { Context, LedgerState, Row, Totals } from './row.js';
import { type Rules, type Value, type WorkItem, isFolded } from './work-file.js';

export interface RowObserver {
  /** Told of each row that is added (1) or taken back (-1). */
  onRow(row: Row, count: 1 | -1): void;
}

/** One account in one foreign currency. Rows are added and taken back at the end, each with all its effects. */
export class Ledger {
  private open: OpenLots;
  observer: RowObserver | undefined;

  constructor(readonly state: LedgerState) {
    this.open = this.openLots();
  }

  /** `item` must come after every row. `posted` is how much of its difference has been posted. */
  append(item: WorkItem, context: Context, posted: Amount): Row {
    const { rules, rows, totals } = this.state;
    const { value, leftOut, exceptions, isOffMarket } = appraise(item, this.state, context);
    const booking = value && !isFolded(item.date, rules) ? this.open.book(lotOf(item, value)) : null;
    const row = {
      item,
      value,
      leftOut,
      booking,
      foldedDifference: value && !booking ? posted : 0n,
      exceptions: exceptions.length,
      isOffMarket,
      revision: 0,
      revisedAt: 0,
      postedBefore: 0n,
    };
    rows.push(row);
    for (const exception of exceptions) {
      this.state.exceptions.push(exception);
      if (EXCEPTIONS[exception.cause].blocking) totals.blocking++;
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
    for (let left = row.exceptions; left > 0; left--) {
      const exception = exceptions.pop();
      if (exception && EXCEPTIONS[exception.cause].blocking) totals.blocking--;
    }
    this.tally(row, -1);
    return row;
  }

  private tally(row: Row, count: 1 | -1): void {
    const { item, value, booking } = row;
    this.observer?.onRow(row, count);
    if (!value) return;
    const { totals } = this.state;
    const amount = count > 0 ? item.amount : -item.amount;
    const baseAmount = count > 0 ? value.baseAmount : -value.baseAmount;
    totals.movements += count;
    totals.balance += amount;
    totals.firstDay = totals.movements === 0 ? null : (totals.firstDay ?? item.date);
    if (item.date === (totals.firstDay ?? item.date)) totals.firstDayBalance = totals.balance;
    if (booking) totals.movementsBase += baseAmount;
    else this.fold(row, count, amount, baseAmount);
    if (booking && booking.matches.length > 0) {
      const net = netDifference(booking);
      totals.differences += count;
      if (net > 0n) totals.gain += count > 0 ? net : -net;
      else totals.loss -= count > 0 ? net : -net;
    }
    totals.baseBalance = this.open.baseAmount;
  }

  /** Folded rows come before all others, so here the opening lot is the only lot. */
  private fold({ item, foldedDifference }: Row, count: number, amount: Amount, baseAmount: Amount): void {
    const { totals, rules } = this.state;
    totals.folded += count;
    totals.foldedAmount += amount;
    totals.foldedBase += baseAmount;
    if (foldedDifference > 0n) totals.foldedGain += BigInt(count) * foldedDifference;
    else totals.foldedLoss -= BigInt(count) * foldedDifference;
    const hasPosted = totals.foldedGain !== 0n || totals.foldedLoss !== 0n;
    totals.firstPosted = hasPosted ? (totals.firstPosted ?? item.date) : null;
    this.open.close();
    // A base amount without any currency behind it cannot be a lot, and is left out with a notice.
    if (totals.foldedAmount !== 0n && rules.startDate !== null)
      this.open.open(pooledLot('OPENING', rules.startDate, totals.foldedAmount, openingCost(totals, rules)));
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

/** From our first posting on, the G/L's base-currency rows are our own entries coming back, and must not count twice. */
export function openingCost(
  { foldedBase, foldedGain, foldedLoss, firstPosted }: Totals,
  { booked }: Rules,
): Amount {
  let cost = foldedBase + foldedGain - foldedLoss;
  for (const { date, baseAmount } of booked)
    if (firstPosted === null || date < firstPosted) cost += baseAmount;
  return cost;
}

export function hasOddOpeningLot({ totals, rules }: LedgerState): boolean {
  const [amount, cost] = [totals.foldedAmount, openingCost(totals, rules)];
  return totals.folded > 0 && (amount === 0n || cost === 0n || amount < 0n !== cost < 0n);
}

export const startsOverdrawn = ({ totals }: LedgerState): boolean => totals.firstDayBalance < 0n;
