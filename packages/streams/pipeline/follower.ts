import { crc32 } from 'node:zlib';
import { HaltError } from '../../domain/errors/index.js';
import * as a from '../avro/index.js';
import type { Topic } from '../events/index.js';
import type { LogRecord } from '../log/index.js';
import type { Store } from '../store/index.js';
import type { Outbox } from './outbox.js';
import type { Pipeline } from './pipeline.js';
import { type Delivery, readFetches } from './read.js';

/** State that is a function of one partition's events. */
export interface Processor<In> {
  /** `outbox` is undefined for an event whose output the log already holds, or that a reader is only following. */
  handle(event: In, offset: number, outbox: Outbox | undefined): Promise<void> | undefined;
  /** Puts what is only in memory into the store, or returns false to put that off while more is sure to come. */
  save(isForced: boolean): boolean;
  close?(): Promise<void>;
}

const POSITION = 'position';

const position = a.record('Position', 'How far a store has read, and the last record it saw there.', {
  next: a.long,
  lastOffset: a.optional(a.long),
  lastCrc: a.long,
});

/** The offset that a store will read next. */
export const nextOffsetOf = (store: Store): number => store.get(POSITION, position)?.next ?? 0;

/** False if the log is not the one that filled the store, as after a restore from backup. */
export async function agreesWithLog({ log }: Pipeline, topic: string, partition: number, store: Store) {
  const { next, lastOffset, lastCrc } = store.get(POSITION, position) ?? {
    next: 0,
    lastOffset: null,
    lastCrc: 0,
  };
  const { start, end } = await log.bounds(topic, partition);
  if (next > end) return false;
  if (lastOffset === null || lastOffset < start) return true;
  for await (const { records } of log.read(topic, partition, { from: lastOffset, until: lastOffset + 1 })) {
    if (records[0]) return crc32(records[0].value) === lastCrc;
  }
  return false;
}

/** Feeds a partition to a processor, and keeps the store's position in step with its state. */
export class Follower<In> {
  private position: a.Infer<typeof position>;

  constructor(
    private readonly pipeline: Pipeline,
    private readonly topic: Topic<In>,
    private readonly partition: number,
    private readonly store: Store,
    private readonly processor: Processor<In>,
  ) {
    this.position = store.get(POSITION, position) ?? { next: 0, lastOffset: null, lastCrc: 0 };
  }

  get next(): number {
    return this.position.next;
  }

  /** Reads up to `until` without emitting anything. */
  async catchUp(until: number, signal?: AbortSignal): Promise<void> {
    if (this.next > until) throw new HaltError(`A store of ${this.topic.name} is ahead of offset ${until}.`);
    for await (const fetch of this.fetches(until, signal)) {
      await this.apply(fetch, undefined);
      this.save(fetch.next >= until);
    }
  }

  fetches(until: number | undefined, signal: AbortSignal | undefined) {
    const { log } = this.pipeline;
    return readFetches(log, this.topic, this.partition, { from: this.next, until, follow: true, signal });
  }

  /** Resolves to the last record that it has handled. */
  async apply(fetch: { deliveries: Iterable<Delivery<In>>; next: number }, outbox: Outbox | undefined) {
    let last: LogRecord | undefined;
    for (const { event, record } of fetch.deliveries) {
      const pending = this.processor.handle(event, record.offset, outbox);
      if (pending) await pending;
      last = record;
    }
    const seen = last ? { lastOffset: last.offset, lastCrc: crc32(last.value) } : this.position;
    this.position = { ...seen, next: fetch.next };
    return last;
  }

  save(isForced = false): void {
    if (!this.processor.save(isForced)) return;
    this.store.put(POSITION, position, this.position);
    this.store.commit();
  }
}
