import type { IsoDate } from '../../calendar/index.js';
import { keyOf } from '../../fifo/index.js';
import type { Delivery, LedgerChanges } from '../changes.js';
import { groupBy, isSameContent, isSameItem } from '../item.js';
import type { Arrival } from '../movement.js';
import type { AccountState, Movements } from '../register.js';
import { type Fates, type PershingRecord, dayOf, reachesBack } from './record.js';
import { type Resolution, resolve } from './resolve.js';

/** The FT90 file that has the last word on an account's month. */
export interface MonthToDate {
  readonly dataDate: IsoDate;
  movements(): Movements;
}

/** One account's Pershing records, by reference and by the day on which they were booked. */
export interface PershingIndex {
  /** Those of the given days, or of all. */
  recordsOf(reference: string, days?: readonly IsoDate[]): PershingRecord[];
  /** Whether there is a cancel or a correction of that day or a later one. */
  isAmendedSince(reference: string, day: IsoDate): boolean;
  /** All the records of one day. */
  put(reference: string, day: IsoDate, records: readonly PershingRecord[]): void;
  monthToDate(month: string): MonthToDate | undefined;
  setMonthToDate(month: string, dataDate: IsoDate, fileId: string): void;
}

/** Files each record beside the others of its reference, and finds what that changes. */
export class PershingRegister {
  constructor(
    private readonly state: AccountState,
    private readonly ledger: (currency: string) => LedgerChanges,
  ) {}

  admit(delivery: Delivery, movements: Movements): void {
    const listed = recordsOf(movements, delivery.order);
    const records =
      listed[0]?.movement.feed === 'ft90' ? this.newInMonth(listed, delivery, listed[0].facts.stamp) : listed;
    for (const [reference, added] of groupBy(records, ({ facts }) => facts.group)) this.add(reference, added);
  }

  /** Each FT90 file repeats the month so far, so only how it differs from the month's latest is filed. */
  private newInMonth(
    listed: readonly PershingRecord[],
    { fileId, order }: Delivery,
    dataDate: IsoDate,
  ): PershingRecord[] {
    const { index, baseCurrency } = this.state;
    const month = dataDate.slice(0, 7);
    const isForeign = ({ movement }: PershingRecord) => movement.currency !== baseCurrency;
    const idOf = ({ movement, occurrence }: PershingRecord) =>
      `${movement.currency} ${movement.identity}@${occurrence}`;
    const latest = index.monthToDate(month);
    const isLate = latest !== undefined && dataDate < latest.dataDate;
    if (!isLate) index.setMonthToDate(month, dataDate, fileId);
    const known = new Map(
      latest &&
        recordsOf(latest.movements(), order)
          .filter(isForeign)
          .map((record) => [idOf(record), record]),
    );
    const changed = listed.filter(isForeign).filter((record) => {
      const old = known.size > 0 ? known.get(idOf(record)) : undefined;
      if (old) known.delete(idOf(record));
      const isRepeat = old !== undefined && isSameContent(old.movement, record.movement);
      if (!isLate && !(isRepeat && old.sequence === record.sequence)) return true;
      this.ledger(record.movement.currency).countsOf(fileId)[isRepeat ? 'repeats' : 'replaced']++;
      return false;
    });
    if (isLate) return [];
    const withdrawn = Array.from(known.values(), (old) => ({
      ...old,
      facts: { ...old.facts, stamp: dataDate },
      isWithdrawn: true,
    }));
    return [...changed, ...withdrawn];
  }

  private add(reference: string, added: readonly PershingRecord[]): void {
    const { index } = this.state;
    const days = groupBy(added, dayOf);
    const known = this.bearingOn(reference, added, [...days.keys()]);
    const knownDays = groupBy(known, dayOf);
    for (const [day, records] of days) index.put(reference, day, [...(knownDays.get(day) ?? []), ...records]);
    this.apply(resolve(known, this.state), resolve([...known, ...added], this.state));
  }

  /** A reference that is shared or blank can have a long history, and a plain entry need not read it. */
  private bearingOn(reference: string, added: readonly PershingRecord[], days: IsoDate[]): PershingRecord[] {
    const { index } = this.state;
    const first = days.reduce((least, day) => (day < least ? day : least));
    if (added.some(reachesBack) || index.isAmendedSince(reference, first)) return index.recordsOf(reference);
    const ofItsDays = index.recordsOf(reference, days);
    // By showing that two feeds ran side by side, it may change how their trades of that day are settled.
    const hasOtherFeed = ofItsDays.some(({ movement }) => movement.feed !== added[0]?.movement.feed);
    return hasOtherFeed && ofItsDays.some(reachesBack) ? index.recordsOf(reference) : ofItsDays;
  }

  private apply(before: Resolution, after: Resolution): void {
    const isForeign = (currency: string) => currency !== this.state.baseCurrency;
    const gone = new Map(before.items.map((each) => [`${each[0]} ${keyOf(each[1])}`, each]));
    for (const [currency, item] of after.items) {
      const key = gone.size > 0 ? `${currency} ${keyOf(item)}` : '';
      const old = gone.get(key)?.[1];
      gone.delete(key);
      if (!isForeign(currency) || (old && isSameItem(old, item))) continue;
      if (old) this.ledger(currency).remove(old);
      this.ledger(currency).put(item);
    }
    for (const [currency, old] of gone.values()) if (isForeign(currency)) this.ledger(currency).remove(old);
    for (const {
      record: { movement },
    } of after.copies ?? [])
      if (isForeign(movement.currency)) this.ledger(movement.currency).noteDates([movement], true);
    this.count(before.fates, -1);
    this.count(after.fates, 1);
  }

  private count(fates: Fates, step: 1 | -1): void {
    for (const fate of ['repeats', 'replaced', 'corrections'] as const)
      for (const { movement } of fates[fate])
        this.ledger(movement.currency).countsOf(movement.fileId)[fate] += step;
  }
}

function recordsOf(movements: Movements, order: number): PershingRecord[] {
  const all = ([] as Arrival[]).concat(...movements.values());
  if (movements.size > 1) all.sort((a, b) => a.line - b.line);
  const counts = new Map<string, number>();
  const next = (key: string) => {
    const count = (counts.get(key) ?? 0) + 1;
    counts.set(key, count);
    return count;
  };
  const records: PershingRecord[] = [];
  for (const movement of all) {
    const { pershing: facts, feed, identity, currency, line, amount } = movement;
    if (!facts) continue;
    const occurrence = feed === 'ft90' ? next(`${currency} ${identity}`) : 1;
    // FT90's lines shift from day to day. Messages of one header time have no order, so receipts go first.
    const sequence =
      feed === 'ft90' ? next(currency + dayOf({ facts })) : feed === 'gact' ? Number(amount < 0n) : line;
    records.push({ movement, facts, order, occurrence, sequence, isWithdrawn: false });
  }
  return records;
}
