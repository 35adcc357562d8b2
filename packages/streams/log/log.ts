import { HaltError, LotstreamError } from '../../domain/errors/index.js';
import type { Batch } from './batch.js';
import type { LogRecord } from './record.js';

/** The one interface to Apache Kafka and to the embedded log. Topic and service names carry no prefix here. */
export interface Log {
  readonly registry: SchemaRegistry;

  /** Creates the topics that are missing and returns a warning for each unsafe setting of the others. */
  ensureTopics(topics: readonly TopicSpec[]): Promise<string[]>;

  /** How many partitions a topic has: 0 if it does not exist. */
  partitions(topic: string): Promise<number>;

  /**
   * The first offset still held, and an offset past every record whose commit has returned. Reading up to
   * `end` waits for transactions that were open below it.
   */
  bounds(topic: string, partition: number): Promise<{ start: number; end: number }>;

  /**
   * Committed records in order, from offset `from` up to `until`, or for ever. It ends quietly when `signal`
   * aborts, and throws a HaltError if `from` has been deleted or lies past the end.
   */
  read(topic: string, partition: number, range: ReadRange): AsyncIterable<Fetch>;

  /**
   * Becomes the one writer of that name. The one before is fenced: when this returns, its open transaction
   * has either committed or is gone, and it can never commit another.
   */
  writer(name: WriterName, options?: { timeoutMs?: number }): Promise<Writer>;

  /** What that writer last committed as its checkpoint, or 0. It never expires, and asking fences nobody. */
  checkpoint(name: WriterName): Promise<number>;

  /**
   * Shares the partitions of `topic` among the processes that run `service`, and calls `work` for each one
   * that falls to this process. Its signal aborts when the partition moves on or `signal` aborts. Resolves
   * once `signal` has aborted and all work has ended; if some work throws, the rest is aborted and it rejects.
   * Ownership only keeps processes out of each other's way: safety comes from fencing.
   */
  own(service: string, topic: string, work: PartitionWork, signal: AbortSignal): Promise<void>;

  /** Whether any live process is inside `own` for that service. */
  isServed(service: string): Promise<boolean>;

  /** Differs between any two logs, even at one address, so that a cache of another log is never trusted. */
  identity(): Promise<string>;

  /** Where the first open transaction begins, if the log's `bounds` can end inside one. */
  stableEnd?(topic: string, partition: number): Promise<number>;

  /** Of a log whose topics an operator can change behind our back. */
  readonly safeguards?: Safeguards;

  close(): Promise<void>;
}

/** The log lists its own topics, never makes a listed one anew, and gives out no writer once one has changed. */
export interface Safeguards {
  /** The topics that the log has had, each with its partition count unless that may grow. */
  listedTopics(): Promise<ReadonlyMap<string, { readonly partitions: number | null }>>;
  /** Throws if a listed topic has changed, or if a transaction hangs. */
  check(): Promise<void>;
  /** From now on, a hanging transaction that this process meets is ended as it was decided. */
  allowRepairs(): void;
  /** Lists these topics as they are now, making those that are missing. Others stay halted until `prepare` is done. */
  adopt(topics: readonly TopicSpec[], adoption: Adoption, prepare: () => Promise<void>): Promise<void>;
}

export interface Adoption {
  readonly by: string;
  readonly at: string;
  readonly reason: string;
}

/** What a broker allows by default. */
export const LONGEST_TRANSACTION_MS = 15 * 60_000;

export type PartitionWork = (partition: number, signal: AbortSignal) => Promise<void>;

export interface TopicSpec {
  readonly name: string;
  readonly partitions: number;
  /** Null keeps records for ever. The embedded log always does. */
  readonly retentionMs: number | null;
  /** Set where no key decides the partition, so that more partitions do no harm. */
  readonly mayGrow?: boolean;
  /** Set where only the last record of each key matters. */
  readonly isCompacted?: boolean;
}

/** Where a log that has only topics keeps a service's checkpoints, and its own identity. */
export const checkpointTopic = (service: string, partitions: number): TopicSpec => ({
  name: `lotstream.checkpoints.${service}`,
  partitions,
  retentionMs: null,
  mayGrow: true,
  isCompacted: true,
});

export const IDENTITY_TOPIC: TopicSpec = { name: 'lotstream.identity', partitions: 1, retentionMs: null };

export interface ReadRange {
  readonly from: number;
  /** Exclusive. */
  readonly until?: number;
  readonly signal?: AbortSignal;
}

export interface Fetch {
  /** Empty where only transaction markers or aborted records were passed. */
  readonly records: readonly LogRecord[];
  /** Where to go on reading; never past `until`. Offsets rise, but not always by one. */
  readonly next: number;
}

/** A service's writer for one input partition. */
export interface WriterName {
  readonly service: string;
  readonly partition: number;
}

export interface Writer {
  /**
   * For a service whose output follows from `input` alone: its checkpoint, or a HaltError if the log is no longer
   * as it was when that was committed. From then on a transaction that lasts minutes commits in parts, and what a
   * predecessor's parts hold (`isMidway`) is not written again.
   */
  resume?(input: string): Promise<{ next: number; isMidway: boolean }>;
  /**
   * Commits all that `work` appends, or nothing. After any error, `work`'s own included, the writer is spent
   * and whether it committed is unknown: take a new writer and read what the log holds.
   */
  transact(work: (transaction: Transaction) => Promise<void>): Promise<void>;
  close(): Promise<void>;
}

export interface Transaction {
  /** Keeps the order of calls per partition. It may return before the batch is sent, and then holds on to it. */
  append(topic: string, partition: number, batch: Batch): Promise<void>;
  /**
   * Records, with the output, the next input offset to read and the last record before it. Only for a service
   * that `own`s a topic.
   */
  checkpoint(offset: number, last?: LogRecord): void;
  /** Fails the transaction if it appends to that partition and finds committed records at `end` or later. */
  expectEnd?(topic: string, partition: number, end: number): void;
}

export interface SchemaRegistry {
  /** The id of this Avro schema under `<topic>-value`, registering it if it is new. */
  register(topic: string, schema: string): Promise<number>;
  /** Throws a HaltError for an id that the registry does not know. */
  schema(id: number): Promise<string>;
}

/** The log could not be reached or written just now. Trying again from a new writer is safe. */
export class UnavailableError extends LotstreamError {}

/** The registry has no schema of that id. Unlike other halts, this one can pass without a restart. */
export class UnknownSchemaError extends HaltError {
  constructor(
    message: string,
    readonly id: number,
  ) {
    super(message);
  }
}

/** Another process has become the writer of that name. */
export class FencedError extends UnavailableError {}
