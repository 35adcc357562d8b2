import type { IsoDate } from '../calendar/index.js';
import { type Amount, type Rate, convert, minorUnit } from '../money/index.js';
import type { Method, Source } from './lots.js';

/** Pershing's feeds come first, in the order in which one is counted while a ledger waits for a choice. */
export const FEEDS = ['gact', 'gact_batch', 'ft90', 'ledger'] as const;
export type Feed = (typeof FEEDS)[number];

/** Why a source says that a movement cannot be counted. */
export const FLAWS = [
  'unposted',
  'when_issued',
  'cancel_without_original',
  'contradicts_buy_sell',
  'no_date',
  'no_currency',
] as const;
export type Flaw = (typeof FLAWS)[number];

/** Where a movement stands in its ledger. */
export interface Position {
  readonly date: IsoDate;
  /** The source's own time, or '' where it has none. */
  readonly time: string;
  /** Counts first arrivals in the ledger. */
  readonly arrival: number;
}

/** A movement as it now stands, after repeats, corrections and cancels. */
export interface WorkItem extends Position {
  /** With the date, unique in its ledger. */
  readonly id: string;
  readonly feed: Feed;
  readonly document: string | null;
  readonly description: string | null;
  readonly amount: Amount;
  readonly baseAmount: Amount | null;
  readonly voided: boolean;
  readonly held: boolean;
  readonly flaw: Flaw | null;
  readonly source: Source;
  /** The version that this one replaced. */
  readonly corrects: Source | null;
}

export const keyOf = ({ date, id }: { date: IsoDate; id: string }): string => `${date}/${id}`;

export function comparePositions(a: Position, b: Position): number {
  if (a.date !== b.date) return a.date < b.date ? -1 : 1;
  if (a.time !== b.time) return a.time < b.time ? -1 : 1;
  return a.arrival - b.arrival;
}

export const SAME_DAY_ORDERS = ['listed', 'receipts_first'] as const;
export type SameDayOrder = (typeof SAME_DAY_ORDERS)[number];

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

/** All that decides how a ledger's movements are valued, rate tables apart. */
export interface Rules extends WorkFileOptions {
  /** The one Pershing feed that counts. */
  readonly feed: Feed | null;
  /** Null for a currency that nobody has given places. */
  readonly places: number | null;
  readonly basePlaces: number;
}

export type FindRate = (date: IsoDate) => { readonly rate: Rate; readonly source: string } | undefined;

export const CAUSES = [
  ...FLAWS,
  'no_rate',
  'too_many_places',
  'unknown_currency',
  'signs_differ',
  'base_only',
  'corrected',
] as const;
export type Cause = (typeof CAUSES)[number];

export interface Value {
  readonly baseAmount: Amount;
  readonly rateSource: string | null;
}

/** What a movement is worth in the work file; else why it cannot be counted, or null if the options leave it out. */
export function appraise(item: WorkItem, rules: Rules, findRate: FindRate): Value | Cause | null {
  const { amount, baseAmount, date } = item;
  if (item.feed !== 'ledger' && item.feed !== rules.feed) return null;
  if ((item.voided && !rules.includeVoided) || (item.held && rules.excludeHeld)) return null;
  if (item.flaw) return item.flaw;
  if (amount === 0n) {
    if (!baseAmount) return null;
    return isFolded(date, rules) ? { baseAmount, rateSource: null } : 'base_only';
  }
  if (rules.places === null) return 'unknown_currency';
  if (amount % minorUnit(rules.places) !== 0n) return 'too_many_places';
  if (baseAmount !== null) {
    return baseAmount !== 0n && baseAmount < 0n !== amount < 0n
      ? 'signs_differ'
      : { baseAmount, rateSource: null };
  }
  const found = findRate(date);
  if (!found) return 'no_rate';
  return { baseAmount: convert(amount, found.rate, minorUnit(rules.basePlaces)), rateSource: found.source };
}

/** Whether movements of that day go into the opening lot. */
export function isFolded(date: IsoDate, { startDate }: WorkFileOptions): boolean {
  return startDate !== null && date <= startDate;
}
