import type { IsoDate } from '../calendar/index.js';
import type { Amount } from '../money/index.js';
import type { CheckedRate } from '../rates/index.js';
import type { Deque } from './deque.js';
import type { Cause } from './exceptions.js';
import { type Booking, type Lot, netDifference } from './lots.js';
import type { Answers, Question } from './questions.js';
import { FLAWS, OMISSIONS, type Rules, type Value, type WorkItem } from './work-file.js';

/** Why a row of the work file is not counted. */
export const REASONS = [
  ...FLAWS,
  ...OMISSIONS,
  'voided',
  'held',
  'other_feed',
  'base_currency',
  'stated_balance',
  'no_cash',
  'base_only',
  'no_rate',
  'too_many_places',
  'unknown_currency',
  'signs_differ',
] as const;
export type Reason = (typeof REASONS)[number];

/** What `fx.differences` has been told of a movement's difference. */
export interface Published {
  /** 0 until it has had one. */
  revision: number;
  /** The offset of the input that caused that revision. */
  revisedAt: number;
  /** How much of it had been posted by then. */
  postedBefore: Amount;
}

/** A line of the work file. */
export interface Row extends Published {
  readonly item: WorkItem;
  /** Null if it is not counted. */
  readonly value: Value | null;
  readonly leftOut: Reason | null;
  /** Null if it is not counted, or is part of the opening lot. */
  readonly booking: Booking | null;
  /** The difference that had been posted when a start date folded it. That stays, as part of the opening lot's cost. */
  readonly foldedDifference: Amount;
  readonly exceptions: number;
  /** Whether or not somebody has accepted it, its rate is no measure for the next. */
  readonly isOffMarket: boolean;
}

export const differenceIn = ({ booking, foldedDifference }: Row): Amount =>
  booking ? netDifference(booking) : foldedDifference;

export interface RowException {
  readonly cause: Cause;
  readonly item: WorkItem;
  readonly question: Question | null;
  /** Ends the sentence that its cause begins. */
  readonly detail: string;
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
  /** What had been posted for those movements, and the date of the first that had any. */
  foldedGain: Amount;
  foldedLoss: Amount;
  firstPosted: IsoDate | null;
  /** The first day with any cash, and the balance at its end. */
  firstDay: IsoDate | null;
  firstDayBalance: Amount;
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
  foldedGain: 0n,
  foldedLoss: 0n,
  firstPosted: null,
  firstDay: null,
  firstDayBalance: 0n,
});

/** The gains and losses that belong in the G/L: the ledger's own, and those posted before its start date. */
export const valuedOf = ({ gain, loss, foldedGain, foldedLoss }: Totals) => ({
  gain: gain + foldedGain,
  loss: loss + foldedLoss,
});

export interface LedgerState {
  readonly rows: Deque<Row>;
  readonly lots: Deque<Lot>;
  readonly exceptions: Deque<RowException>;
  readonly totals: Totals;
  rules: Rules;
}

/** What valuing a ledger needs from outside it. */
export interface Context {
  readonly account: string;
  readonly currency: string;
  readonly answers: Answers;
  rateOn(date: IsoDate): CheckedRate | undefined;
}
