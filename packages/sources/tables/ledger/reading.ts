import type { IsoDate } from '../../../domain/calendar/index.js';
import type { BalanceKind } from '../../../domain/movements/index.js';
import type { RateDirection, Settled } from '../table.js';
import type { ColumnName } from './columns/more-titles.js';

/** `ledger`: debit is cash in. `bank`: credit is. `written`: the figures carry their signs. `reversed`: minus is in. */
export type Signs = 'ledger' | 'bank' | 'written' | 'reversed';

/** What to do with the figure in the fee columns. `charge` subtracts it whatever its sign. */
export type FeeRule = 'included' | 'subtract' | 'add' | 'charge';

/** Every decision about one ledger file, so that a row can be read alone. It is stored as JSON. */
export interface Reading {
  /** Positions, from 0. */
  readonly columns: Readonly<Partial<Record<ColumnName, number>>>;
  /** These two may have several columns. */
  readonly fees: readonly number[];
  readonly statuses: readonly number[];
  /** For rows that name none. */
  readonly account: string | null;
  readonly currency: string | null;
  readonly signs: Settled<Signs>;
  /** The side of a bare amount, in a file that marks only the other side, as in `400.00 DR`. */
  readonly unmarked: 'debit' | 'credit' | null;
  /** The mark of a balance that is not overdrawn. */
  readonly positiveBalance: 'debit' | 'credit';
  /** Whether the balances prove that a negative figure on a side is a reversal. */
  readonly hasReversals: boolean;
  readonly fee: Settled<FeeRule>;
  readonly rate: RateDirection;
  /** The words of the side column that mean cash out, and the statuses that count, if a source lists them. */
  readonly moneyOut: readonly string[] | null;
  readonly counted: readonly string[] | null;
  /** Lines that moved the balance whatever their status, and lines that did not. */
  readonly moving: readonly number[];
  readonly idle: readonly number[];
  /** By line. */
  readonly balances: Readonly<Record<number, BalanceRow>>;
  /** Null leaves the order to the dates. */
  readonly order: RowOrder | null;
}

/** A row that states a balance. Such rows often leave out the ledger and the day. */
export interface BalanceRow {
  readonly kind: BalanceKind;
  /** Null for the reading's own. */
  readonly account: string | null;
  readonly currency: string | null;
  /** Null if it is in the date column. */
  readonly date: IsoDate | null;
  /** The position of the figure, or null if it stands where a movement's amount does. */
  readonly cell: number | null;
}

export interface RowOrder {
  readonly lastLine: number;
  readonly isNewestFirst: boolean;
  /** The ledgers, by `ledgerKey`, that run the other way. */
  readonly except: readonly string[];
  /** By line, where the balances prove an order that is neither. */
  readonly positions: Readonly<Record<number, number>>;
}

export const ledgerKey = (account: string, currency: string) => `${currency} ${account}`;

/** How a file is read that says nothing of itself. */
export const PLAIN_READING: Reading = {
  columns: {},
  fees: [],
  statuses: [],
  account: null,
  currency: null,
  signs: { value: 'ledger', by: 'default' },
  unmarked: null,
  positiveBalance: 'debit',
  hasReversals: false,
  fee: { value: 'included', by: 'default' },
  rate: 'base-per-unit',
  moneyOut: null,
  counted: null,
  moving: [],
  idle: [],
  balances: {},
  order: null,
};
