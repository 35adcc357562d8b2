import type { Accounts, Dating, Draft, LedgerName, RunRequest, Scope } from '../../domain/journal/index.js';
import type { Amount } from '../../domain/money/index.js';
import type { Finding, ValuedLedger } from '../../streams/events/index.js';
import type { PostedLedger } from './journal-reader.js';
import type { UnpostedLedger } from './unposted.js';

/** A run as the writer works on it. For one that posts a proof, the options and the scope are that proof's. */
export interface RunContext {
  readonly runId: string;
  /** The offset of its mark on `fx.movements`. */
  readonly postedAt: number;
  /** The run at whose mark the entries are decided. */
  readonly basis: RunRequest;
  readonly scope: Scope;
  readonly dating: Dating;
  /** What the engine has valued, by `ledgerKey`, if its mark says. */
  readonly valued: ReadonlyMap<string, ValuedLedger> | undefined;
  /** The realized differences in scope that are not posted, by `ledgerKey`. */
  readonly unposted: ReadonlyMap<string, UnpostedLedger>;
  accountsOf(ledger: LedgerName): Accounts;
}

/** What a run has for one ledger. */
export interface LedgerEntries extends LedgerName {
  readonly drafts: readonly Draft[];
  readonly findings: readonly Finding[];
  /** In a revaluation: the cash account once the drafts are posted, and the balance at the closing rate. */
  readonly cashCheck?: { readonly cash: Amount; readonly value: Amount };
  /** Notes that the drafts have been posted. */
  settle(): void;
}

/** How one kind of run is posted. */
export interface KindOfPosting {
  entries(run: RunContext, isKeptOut: (ledger: LedgerName) => boolean): Iterable<LedgerEntries>;
  /** Notes what the log says that a run posted. False if the run cannot have posted that. */
  recall(run: RunContext, posted: PostedLedger): boolean;
  /** The later runs that build on what the run at `postedAt` posted for a ledger. */
  adjusters(ledger: LedgerName, postedAt: number): string[];
  /** Makes what that run settled due again. */
  reverse(ledger: LedgerName, postedAt: number, reversedAt: number): void;
}
