import type { IsoDate } from '../../calendar/index.js';
import type { Feed, Omission, Question, Source } from '../../fifo/index.js';
import type { Arrival, PershingFacts } from '../movement.js';
import type { AccountState } from '../register.js';

/** Whose records are being matched, and what has been answered about them. */
export type AccountContext = Pick<AccountState, 'account' | 'baseCurrency' | 'answers'>;

/** A GACT or FT90 record, as it is kept beside the others of its reference. */
export interface PershingRecord {
  readonly movement: Arrival;
  readonly facts: PershingFacts;
  /** Of its delivery. */
  readonly order: number;
  /** How many rows of its file have had this identity, with this one. */
  readonly occurrence: number;
  /** Its place among the rows of its day. */
  readonly sequence: number;
  /** It stands for the row's absence from an FT90 file, whose data date is its stamp. */
  readonly isWithdrawn: boolean;
}

export const dayOf = ({ facts }: Pick<PershingRecord, 'facts'>): IsoDate =>
  facts.processDate ?? facts.stamp.slice(0, 10);

export const isAmendment = ({ facts }: PershingRecord): boolean => facts.isCancel || facts.isCorrection;

/** Whether it may bear on records of earlier days. */
export const reachesBack = (record: PershingRecord): boolean => record.facts.isTrade || isAmendment(record);

/** Something that Pershing said, however many times it was delivered. */
export interface Report {
  /** Unique in its account, and the same in any order of arrival. */
  readonly id: string;
  readonly day: IsoDate;
  record: PershingRecord;
  /** The delivery that it took the place of. */
  corrects: Source | null;
  sequence: number;
  /** The feed whose copy of it has been merged with it. */
  alsoIn: Feed | null;
}

/** One statement of a movement's cash. */
export interface Version {
  readonly report: Report;
  readonly of: Transaction;
  cancel: Report | null;
  /** The day of the report that replaced it. */
  replacedOn: IsoDate | null;
}

/** One movement through its versions: a trade from T to S, or an entry and its corrections. */
export interface Transaction {
  /** Gives it its id, its feed and its place in the day. */
  readonly first: Report;
  readonly versions: Version[];
  current: Version;
  /** The T and the S records that have reported it. */
  readonly trades: Report[];
  readonly settlements: Report[];
  omission: Omission | null;
  readonly questions: Question[];
}

/** What became of records beside those that are in the work file. */
export interface Fates {
  readonly repeats: PershingRecord[];
  readonly replaced: PershingRecord[];
  /** Those that replace or cancel another, whether or not they still stand. */
  readonly corrections: Set<PershingRecord>;
}
