import type { IsoDate } from '../../domain/calendar/index.js';
import type { WorkFileOptions } from '../../domain/fifo/index.js';
import type { LedgerName, RunKind } from '../../domain/journal/index.js';
import type { BaseCurrency, Money } from '../../domain/money/index.js';
import type { Reconciliation } from '../../domain/reconcile/index.js';
import type { Entry } from '../../streams/events/index.js';

export type { BreakView, Reconciliation } from '../../domain/reconcile/index.js';

/** Net is gain less loss. In a run's own result either can be negative, where it takes back what was posted. */
export interface Result {
  readonly gain: Money;
  readonly loss: Money;
  readonly net: Money;
}

/** What a run reports. The long lists of a ledger are read on demand, so a report never has to fit in memory. */
export interface Report {
  readonly runId: string;
  readonly mode: 'proof' | 'final';
  readonly kind: RunKind;
  /** The final run that this one takes back. */
  readonly reverses: string | null;
  readonly base: BaseCurrency;
  readonly firm: string | null;
  readonly requestedBy: string;
  /** ISO 8601, UTC. */
  readonly requestedAt: string;
  readonly approvedBy: string | null;
  readonly options: RunOptionsView;
  /** The options and settings that were changed with this run, in words. */
  readonly changes: readonly string[];
  /** Which differences to list: those behind the entries, all, or those from a day on. */
  readonly listing: 'run' | 'all' | { readonly from: IsoDate };
  /** Of the selected ledgers from their beginning, whether posted or not. */
  readonly totals: Result;
  /** Of this run's entries, without the next day's reversal of a revaluation. This is what is signed for. */
  readonly entryTotals: Result;
  readonly ledgers: readonly LedgerView[];
  /** By `ledgerKey`, for each ledger that has entries. A ledger whose file was retracted is only here. */
  readonly shares: ReadonlyMap<string, RunShare>;
  /** Those due (proof) or just posted (final). */
  readonly entries: readonly Entry[];
  /** In a revaluation: what the cash accounts hold with its entries, and the balances at the closing rates. */
  readonly cashCheck: { readonly cash: Money; readonly value: Money } | null;
  readonly exceptions: readonly ExceptionView[];
  /** Only where there were figures of Pershing's to compare with. */
  readonly reconciliation?: Reconciliation;
}

/** One ledger's part of a run. */
export interface RunShare extends LedgerName, Result {
  /** Those that its entries settle, as they now stand. */
  differences(): Iterable<DifferenceView>;
}

export interface RunOptionsView {
  readonly account: string | null;
  readonly currency: string | null;
  /** For a revaluation, its as-of date. */
  readonly cutOff: string | null;
  readonly glDate: string | null;
  readonly closedThrough: string | null;
  readonly summarize: boolean;
  readonly gainsAccount: string | null;
  readonly lossesAccount: string | null;
}

/** `sameDay` is left out where a day's movements are taken as listed. */
export type WorkFileView = Pick<WorkFileOptions, 'method' | 'startDate' | 'includeVoided' | 'excludeHeld'> & {
  readonly sameDay?: 'receipts-first';
};

export interface LedgerView {
  readonly account: string;
  readonly currency: string;
  /** Kept out of a final run by a blocking exception. */
  readonly blocked: boolean;
  readonly workFile: WorkFileView;
  /** Realized since the ledger began; neither is negative. */
  readonly gain: Money;
  readonly loss: Money;
  readonly net: Money;
  readonly balance: Money;
  /** The open lots' base. The tie-out is `movementsBase + net = baseBalance`. */
  readonly baseBalance: Money;
  readonly movementsBase: Money;
  readonly movementCount: number;
  readonly differenceCount: number;
  readonly openLotCount: number;
  /** In a revaluation only: `value - baseBalance`, null where no rate was found. */
  readonly unrealized?: Money | null;
  readonly value?: Money | null;
  readonly rate?: string | null;
  readonly rateSource?: string | null;
  differences(from?: IsoDate): Iterable<DifferenceView>;
  openLots(): Iterable<LotView>;
}

export interface SourceView {
  readonly fileId: string;
  readonly file: string;
  readonly line: number;
}

export interface DifferenceView {
  readonly id: string;
  readonly revision: number;
  readonly document: string | null;
  readonly date: string;
  readonly description: string | null;
  /** The whole movement, signed. */
  readonly amount: Money;
  readonly baseAmount: Money;
  /** Base per unit. */
  readonly rate: string;
  /** Such as `NBP 2025-01-14` where the rate came from a table; null where the movement brought its own. */
  readonly rateSource: string | null;
  readonly difference: Money;
  readonly source: SourceView;
  readonly matches: readonly MatchView[];
}

export interface MatchView {
  readonly lotDocument: string | null;
  readonly lotDate: string;
  /** How much of the lot was used; never negative. */
  readonly amount: Money;
  /** What that slice cost and what it fetched, signed as booked: `difference = -(lotBase + movementBase)`. */
  readonly lotBase: Money;
  readonly movementBase: Money;
  readonly lotRate: string;
  readonly difference: Money;
  /** Null for an opening or an averaged lot. */
  readonly lotSource: SourceView | null;
}

export interface LotView {
  readonly document: string | null;
  readonly date: string;
  readonly amount: Money;
  readonly baseAmount: Money;
  readonly rate: string;
  readonly rateSource: string | null;
  readonly source: SourceView | null;
}

/** An entry as JSON and the exports show it. */
export interface EntryView {
  /** At most 22 characters, and never used twice. */
  readonly id: string;
  /** At most 15 characters. */
  readonly runId: string;
  readonly kind: 'realized' | 'unrealized' | 'reversal';
  readonly glDate: string;
  /** The ledger. The lines are in `baseCurrency`. */
  readonly account: string;
  readonly currency: string;
  readonly baseCurrency: string;
  /** Null in a summary entry, or where the source gave none. */
  readonly document: string | null;
  readonly description: string;
  /** It adjusts a period that was closed when it was posted. */
  readonly priorPeriod: boolean;
  /** The id of the entry that it takes back. */
  readonly reverses: string | null;
  readonly lines: readonly LineView[];
}

export interface LineView {
  /** Null only in a proof that was given no gains or losses account. */
  readonly glAccount: string | null;
  readonly role: 'cash' | 'gains' | 'losses';
  readonly debit: string;
  readonly credit: string;
}

export interface ExceptionView {
  readonly code: string;
  readonly account: string | null;
  readonly currency: string | null;
  readonly blocking: boolean;
  /** Complete by itself: it begins with the file and line where there is one. */
  readonly message: string;
  readonly source: SourceView | null;
  /** For `resolve`. Null where there is nothing to answer. */
  readonly id: string | null;
  readonly choices: readonly string[];
  /** What each choice would do. */
  readonly effects: Readonly<Record<string, string>>;
  /** The records to compare, the one in question first. */
  readonly candidates: readonly CandidateView[];
}

export interface CandidateView {
  readonly source: SourceView;
  readonly date: string;
  readonly document: string | null;
  readonly description: string | null;
  readonly currency: string;
  readonly amount: string;
  readonly baseAmount: string | null;
  /** The choice that picks this record, if one does. */
  readonly choice: string | null;
}
