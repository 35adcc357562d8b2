import type { IsoDate } from '../../domain/calendar/index.js';
import type { Amount } from '../../domain/money/index.js';
import type { Findings } from './findings.js';

export type StatementForm = 'camt.053' | 'MT940' | 'BAI2';

/** A piece of a file as the bank wrote it, and the line on which it starts. */
export interface Passage {
  readonly line: number;
  readonly raw: string;
}

/** One account's statement, cut out of its file. The log keeps this text, and it is all that reading needs. */
export interface StatementText {
  /** All but the entries: the account, the balances and the totals. */
  readonly head: Passage;
  readonly entries: readonly Passage[];
}

/** A reader works in two steps, so that the second can be done again without the file. */
export interface Format {
  /** The first date of a balance in the start of a file, to put files in order by without reading them. */
  firstDate(start: string): IsoDate | null;
  split(text: string, findings: Findings): Iterable<StatementText>;
  read(text: StatementText, findings: Findings, settings: StatementSettings): Statement;
}

export interface StatementSettings {
  /** A currency's decimal places, for the minor units of BAI2. */
  readonly places: (currency: string) => number | undefined;
  /** The code page of a file that is not Unicode and does not declare one. */
  readonly encoding?: string | undefined;
  readonly maxBytes?: number | undefined;
  /** The user has said that the file takes the place of what is known within its dates. */
  readonly replaces?: boolean | undefined;
}

/** A camt.053 `Stmt`, an MT940 message or a BAI2 account. Cash in, and cash held, is positive throughout. */
export interface Statement extends Passage {
  readonly form: StatementForm;
  /** The bank's name or number for it. Numbers restart, so it identifies nothing by itself. */
  readonly id: string | null;
  readonly account: string;
  readonly currency: string;
  readonly opening: Balance | null;
  readonly closing: Balance | null;
  /** What the bank says that the entries add up to, where it says so apart from the balances. */
  readonly statedSum: Amount | null;
  readonly entries: readonly Entry[];
}

export interface Balance {
  readonly amount: Amount;
  /** Null where the bank writes zeros, as on an account's first statement. */
  readonly date: IsoDate | null;
}

export interface Entry extends Passage {
  /** Pending and informational entries move no cash. */
  readonly isBooked: boolean;
  readonly amount: Amount;
  /** The booking date, else the value date. Null only if the entry is not booked. */
  readonly date: IsoDate | null;
  /** `HH:MM:SS` of the booking, as written. */
  readonly time: string | null;
  readonly valueDate: IsoDate | null;
  readonly bankReference: string | null;
  readonly customerReference: string | null;
  /** The bank's code for the kind of entry. */
  readonly code: string | null;
  readonly description: string | null;
  /** What the entry's amount came to in other currencies, where the bank exchanged it. */
  readonly counterValues: Readonly<Record<string, Amount>>;
}

export type BookedEntry = Entry & { readonly date: IsoDate };

export const bookedEntries = ({ entries }: Pick<Statement, 'entries'>): BookedEntry[] =>
  entries.filter((entry): entry is BookedEntry => entry.isBooked && entry.date !== null);

export const sumOf = (statement: Pick<Statement, 'entries'>): Amount =>
  bookedEntries(statement).reduce((sum, { amount }) => sum + amount, 0n);

/** The closing balance less the opening balance and the booked entries. Null if a balance is missing. */
export function gapOf(statement: Pick<Statement, 'opening' | 'closing' | 'entries'>): Amount | null {
  const { opening, closing } = statement;
  return opening && closing && closing.amount - opening.amount - sumOf(statement);
}

/** An event must stay well within the megabyte that Kafka allows by default. */
export const LONGEST_PASSAGE = 100_000;
