import { LotstreamError, messageOf } from '../../../domain/errors/index.js';
import type { Topic } from '../../../streams/events/index.js';
import {
  Follower,
  type Pipeline,
  type Processor,
  agreesWithLog,
  endsOf,
  indexes,
  rest,
} from '../../../streams/pipeline/index.js';
import { DamagedStoreError, type Store } from '../../../streams/store/index.js';

/** Any change to what an index stores needs the next number. */
const INDEX_FORMAT = 4;

const RETRY_MS = 3_000;
const TOPIC_POLL_MS = 1_000;

/** The console cannot vouch for what it would show. */
export class NotReadyError extends LotstreamError {}

/** How one partition of a topic is kept in a store, and what reads it there. */
export interface ReplicaPlan<In, State> {
  readonly topic: Topic<In>;
  /** A store of another format is dropped and built again. */
  readonly format: number;
  open(store: Store, partition: number): { state: State; follower: Follower<In> };
}

/** The plan of an index that is its own processor. */
export function indexPlan<In, Index extends Processor<In>>(
  pipeline: Pipeline,
  topic: Topic<In>,
  create: (store: Store, partition: number) => Index,
): ReplicaPlan<In, Index> {
  return {
    topic,
    format: INDEX_FORMAT,
    open(store, partition) {
      const state = create(store, partition);
      return { state, follower: new Follower(pipeline, topic, partition, store, state) };
    },
  };
}

interface Part<In, State> {
  open?: ReturnType<ReplicaPlan<In, State>['open']> & {
    readonly store: Store;
    readonly discard: AbortController;
  };
  fault?: string;
}

/** The console's own copy of a topic. Whatever goes wrong in it is shown and tried again, and stops nothing else. */
export class Replica<In, State> {
  private parts: Part<In, State>[] = [];

  constructor(
    private readonly pipeline: Pipeline,
    private readonly plan: ReplicaPlan<In, State>,
  ) {}

  /** By partition; none while the topic does not exist. They move on, so take them anew after any `await`. */
  get all(): State[] {
    return this.parts.map(({ open, fault }) => {
      if (open && fault === undefined) return open.state;
      throw new NotReadyError(fault ?? `The console is opening its copy of ${this.plan.topic.name}.`);
    });
  }

  of(partition: number): State {
    const state = this.all[partition];
    if (state === undefined) throw new NotReadyError(`The console is waiting for ${this.plan.topic.name}.`);
    return state;
  }

  get faults(): string[] {
    return this.parts.flatMap(({ fault }) => fault ?? []);
  }

  /** Changes whenever the copy does. */
  get version(): string {
    return this.parts.map(({ open, fault }) => (fault === undefined ? open?.follower.next : '!')).join();
  }

  /** A test of whether the copy has come to where the topic ends now, or cannot. */
  async endTest(): Promise<() => boolean> {
    const ends = await endsOf(this.pipeline.log, this.plan.topic.name);
    return () =>
      ends.every((end, partition) => {
        const { open, fault } = this.parts[partition] ?? {};
        return fault !== undefined || (open?.follower.next ?? -1) >= end;
      });
  }

  /** For damage that a page met before the follower did. */
  discardIf(error: DamagedStoreError): void {
    for (const { open } of this.parts)
      if (open && error.message.includes(open.store.path)) open.discard.abort(error);
  }

  /** Until `signal` aborts. It never rejects. */
  async follow(signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      const count = await this.pipeline.log.partitions(this.plan.topic.name).catch(() => 0);
      this.parts = indexes(count).map(() => ({}));
      if (count > 0) break;
      await rest(TOPIC_POLL_MS, signal);
    }
    await Promise.all(this.parts.map((part, partition) => this.supervise(part, partition, signal)));
  }

  private async supervise(part: Part<In, State>, partition: number, signal: AbortSignal): Promise<void> {
    const { logger } = this.pipeline;
    const fields = { service: 'console', topic: this.plan.topic.name, partition };
    for (let fresh = false; !signal.aborted;) {
      try {
        await this.read(part, partition, fresh, signal);
      } catch (error) {
        const wasFresh: boolean = fresh;
        fresh = error instanceof DamagedStoreError;
        if (fresh) logger.warn(fields, 'A store is damaged. Rebuilding it from the log.');
        else if (part.fault !== messageOf(error)) logger.error(fields, (part.fault = messageOf(error)));
        if (!fresh || wasFresh) await rest(RETRY_MS, signal);
      }
    }
  }

  private async read(part: Part<In, State>, partition: number, fresh: boolean, signal: AbortSignal) {
    const { pipeline, plan } = this;
    const { name, retentionMs } = plan.topic;
    const slots = await pipeline.storeSlots(`console-${name}`, partition, plan.format);
    let store = slots.open({ fresh });
    try {
      if (!(await agreesWithLog(pipeline, name, partition, store))) {
        store.close();
        store = slots.open({ fresh: true });
      }
      const { start, end } = await pipeline.log.bounds(name, partition);
      const { follower, discard } = (part.open = {
        ...plan.open(store, partition),
        store,
        discard: new AbortController(),
      });
      if (retentionMs !== undefined && follower.next < start)
        await follower.apply({ deliveries: [], next: start }, undefined);
      if (follower.next >= end) delete part.fault;
      for await (const fetch of follower.fetches(undefined, AbortSignal.any([signal, discard.signal]))) {
        await follower.apply(fetch, undefined);
        follower.save();
        delete part.fault;
      }
      discard.signal.throwIfAborted();
    } finally {
      delete part.open;
      store.close();
    }
  }
}
