import { createHash } from 'node:crypto';
import { once } from 'node:events';
import type { LedgerName } from '../../../domain/journal/index.js';
import {
  BATCHES,
  DIFFERENCES,
  ENTRIES,
  FILES,
  type FileEvent,
  MOVEMENTS,
  NOTES,
  type Note,
  PROOFS,
  RUNS,
  type Topic,
} from '../../../streams/events/index.js';
import { recordTopics } from '../../../streams/events/records.js';
import { type Pipeline, type Processor, partitionOf, rest } from '../../../streams/pipeline/index.js';
import type { DamagedStoreError, Store } from '../../../streams/store/index.js';
import { BOOKS_FORMAT, Books, followBooks } from '../../valuation/index.js';
import { type Run, runOf, withoutChecks } from '../runs.js';
import { Viewer } from '../views.js';
import { DifferenceIndex } from './difference-index.js';
import { EntryIndex } from './entry-index.js';
import { LatestIndex } from './latest-index.js';
import { RecordIndex } from './record-index.js';
import { Replica, indexPlan } from './replica.js';

/** How long a page waits for the copies to reach the log's end, before it says that they have not. */
const CATCH_UP_MS = 2_000;

/** The books, and indexes of the topics, kept up to date as by any subscriber. Its stores are only caches. */
export class ReadModel {
  readonly books;
  readonly differences;
  readonly entries;
  readonly proofs;
  readonly files;
  readonly batches;
  readonly notes;
  readonly records;
  private readonly outcomes;
  private readonly replicas: Pick<
    Replica<unknown, unknown>,
    'follow' | 'endTest' | 'version' | 'faults' | 'discardIf'
  >[] = [];

  constructor(readonly pipeline: Pipeline) {
    this.books = new Replica(pipeline, {
      topic: MOVEMENTS,
      format: BOOKS_FORMAT,
      open(store, partition) {
        const state = new Books(store, pipeline.base);
        return { state, follower: followBooks(pipeline, partition, state) };
      },
    });
    this.replicas.push(this.books);
    this.differences = this.index(DIFFERENCES, (store) => new DifferenceIndex(store));
    this.entries = this.index(ENTRIES, (store) => new EntryIndex(store, true));
    this.proofs = this.index(PROOFS, (store) => new EntryIndex(store, false));
    this.outcomes = this.index(RUNS, (store) => new LatestIndex(store, RUNS.avro, ({ runId }) => runId));
    this.files = this.index(FILES, (store) => new LatestIndex(store, FILES.avro, ({ fileId }) => fileId));
    this.batches = this.index(BATCHES, (store) => new LatestIndex(store, BATCHES.avro, ({ runId }) => runId));
    this.notes = this.index(NOTES, (store) => new LatestIndex(store, NOTES.avro, ({ subject }) => subject));
    this.records = recordTopics().map((topic) => ({
      topic,
      replica: this.index(topic, (store) => new RecordIndex(store)),
    }));
  }

  async follow(signal: AbortSignal): Promise<void> {
    await Promise.all(this.replicas.map((replica) => replica.follow(signal)));
  }

  /** Changes whenever anything that a page shows may have. */
  get version(): string {
    const positions = this.replicas.map(({ version }) => version).join(' ');
    return createHash('sha256').update(positions).digest('hex').slice(0, 16);
  }

  /** Changes whenever a figure in the books may have. */
  get booksVersion(): string {
    return this.books.all.map(({ changedAt }) => changedAt).join();
  }

  get faults(): string[] {
    return [...new Set(this.replicas.flatMap(({ faults }) => faults))];
  }

  /** Whether all that the log held at the call was read in time. */
  async catchUp(): Promise<boolean> {
    const signal = AbortSignal.timeout(CATCH_UP_MS);
    let endTests: (() => boolean)[] | undefined;
    const asked = Promise.all(this.replicas.map((replica) => replica.endTest())).then(
      (found) => (endTests = found),
      () => undefined,
    );
    const isThere = () => endTests?.every((isReached) => isReached()) ?? false;
    await Promise.race([asked, once(signal, 'abort')]);
    while (!isThere() && !signal.aborted) await rest(10, signal);
    return isThere();
  }

  discardIf(error: DamagedStoreError): void {
    for (const replica of this.replicas) replica.discardIf(error);
  }

  /** Books, differences and entries of one ledger are on the same partition. */
  partitionOf({ account }: Pick<LedgerName, 'account'>): number {
    return partitionOf(account, this.pipeline.partitions);
  }

  /** Of the partition that has this ledger. Take it anew after any `await`. */
  viewerOf(ledger: Pick<LedgerName, 'account'>): Viewer {
    return new Viewer(this.books.of(this.partitionOf(ledger)));
  }

  /** Each file's latest event, newest first. */
  allFiles(): FileEvent[] {
    return this.files.all.flatMap((files) => files.newestFirst());
  }

  file(fileId: string): FileEvent | undefined {
    return this.files.all[0]?.get(fileId);
  }

  noteOn(subject: string): Note | undefined {
    return this.notes.all[0]?.get(subject);
  }

  run(runId: string): Run | undefined {
    const run = this.storedRun(runId);
    const proof = this.storedRun(run?.request.proofId ?? '');
    return (run?.request.mode === 'final' && proof ? withoutChecks([run, proof])[0] : undefined) ?? run;
  }

  /** Newest first, without the proofs that commands make for their own checks. */
  runs(): Run[] {
    const ids = new Set(
      this.outcomes.all.flatMap((partition) => partition.newestFirst().map(({ runId }) => runId)),
    );
    return withoutChecks([...ids].flatMap((id) => this.storedRun(id) ?? []));
  }

  private storedRun(runId: string): Run | undefined {
    const outcomes = this.outcomes.all.flatMap((partition) => partition.get(runId) ?? []);
    return outcomes[0] && runOf(outcomes[0], outcomes);
  }

  private index<In, Index extends Processor<In>>(topic: Topic<In>, create: (store: Store) => Index) {
    const replica = new Replica(this.pipeline, indexPlan(this.pipeline, topic, create));
    this.replicas.push(replica);
    return replica;
  }
}
