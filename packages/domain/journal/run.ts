import type { IsoDate } from '../calendar/index.js';

/** A request to report or post. It holds all that decides the entries, so that a replay needs no config or clock. */
export interface RunRequest {
  readonly runId: string;
  readonly kind: 'realized' | 'unrealized';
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
  /** G/L numbers of cash accounts, by `ACCOUNT/CURRENCY` or `ACCOUNT`. */
  readonly cashAccounts: Readonly<Record<string, string>>;
  /** A final run that names a proof posts exactly that proof's entries, or nothing. */
  readonly proofId: string | null;
  readonly requestedBy: string;
  readonly requestedAt: string;
}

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

export function cashAccountOf(ledger: LedgerName, mapping: RunRequest['cashAccounts']): string {
  const key = [ledgerKey(ledger), ledger.account].find((candidate) => Object.hasOwn(mapping, candidate));
  return (key === undefined ? undefined : mapping[key]) ?? ledger.account;
}
