import { type IsoDate, addDays } from '../calendar/index.js';
import { questionId } from './questions.js';

/** Pershing's feeds come first, in the order in which one is counted while a ledger waits for a choice. */
export const FEEDS = ['gact', 'gact_batch', 'ft90', 'ledger'] as const;
export type Feed = (typeof FEEDS)[number];

/** The Pershing feed that counts between two days, both included. Null leaves that end open. */
export interface FeedPick {
  readonly feed: Feed;
  readonly from: IsoDate | null;
  readonly through: IsoDate | null;
}

/** The dates of one feed's movements in a ledger. */
export interface FeedSpan {
  readonly feed: Feed;
  readonly first: IsoDate;
  readonly last: IsoDate;
  /** The same with each trade on its trade date, and without S records. Null while there are only those. */
  readonly booked: { readonly first: IsoDate; readonly last: IsoDate } | null;
}

const pickOn = (picks: readonly FeedPick[], date: IsoDate) =>
  picks.find(({ from, through }) => (from ?? date) <= date && date <= (through ?? date));

/** Rows of tables may join any feed, and on a day without a pick every feed counts. */
export function feedCounts(feed: Feed, date: IsoDate, picks: readonly FeedPick[]): boolean {
  return picks.length === 0 || feed === 'ledger' || (pickOn(picks, date)?.feed ?? feed) === feed;
}

export interface FeedOverlap {
  /** In the order of FEEDS. */
  readonly feeds: readonly [Feed, Feed];
  readonly from: IsoDate;
  readonly through: IsoDate;
}

export const overlapQuestionId = (account: string, currency: string, feeds: FeedOverlap['feeds']): string =>
  questionId('feeds', account, currency, ...feeds);

/** The two feeds that carry the very same records, and so can be merged. */
export const GACT_FEEDS = ['gact', 'gact_batch'] as const;

/** Where two Pershing feeds could hold the same trade, and no pick says which counts. */
export function overlapsOf(spans: readonly FeedSpan[], picks: readonly FeedPick[]): FeedOverlap[] {
  const pershing = FEEDS.flatMap((feed) => spans.filter((span) => span.feed === feed && feed !== 'ledger'));
  return pershing.flatMap((one, index) =>
    pershing.slice(index + 1).flatMap((other) => {
      const from = one.first > other.first ? one.first : other.first;
      const through = one.last < other.last ? one.last : other.last;
      const gapStarts = [from, ...picks.flatMap((pick) => (pick.through ? [addDays(pick.through, 1)] : []))];
      const isOpen = gapStarts.some((day) => from <= day && day <= through && !pickOn(picks, day));
      return isOpen && !isHandOver(one, other)
        ? [{ feeds: [one.feed, other.feed] as const, from, through }]
        : [];
    }),
  );
}

/** At a change between the two GACT feeds, trades of the old one settle in the new. Those are matched, not doubled. */
function isHandOver(one: FeedSpan, other: FeedSpan): boolean {
  if (one.feed === 'ft90' || other.feed === 'ft90') return false;
  return (
    !one.booked ||
    !other.booked ||
    one.booked.last < other.booked.first ||
    other.booked.last < one.booked.first
  );
}
