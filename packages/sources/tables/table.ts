import type { IsoDate } from '../../domain/calendar/index.js';
import type { Amount } from '../../domain/money/index.js';
import type { BalanceKind, Overlap } from '../../domain/movements/index.js';
import type { RateTableName } from '../../domain/rates/index.js';
import type { ColumnName } from './ledger/columns/more-titles.js';
import type { Reading } from './ledger/reading.js';

export type DateOrder = 'day-first' | 'month-first';
export type DecimalMark = '.' | ',';
export type RateDirection = 'base-per-unit' | 'units-per-base';

/** Our name of a column to the file's title or position (from 1), or to false, which switches it off. */
export type ColumnMapping = Readonly<Partial<Record<ColumnName, string | number | false | undefined>>>;

/** An entry of the config's `sources`: how the files of one bank or system are read. */
export interface SourceProfile {
  /** A pattern for the files' names, and titles that their header has. */
  readonly files?: string | undefined;
  readonly header?: readonly string[] | undefined;
  readonly columns?: ColumnMapping | undefined;
  /** Columns that do not matter, whatever they look like. */
  readonly ignore?: readonly (string | number)[] | undefined;
  readonly account?: string | undefined;
  readonly currency?: string | undefined;
  readonly signs?: 'bank' | 'ledger' | undefined;
  /** The words of the side column that mean cash out. All others mean cash in. */
  readonly moneyOut?: readonly string[] | undefined;
  /** Those that count. */
  readonly statuses?: readonly string[] | undefined;
  readonly fee?: 'included' | 'separate' | undefined;
  readonly rate?: RateDirection | undefined;
  readonly overlap?: Overlap | undefined;
  readonly dateOrder?: DateOrder | undefined;
  readonly decimalMark?: DecimalMark | undefined;
  readonly encoding?: string | undefined;
  readonly sheet?: string | undefined;
}

/** Date order, decimal mark and encoding apply only where a file leaves them open. */
export interface TableSettings {
  readonly dateOrder?: DateOrder | undefined;
  readonly decimalMark?: DecimalMark | undefined;
  readonly encoding?: string | undefined;
  readonly sheet?: string | undefined;
  readonly columns?: ColumnMapping | undefined;
  readonly f0911?: { readonly voidCode?: string | undefined } | undefined;
  readonly sources?: Readonly<Record<string, SourceProfile>> | undefined;
  /** The name of the source to use. Without it, a file's name and header choose one. */
  readonly source?: string | undefined;
  /** For a table that does not say these itself. */
  readonly signs?: SourceProfile['signs'];
  readonly asAccount?: string | undefined;
  readonly asCurrency?: string | undefined;
  /** What the user says of the known rows within the file's dates. */
  readonly overlap?: Overlap | undefined;
  /** A currency's decimal places, for the minor units of F0911. ISO 4217 by default. */
  readonly places?: ((currency: string) => number | undefined) | undefined;
  /** By default those of `baseCurrency`, else 2. */
  readonly basePlaces?: number | undefined;
  /** Lets a column such as `Amount USD` be known as the base amount. */
  readonly baseCurrency?: string | undefined;
}

/** The settings for one file, with those of its source. */
export type FileSettings = TableSettings & SourceProfile;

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
  /** As in `Movement`, where the file has them. */
  readonly time?: string;
  readonly position?: number;
  readonly balance?: BalanceKind;
  /** Why the row moved no cash, such as `its status is "Pending"`. */
  readonly leftOut?: string;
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
  /** These are absent from what version 1 stored. An F0911 export has no reading. */
  readonly end?: TableEnd;
  readonly reading?: Reading;
  readonly source?: { readonly name: string; readonly profile: SourceProfile };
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
  /** Valid once `rows()` has ended or thrown. */
  explain(): Explanation;
  /** In file order, never an empty array. Throws one InputError for the first twenty faults. */
  rows(): AsyncIterable<LedgerRow[]>;
}

/** How a ledger file was read, and on what evidence. */
export interface Explanation {
  readonly source: string | null;
  /** 0 for a file without a header. */
  readonly headerLine: number;
  /** `as` is null for a column that is passed over. */
  readonly columns: readonly { position: number; title: string; as: ColumnName | null; why: string }[];
  readonly conventions: readonly (Settled<string> & { subject: string; proof: string | null })[];
  readonly leftOut: readonly { cause: string; rows: number; firstLine: number }[];
  /** Whole sentences, which begin with the file's name. */
  readonly notices: readonly string[];
  /** An entry for the config's `sources` that reads the file the same way. An F0911 export needs none. */
  readonly sourceEntry: SourceProfile | null;
}

export interface Quote {
  readonly currency: string;
  /** The digits as published, with a point. */
  readonly rate: string;
  /** How many units of the currency the rate is for. */
  readonly units: number;
  /** Set if it is quoted the other way round than its day. */
  readonly inverse?: boolean;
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
  readonly table: RateTableName;
  days(): AsyncIterable<RateDay[]>;
}
