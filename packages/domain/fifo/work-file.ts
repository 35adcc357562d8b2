import type { IsoDate } from '../calendar/index.js';
import type { Amount } from '../money/index.js';
import { type Feed, type FeedPick, feedCounts } from './feeds.js';
import type { Source } from './lots.js';
import type { Method } from './methods.js';
import type { Question } from './questions.js';

/** Why a source says that a movement cannot be counted. */
export const FLAWS = [
  'unposted',
  'when_issued',
  'cancel_without_original',
  'contradicts_buy_sell',
  'no_date',
  'no_currency',
  'old_release',
] as const;
export type Flaw = (typeof FLAWS)[number];

/** Why other records, or an answer, keep a movement out. */
export const OMISSIONS = [
  'in_question',
  'duplicate',
  'ignored',
  'deleted',
  'withdrawn',
  'between_account_types',
] as const;
export type Omission = (typeof OMISSIONS)[number];

/** A balance that a file states. The first of a ledger is `brought_forward`: a movement, and not a check. */
export const BALANCE_ROLES = ['opening', 'closing', 'brought_forward'] as const;
export type BalanceRole = (typeof BALANCE_ROLES)[number];

/** Where a movement stands in its ledger. */
export interface Position {
  readonly date: IsoDate;
  /** Orders a day: tables' rows, then the nightly files, then intraday messages. Empty for a row without a time. */
  readonly time: string;
  /** Orders what has the same time. */
  readonly sequence: number;
}

/** A movement as it now stands, after repeats, corrections and cancels. */
export interface WorkItem extends Position {
  /** With the date, unique in its ledger. */
  readonly id: string;
  readonly feed: Feed;
  /** Another feed that reported its settlement, or has been merged with this one. It counts if either is picked. */
  readonly alsoIn: Feed | null;
  readonly document: string | null;
  readonly description: string | null;
  readonly amount: Amount;
  readonly baseAmount: Amount | null;
  readonly voided: boolean;
  readonly held: boolean;
  readonly flaw: Flaw | null;
  readonly omission: Omission | null;
  readonly balance: BalanceRole | null;
  readonly glDocument: string | null;
  readonly isStatement: boolean;
  readonly source: Source;
  /** The version that this one replaced. */
  readonly corrects: Source | null;
  readonly questions: readonly Question[];
}

export const keyOf = ({ date, id }: { date: IsoDate; id: string }): string => `${date}/${id}`;

export const isPicked = ({ feed, alsoIn, date }: WorkItem, picks: readonly FeedPick[]): boolean =>
  feedCounts(feed, date, picks) || (alsoIn !== null && feedCounts(alsoIn, date, picks));

export const isBalanceCheck = ({ balance }: Pick<WorkItem, 'balance'>): boolean =>
  balance !== null && balance !== 'brought_forward';

export function comparePositions(a: Position, b: Position): number {
  if (a.date !== b.date) return a.date < b.date ? -1 : 1;
  if (a.time !== b.time) return a.time < b.time ? -1 : 1;
  return a.sequence - b.sequence;
}

export const startOf = (date: IsoDate): Position => ({ date, time: '', sequence: -Infinity });

const byPosition = (a: WorkItem, b: WorkItem) => comparePositions(a, b) || (a.id < b.id ? -1 : 1);

const turnOf = (item: WorkItem) =>
  item.balance === 'brought_forward' ? 0 : item.balance ? 3 : item.amount > 0n ? 1 : 2;

const receiptsFirst = (a: WorkItem, b: WorkItem) =>
  (a.date === b.date && turnOf(a) - turnOf(b)) || byPosition(a, b);

export const SAME_DAY_ORDERS = ['listed', 'receipts_first'] as const;
export type SameDayOrder = (typeof SAME_DAY_ORDERS)[number];

/** The order in which movements are booked. */
export const orderOf = (sameDay: SameDayOrder) => (sameDay === 'listed' ? byPosition : receiptsFirst);

export interface WorkFileOptions {
  readonly startDate: IsoDate | null;
  readonly includeVoided: boolean;
  readonly excludeHeld: boolean;
  readonly method: Method;
  readonly sameDay: SameDayOrder;
}

export const DEFAULT_OPTIONS: WorkFileOptions = {
  startDate: null,
  includeVoided: false,
  excludeHeld: false,
  method: 'fifo',
  sameDay: 'listed',
};

/** A day's differences that the G/L holds as base-currency rows on the cash account. */
export interface Booked {
  readonly date: IsoDate;
  readonly baseAmount: Amount;
}

/** All that decides how a ledger's movements are valued, apart from rate tables and answers. */
export interface Rules extends WorkFileOptions {
  readonly picks: readonly FeedPick[];
  /** Null for a currency that nobody has given places. */
  readonly places: number | null;
  readonly basePlaces: number;
  /** The ledger holds base-currency rows, which are kept as evidence and never counted. */
  readonly isBaseCurrency: boolean;
  /** Up to the start date. */
  readonly booked: readonly Booked[];
  /** The end of Pershing's first month, in a ledger that had an opening balance before it. */
  readonly firstMonthEnd: IsoDate | null;
  readonly offMarketFactor: string;
  readonly offMarketPercent: string;
}

export interface Value {
  readonly baseAmount: Amount;
  readonly rateSource: string | null;
}

/** Whether movements of that day go into the opening lot. */
export function isFolded(date: IsoDate, { startDate }: WorkFileOptions): boolean {
  return startDate !== null && date <= startDate;
}
