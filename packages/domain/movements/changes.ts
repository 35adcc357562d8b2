import type { IsoDate } from '../calendar/index.js';
import {
  type Changes,
  type FeedSpan,
  type Position,
  type WorkItem,
  comparePositions,
  keyOf,
} from '../fifo/index.js';
import type { Arrival, Overlap } from './movement.js';

/** A file, or a lone message. */
export interface Delivery {
  readonly fileId: string;
  /** The offset at which it came to count. */
  readonly order: number;
  /** Of a table's rows. Null where the source has no re-exports. */
  readonly firstDate: IsoDate | null;
  readonly lastDate: IsoDate | null;
  readonly overlap: Overlap | null;
}

/** What became of the records of one file in one ledger. Those neither repeats nor replaced are in the work file. */
export interface RecordCounts {
  read: number;
  repeats: number;
  replaced: number;
  /** Records that replace or cancel another. */
  corrections: number;
}

/** What the register keeps of one ledger between deliveries. */
export interface RegisterState {
  /** Numbers tables' rows as they first arrive. */
  rows: number;
  spans: readonly FeedSpan[];
  /** A G/L void has come without its original, so every later extract must be held against the whole ledger. */
  hasLoneVoids: boolean;
  hasOpeningRows: boolean;
}

export const newRegisterState = (): RegisterState => ({
  rows: 0,
  spans: [],
  hasLoneVoids: false,
  hasOpeningRows: false,
});

/** Gathers what some deliveries change in one ledger. */
export class LedgerChanges {
  readonly items = new Map<string, WorkItem | null>();
  /** To be added to each file's counts, by its id. */
  readonly counts = new Map<string, RecordCounts>();
  private from: Position | undefined;

  constructor(readonly state: RegisterState) {}

  get changes(): Changes | undefined {
    return this.from && { from: this.from, items: this.items };
  }

  put(item: WorkItem, key = keyOf(item)): void {
    this.items.set(key, item);
    this.reach(item);
  }

  remove(item: WorkItem): void {
    this.items.set(keyOf(item), null);
    this.reach(item);
  }

  countsOf(fileId: string): RecordCounts {
    let counts = this.counts.get(fileId);
    if (!counts) this.counts.set(fileId, (counts = { read: 0, repeats: 0, replaced: 0, corrections: 0 }));
    return counts;
  }

  /**
   * Widens the dates of a feed. Amendments are left out, since they may be for another feed's movement,
   * unless these `areCopies` of what another feed has too.
   */
  noteDates(movements: readonly Arrival[], areCopies = false): void {
    const feed = movements[0]?.feed;
    const known = this.state.spans.find((span) => span.feed === feed);
    const dates = { first: known?.first ?? '9999', last: known?.last ?? '' };
    const booked = { first: known?.booked?.first ?? '9999', last: known?.booked?.last ?? '' };
    for (const { date, pershing } of movements) {
      if (pershing && (pershing.isCancel || (pershing.isCorrection && !areCopies))) continue;
      widen(dates, date);
      if (pershing && (!pershing.isSettlement || areCopies))
        widen(booked, (pershing.isTrade ? pershing.tradeDate : null) ?? date);
    }
    if (!feed || dates.last === '') return;
    const span = { feed, ...dates, booked: booked.last === '' ? null : booked };
    if (
      known &&
      known === this.state.spans.at(-1) &&
      isSameDays(known, span) &&
      isSameDays(known.booked, span.booked)
    )
      return;
    this.state.spans = [...this.state.spans.filter((other) => other !== known), span];
  }

  private reach(position: Position): void {
    if (!this.from || comparePositions(position, this.from) < 0) this.from = position;
  }
}

function widen(days: { first: IsoDate; last: IsoDate }, date: IsoDate): void {
  if (date < days.first) days.first = date;
  if (date > days.last) days.last = date;
}

type Days = Pick<FeedSpan, 'first' | 'last'> | null;

const isSameDays = (a: Days, b: Days) => a?.first === b?.first && a?.last === b?.last;
