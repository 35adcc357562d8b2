import type { Reconciliation } from '../../domain/reconcile/index.js';

export type { BreakView, Reconciliation } from '../../domain/reconcile/index.js';

/**
 * What a run reports, as `run --json` prints it: amounts are decimal strings with their currency's places.
 * The long lists of a ledger are read on demand, so a report never has to fit in memory.
 */
export interface Report {
  readonly runId: string;
  readonly mode: 'proof' | 'final';
  readonly kind: 'realized' | 'unrealized';
  readonly baseCurrency: string;
  readonly requestedBy: string;
  /** ISO 8601, UTC. */
  readonly requestedAt: string;
  readonly options: RunOptionsView;
  readonly totals: { readonly gain: string; readonly loss: string; readonly net: string };
  readonly ledgers: readonly LedgerView[];
  /** Those due (proof) or just posted (final). */
  readonly entries: readonly EntryView[];
  readonly exceptions: readonly ExceptionView[];
  /** Only where there were figures of Pershing's to compare with. */
  readonly reconciliation?: Reconciliation;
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

export interface LedgerView {
  readonly account: string;
  readonly currency: string;
  /** Kept out of a final run by a blocking exception. */
  readonly blocked: boolean;
  readonly workFile: {
    readonly method: 'fifo' | 'lifo' | 'average';
    readonly startDate: string | null;
    readonly includeVoided: boolean;
    readonly excludeHeld: boolean;
  };
  /** Realized; neither is negative. */
  readonly gain: string;
  readonly loss: string;
  readonly net: string;
  readonly balance: string;
  /** The open lots' base. The tie-out is `movementsBase + net = baseBalance`. */
  readonly baseBalance: string;
  readonly movementsBase: string;
  readonly movementCount: number;
  readonly differenceCount: number;
  readonly openLotCount: number;
  /** In a revaluation only: `value - baseBalance`, null where no rate was found. */
  readonly unrealized?: string | null;
  readonly value?: string | null;
  readonly rate?: string | null;
  readonly rateSource?: string | null;
  differences(): Iterable<DifferenceView>;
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
  readonly amount: string;
  readonly baseAmount: string;
  /** Base per unit. */
  readonly rate: string;
  /** Such as `NBP 2025-01-14` where the rate came from a table; null where the movement brought its own. */
  readonly rateSource: string | null;
  readonly difference: string;
  readonly source: SourceView;
  readonly matches: readonly MatchView[];
}

export interface MatchView {
  readonly lotDocument: string | null;
  readonly lotDate: string;
  /** How much of the lot was used; never negative. */
  readonly amount: string;
  /** What that slice cost and what it fetched, signed as booked: `difference = -(lotBase + movementBase)`. */
  readonly lotBase: string;
  readonly movementBase: string;
  readonly lotRate: string;
  readonly difference: string;
  /** Null for an opening or an averaged lot. */
  readonly lotSource: SourceView | null;
}

export interface LotView {
  readonly document: string | null;
  readonly date: string;
  readonly amount: string;
  readonly baseAmount: string;
  readonly rate: string;
  readonly rateSource: string | null;
  readonly source: SourceView | null;
}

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
