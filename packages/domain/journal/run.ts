import type { IsoDate } from '../calendar/index.js';
import type { RunKind } from './run-kinds.js';

/** A request to report or post. It holds all that decides the entries, so that a replay needs no config or clock. */
export interface RunRequest {
  readonly runId: string;
  readonly kind: RunKind;
  readonly mode: 'proof' | 'final';
  readonly account: string | null;
  readonly currency: string | null;
  /** For a revaluation, its as-of date. */
  readonly cutOff: IsoDate | null;
  readonly glDate: IsoDate | null;
  readonly closedThrough: IsoDate | null;
  readonly runDate: IsoDate;
  readonly summarize: boolean;
  readonly gainsAccount: string | null;
  readonly lossesAccount: string | null;
  /** G/L numbers of cash accounts, by `ACCOUNT/CURRENCY` or `ACCOUNT`. If empty, those in the log. */
  readonly cashAccounts: Readonly<Record<string, string>>;
  /** A final run that names a proof posts exactly that proof's entries, or nothing. */
  readonly proofId: string | null;
  readonly requestedBy: string;
  readonly requestedAt: string;
  /** The identity provider's id of a requester who had signed in. */
  readonly requesterId: string | null;
  readonly reason: string | null;
  /** The final run whose entries this one takes back. It has that run's kind, selection and cut-off. */
  readonly reverses: string | null;
  /** A proof that a command made for itself, and nobody reviews. */
  readonly isCheck: boolean;
  /** The check which showed that the proof named by `proofId` still held. */
  readonly checkId: string | null;
  /** The options and settings that were changed together with it, in words. */
  readonly changes: readonly string[];
}

/** The run at whose mark the entries are decided: this one, or the proof or check that it posts. */
export const basisIdOf = ({ runId, mode, proofId, checkId }: RunRequest): string =>
  mode === 'proof' ? runId : (checkId ?? proofId ?? runId);

export interface LedgerName {
  readonly account: string;
  readonly currency: string;
}

export interface Selection {
  readonly account: string | null;
  readonly currency: string | null;
}

export function isSelected({ account, currency }: LedgerName, selection: Selection): boolean {
  return (selection.account ?? account) === account && (selection.currency ?? currency) === currency;
}

/** Unambiguous, since a currency is three characters. */
export const ledgerKey = ({ account, currency }: LedgerName): string => `${account}/${currency}`;

/** `lookUp` is asked for `ACCOUNT/CURRENCY`, then for `ACCOUNT`. */
export function cashAccountOf(ledger: LedgerName, lookUp: (key: string) => string | undefined): string {
  return lookUp(ledgerKey(ledger)) ?? lookUp(ledger.account) ?? ledger.account;
}

/** `number` is unique in the run. */
export const entryId = (runId: string, number: number): string => `${runId}-${number}`;

export const runIdOfEntry = (id: string): string => id.slice(0, id.lastIndexOf('-'));
