import { setTimeout as sleep } from 'node:timers/promises';
import { HaltError, messageOf } from '../../../domain/errors/index.js';
import type { Fetch, ReadRange } from '../log.js';
import type { Channel } from './channel.js';
import type { Cluster } from './cluster.js';
import { committedRecords, wholeBatches } from './committed.js';
import { SEE_DELETED, typeOf } from './errors.js';
import { EARLIEST, LATEST, type Place, describePlace, fetch, listOffset } from './requests.js';

/** A commit ends the broker's wait at once, and so does an abort of ours, so it can be long. */
const LONG_POLL_MS = 5_000;
const LOOK_FOR_TOPIC_MS = 250;
const MOST_IDLE_CHANNELS = 8;

export class Reader {
  /** Kept from finished reads, as TLS and SASL make a new connection cost more than a short read. */
  private readonly idle: Channel[] = [];

  /** @param onBlocked Called whenever a read has waited a whole poll for an open transaction. */
  constructor(
    private readonly cluster: Cluster,
    private readonly onBlocked: (place: Place, isFollowing: boolean) => Promise<void>,
  ) {}

  /**
   * The end is the high watermark. The last stable offset would not do: a commit returns before its markers are
   * written, and another writer's open transaction holds that offset back.
   */
  async bounds(place: Place): Promise<{ start: number; end: number }> {
    if (!(await this.cluster.knows(place))) return { start: 0, end: 0 };
    const [start, end] = await Promise.all([this.offsetAt(place, EARLIEST), this.offsetAt(place, LATEST)]);
    return { start, end };
  }

  async stableEnd(place: Place): Promise<number> {
    return (await this.cluster.knows(place)) ? this.offsetAt(place, LATEST, true) : 0;
  }

  async *read(place: Place, { from, until = Infinity, signal }: ReadRange): AsyncGenerator<Fetch> {
    if (signal?.aborted) return;
    if (from >= until) await this.checkIsHeld(place, from);
    const channel = this.idle.pop() ?? this.cluster.channel();
    let ahead: ReturnType<Reader['fetch']> | undefined;
    try {
      for (let next = from; next < until;) {
        const fetched = await unlessAborted((ahead ??= this.fetch(channel, place, next)), signal);
        if (!fetched) return;
        // In a backlog the next fetch travels while this one is used. At the end it would come back with the first
        // record to arrive, and those after it would have to wait one more turn.
        ahead =
          fetched.next < Math.min(until, fetched.lastStableOffset)
            ? this.fetch(channel, place, fetched.next)
            : undefined;
        ahead?.catch(() => undefined);
        if (fetched.next === next) {
          if (next < fetched.highWatermark)
            await unlessAborted(this.onBlocked(place, until === Infinity), signal);
          continue;
        }
        const records = await committedRecords(fetched.batches, fetched.aborted, { from: next, until }).catch(
          (error: unknown) => Promise.reject(unreadable(place, next, error)),
        );
        next = Math.min(fetched.next, until);
        yield { records, next };
      }
    } finally {
      if (ahead || this.idle.length >= MOST_IDLE_CHANNELS) channel.close();
      else this.idle.push(channel);
    }
  }

  private async fetch(channel: Channel, place: Place, offset: number) {
    // A topic that is yet to be made reads as empty.
    while (!(await this.cluster.knows(place))) {
      await this.checkIsHeld(place, offset);
      await sleep(LOOK_FOR_TOPIC_MS);
      channel.checkIsOpen();
    }
    const call = { doing: `read ${describePlace(place)}`, route: this.cluster.leader(place), channel };
    const { bytes, ...rest } = await this.cluster
      .ask(call, (broker) => fetch(broker, place, this.cluster.leaderEpoch(place), offset, LONG_POLL_MS))
      .catch(async (error: unknown) => {
        if (typeOf(error) === 'OFFSET_OUT_OF_RANGE') await this.checkIsHeld(place, offset);
        throw error;
      });
    try {
      return { ...wholeBatches(bytes, offset), ...rest };
    } catch (error) {
      throw unreadable(place, offset, error);
    }
  }

  private async checkIsHeld(place: Place, offset: number): Promise<void> {
    const { start, end } = await this.bounds(place);
    if (offset < start) {
      throw new HaltError(
        `${describePlace(place)} now starts at offset ${start}, and offset ${offset} is needed: records have been deleted. ` +
          `Set its retention.ms and retention.bytes to -1. ${SEE_DELETED}`,
      );
    }
    if (offset > end) {
      throw new HaltError(
        `${describePlace(place)} ends at offset ${end}, before offset ${offset}: records are gone, or the topic was made anew. ` +
          SEE_DELETED,
      );
    }
  }

  private offsetAt(
    place: Place,
    timestamp: typeof EARLIEST | typeof LATEST,
    isStable = false,
  ): Promise<number> {
    const { cluster } = this;
    return cluster.ask({ doing: `read ${describePlace(place)}`, route: cluster.leader(place) }, (broker) =>
      listOffset(broker, place, cluster.leaderEpoch(place), timestamp, isStable),
    );
  }
}

const unreadable = (place: Place, offset: number, error: unknown) =>
  new HaltError(
    `${describePlace(place)} holds a batch at or after offset ${offset} that cannot be read: ${messageOf(error)}. ` +
      "Check the broker's disk, and restore the partition from another replica.",
  );

/** Unlike a race with a promise that lives as long as the signal, this leaves nothing behind. */
function unlessAborted<T>(promise: Promise<T>, signal: AbortSignal | undefined): Promise<T | undefined> {
  return new Promise((resolve, reject) => {
    const abort = () => resolve(undefined);
    if (signal?.aborted) abort();
    signal?.addEventListener('abort', abort);
    promise.then(resolve, reject).finally(() => signal?.removeEventListener('abort', abort));
  });
}
