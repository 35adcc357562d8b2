import type { IsoDate } from '../../domain/calendar/index.js';
import type { Amount } from '../../domain/money/index.js';
import type { Overlap } from '../../domain/movements/index.js';
import type { ColumnName } from './ledger/synonyms.js';

export type DateOrder = 'day-first' | 'month-first';
export type DecimalMark = '.' | ',';
export type ColumnMapping = Readonly<Partial<Record<ColumnName, string | undefined>>>;

/** Date order, decimal mark and encoding apply only where a file leaves them open. */
export interface TableSettings {
  readonly dateOrder?: DateOrder | undefined;
  readonly decimalMark?: DecimalMark | undefined;
  readonly encoding?: string | undefined;
  readonly sheet?: string | undefined;
  /** Our name of a column to the file's. */
  readonly columns?: ColumnMapping | undefined;
  readonly f0911?: { readonly voidCode?: string | undefined } | undefined;
  /** What the user says of the known rows within the file's dates. */
  readonly overlap?: Overlap | undefined;
  /** A currency's decimal places, for the minor units of F0911. ISO 4217 by default. */
  readonly places?: ((currency: string) => number | undefined) | undefined;
  /** By default those of `baseCurrency`, else 2. */
  readonly basePlaces?: number | undefined;
  /** Lets a column such as `Amount USD` be known as the base amount. */
  readonly baseCurrency?: string | undefined;
}

export interface LedgerRow {
  readonly line: number;
  /** The row's cells as one line of comma-separated values, for `rereadRow`. */
  readonly raw: string;
  readonly account: string;
  readonly currency: string;
  readonly date: IsoDate;
  readonly document: string | null;
  /** F0911 only: with the date, the row's identity. */
  readonly rowId: string | null;
  /** Cash in is positive. Zero on a base-only row. */
  readonly amount: Amount;
  /** Not yet rounded to the base currency, and never of the opposite sign to `amount`. */
  readonly baseAmount: Amount | null;
  /** Base per unit, as a plain positive decimal. */
  readonly rate: string | null;
  readonly voided: boolean;
  readonly posted: boolean;
  readonly reference2: string | null;
  readonly description: string | null;
}

/** How a question about a file was answered. Only the file's own answer outlasts a change of settings. */
export interface Settled<T> {
  readonly value: T;
  readonly by: 'file' | 'setting' | 'default';
}

/** All that is needed to read a row's `raw` again without its file. Survives JSON. */
export interface Dialect {
  readonly format: 'csv' | 'f0911';
  readonly header: readonly string[];
  readonly columns: ColumnMapping;
  readonly origin: Origin;
  /** Null where the question never came up. */
  readonly dateOrder: Settled<DateOrder> | null;
  readonly decimalMark: Settled<DecimalMark> | null;
  readonly f0911Units: Settled<'minor' | 'major'> | null;
  /** Absent from what version 1 stored. */
  readonly end?: TableEnd;
}

/** What the end-of-file mark says of a table. */
export interface TableEnd {
  readonly isDescending: boolean;
  readonly firstDate: IsoDate | null;
  readonly lastDate: IsoDate | null;
  readonly overlap: Overlap | null;
}

export type Origin =
  | { readonly kind: 'text'; readonly delimiter: string; readonly encoding: Settled<string> }
  | { readonly kind: 'workbook'; readonly epoch: 1900 | 1904 };

export interface LedgerTable {
  readonly kind: 'ledger';
  readonly format: Dialect['format'];
  /** Valid once `rows()` has ended. */
  dialect(): Dialect;
  /** In file order, never an empty array. Throws InputError at the first fault. */
  rows(): AsyncIterable<LedgerRow[]>;
}

export interface Quote {
  readonly currency: string;
  /** The digits as published, with a point. */
  readonly rate: string;
  /** How many units of the currency the rate is for. */
  readonly units: number;
}

export interface RateDay {
  readonly line: number;
  readonly date: IsoDate;
  /** Null for a plain file, which is in the base currency. */
  readonly tableCurrency: string | null;
  readonly quotes: readonly Quote[];
  /** Whether a rate is foreign units per one of the table's currency, as the ECB's are. */
  readonly inverse: boolean;
}

export interface RateTable {
  readonly kind: 'rates';
  readonly table: 'ECB' | 'NBP' | 'own';
  days(): AsyncIterable<RateDay[]>;
}
