import type { IsoDate } from '../calendar/index.js';
import { InputError } from '../errors/index.js';
import type { Feed, Flaw } from '../fifo/index.js';
import type { Amount, BaseCurrency } from '../money/index.js';

/** Cash into (+) or out of (−) a ledger, as one record reports it. It may be a repeat, a correction or a cancel. */
export interface Movement {
  /** A record in the base currency moves no foreign cash, but is evidence about records that do. */
  readonly type: 'movement' | 'baseMovement';
  readonly fileId: string;
  readonly account: string;
  readonly currency: string;
  /** A lone message counts at once; a file's movements wait for its end-of-file mark. */
  readonly isLone: boolean;
  readonly line: number;
  readonly feed: Feed;
  /** What makes two reports the same movement of a ledger. Null where the date and document do. */
  readonly identity: string | null;
  readonly date: IsoDate;
  readonly document: string | null;
  readonly description: string | null;
  readonly amount: Amount;
  /** Null if it is to be valued from a rate table. */
  readonly baseAmount: Amount | null;
  readonly voided: boolean;
  readonly held: boolean;
  readonly flaw: Flaw | null;
  readonly pershing: PershingFacts | null;
  /** `HH:MM:SS`, where a table gives the time of day. */
  readonly time: string | null;
  /** Its place among the rows of its file, lowest first, where the file proves an order other than its lines'. */
  readonly position: number | null;
  /** Set if the amount is a balance that the file states, to check the ledger against. */
  readonly balance: BalanceKind | null;
  /** Type, number and company of an F0911 row: a void and its original share them. */
  readonly glDocument: string | null;
  /** A bank's entry is known by its cash and reference alone, and its base amount is only a hint. */
  readonly isStatement: boolean;
}

export const BALANCE_KINDS = ['opening', 'closing'] as const;
export type BalanceKind = (typeof BALANCE_KINDS)[number];

/** What a user can say of a table: that it replaces the rows known within its dates, or that every row is new. */
export const OVERLAPS = ['replaces', 'adds'] as const;
export type Overlap = (typeof OVERLAPS)[number];

/** A movement once it has reached its account. */
export type Arrival = Omit<Movement, 'type' | 'account' | 'isLone'>;

/** What it takes to match Pershing's corrections and cancels, in whatever order they arrive. */
export interface PershingFacts {
  /** A GACT record of type T or S. */
  readonly isTrade: boolean;
  readonly isCancel: boolean;
  /** Its reference. Records can only repeat, correct or cancel others of their group. */
  readonly group: string;
  /** Sorts by when Pershing said it: a message's header time and sequence number, or a file's data date. */
  readonly stamp: string;
  readonly tradeDate: IsoDate | null;
  readonly entryDate: IsoDate | null;
  /** The day on which Pershing booked the record. Null only where rules of version 1 derived it. */
  readonly processDate: IsoDate | null;
  readonly isSettlement: boolean;
  readonly isCorrection: boolean;
  readonly cusip: string | null;
  readonly buySell: string | null;
  readonly sourceCode: string | null;
  readonly accountType: string | null;
  /** The CRC-32 of a message without its header. */
  readonly checksum: number | null;
}

/** Where a record came from, and what is needed to value it. */
export interface Origin {
  readonly fileId: string;
  /** For errors. */
  readonly file: string;
  readonly base: BaseCurrency;
  readonly assumptions: Assumptions;
}

/** What Pershing's layouts leave open. docs/assumptions.md lists these beside those that are not settings. */
export interface Assumptions {
  readonly gact: { readonly date: 'settlement' | 'trade' };
  readonly ft90: {
    /** What a `+` on the net amount means. */
    readonly plus: 'cash-out' | 'cash-in';
    /** Whether the net amount is in the C record's currency or in US dollars. */
    readonly netAmountIn: 'foreign' | 'usd';
  };
}

export const DEFAULT_ASSUMPTIONS: Assumptions = {
  gact: { date: 'settlement' },
  ft90: { plus: 'cash-out', netAmountIn: 'foreign' },
};

/** Joins the parts of an identity so that no part can pass for two. */
export function joinParts(...parts: (string | null)[]): string {
  return parts
    .map((part) => (part && NEEDS_ESCAPE.test(part) ? part.replace(/[\\|]/g, '\\$&') : part))
    .join('|');
}

const NEEDS_ESCAPE = /[\\|]/;

/** ISO 4217's code for no currency: the ledger of a record whose currency is not known. */
export const NO_CURRENCY = 'XXX';

/** The tenth character is the account type, and types are pooled. */
export function accountOf(accountNumber: string | null, { file }: Origin, line: number): string {
  const account = accountNumber?.slice(0, 9).trim();
  if (!account)
    throw new InputError({ file, line, field: 'accountNumber' }, 'cash moves, but the account is blank');
  return account;
}
