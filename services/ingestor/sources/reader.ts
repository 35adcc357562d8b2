import type { IsoDate } from '../../../packages/domain/calendar/index.js';
import type { BaseCurrency } from '../../../packages/domain/money/index.js';
import type { Movement, Origin } from '../../../packages/domain/movements/index.js';
import type { RateDay } from '../../../packages/domain/rates/index.js';
import type { AssumptionResult, Inspection, Source } from '../../../packages/sources/input/index.js';
import type { FileEvent, Topic } from '../../../packages/streams/events/index.js';
import type { StoredRecord } from '../../../packages/streams/events/records.js';
import type { Contents, EndFacts, Job } from '../job.js';
import type { IngestSettings } from '../settings.js';

/** All that the ingestor does with the files of one source. A fault of the file is thrown as an `InputError`. */
export interface SourceReader {
  /** Puts out an event per record, the file's movements and its end-of-file mark. */
  split(file: Source, job: Job, settings: IngestSettings): Promise<Contents>;
  /** The records as `decode` prints them. */
  decode(file: Source, reading: Reading): AsyncIterable<object[]>;
  /** Starts one `inspect`, which is given this source's files in the order of their data dates. */
  inspector(inspecting: Inspecting): Inspector;
  /** The exchange rates in a file, if this source's files can hold any. */
  rates?(file: Source, reading: Reading): Promise<RateDay[]>;
  /** Files that arrive together are ingested in this order, those without a date first. */
  dataDate(file: Source): Promise<IsoDate | null>;
  /** Derives the movements again from the record topics. Gives the end-of-file mark of each of its files, by id. */
  rederive(rederivation: Rederivation): Promise<ReadonlyMap<string, EndFacts>>;
}

/** What it takes to read a file without a log. */
export interface Reading {
  readonly base: BaseCurrency;
  readonly settings: IngestSettings;
}

export interface Inspecting extends Reading {
  /** Shows the accounts and amounts of Pershing's files, which otherwise are kept out so that the result can be shared. */
  readonly showsAmounts?: boolean | undefined;
}

export interface Inspector {
  inspect(file: Source): Promise<Inspection>;
  /** Once all files are read: what each shows of our assumptions, beside the others and the rates that were given. */
  conclude?(rates: readonly RateDay[]): ReadonlyMap<Source, readonly AssumptionResult[]>;
}

export interface Rederivation extends Reading {
  /** The accepted files, of all sources. */
  readonly files: readonly FileEvent[];
  originOf(fileId: string, name: string): Origin;
  readonly emit: (movement: Movement) => void;
  /**
   * Gives each record once to the deriver of its file and partition. `file` is undefined for a lone message, and for a
   * file that came after the files were listed. Records that are given no deriver are passed over.
   */
  reread<T extends StoredRecord>(
    topic: Topic<T>,
    deriverFor: (first: T, file: FileEvent | undefined) => Deriver<T> | undefined,
  ): Promise<void>;
}

/** Derives movements from the records that one file has on one partition, which come in the order of their lines. */
export interface Deriver<T> {
  add(record: T): void;
  end?(): void;
}
