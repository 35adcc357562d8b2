import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Batch } from '../batch.js';
import { UnavailableError } from '../log.js';
import { takeChunk } from './record-batch.js';
import { type Place, describePlace } from './requests.js';
import type { Session } from './session.js';

/** `append` waits while more than this is unsent. */
const MOST_UNSENT_BYTES = 8 * 1024 * 1024;

interface Lane {
  readonly place: Place;
  readonly enlisted: Promise<void>;
  readonly queue: Batch[];
  /** Records appended and not yet acknowledged. */
  unsent: number;
  firstOffset?: number;
  /** Set while the queue is being sent. It never rejects. */
  sending?: Promise<void>;
}

/** Sends as it is appended to: partitions side by side, and for each one a single request at a time. */
export class KafkaTransaction {
  private readonly lanes = new Map<string, Lane>();
  private newcomers: Place[] = [];
  private enlisting = Promise.resolve();
  private unsentBytes = 0;
  private waiting: (() => void)[] = [];
  private isEnding = false;
  private hasEnded = false;
  private begunAt?: number;
  private failure?: { error: unknown };

  constructor(private readonly session: Session) {}

  get ageMs(): number {
    return performance.now() - (this.begunAt ?? Infinity);
  }

  async append(place: Place, batch: Batch): Promise<void> {
    if (this.isEnding)
      throw new UnavailableError(`Cannot write ${describePlace(place)}: the transaction has ended.`);
    const lane = this.laneTo(place);
    if (batch.count > 0) lane.queue.push(batch);
    this.begunAt ??= performance.now();
    lane.unsent += batch.count;
    this.unsentBytes += batch.bytes.length;
    lane.sending ??= this.drain(lane);
    while (this.unsentBytes > MOST_UNSENT_BYTES && !this.failure) {
      await new Promise<void>((wake) => this.waiting.push(wake));
    }
    if (this.failure) throw this.failure.error;
  }

  /** Where the broker has put the first record, if any was appended to that partition. */
  async firstOffsetOn(place: Place): Promise<number | undefined> {
    const lane = this.lanes.get(describePlace(place));
    await lane?.sending;
    if (this.failure) throw this.failure.error;
    return lane?.firstOffset;
  }

  /** By topic, how far that partition will reach at least. It waits only for those that the session has never written. */
  async leastEndsOn(partition: number): Promise<[topic: string, end: number][]> {
    const lanes = [...this.lanes.values()].filter(({ place }) => place.partition === partition);
    for (const lane of lanes) if (this.session.endOf(lane.place) === 0) await lane.sending;
    return lanes
      .map(({ place, unsent }): [string, number] => [place.topic, this.session.endOf(place) + unsent])
      .filter(([, end]) => end > 0);
  }

  /** Kafka would commit whatever had arrived, so nothing is asked of it unless every send has succeeded. */
  async commit(): Promise<void> {
    await this.waitForSends();
    if (this.failure) {
      await this.abort();
      throw this.failure.error;
    }
    await this.end('commit');
  }

  /** A courtesy to readers, who would otherwise wait for the next writer or for the timeout. */
  async abort(): Promise<void> {
    this.failure ??= { error: new UnavailableError('The transaction was given up.') };
    await this.waitForSends();
    await this.end('abort').catch(() => undefined);
  }

  private async end(outcome: 'commit' | 'abort'): Promise<void> {
    if (this.hasEnded || this.lanes.size === 0) return;
    this.hasEnded = true;
    await this.session.end(outcome);
  }

  private async waitForSends(): Promise<void> {
    this.isEnding = true;
    for (const lane of this.lanes.values()) await lane.sending;
  }

  private laneTo(place: Place): Lane {
    const name = describePlace(place);
    const lane = this.lanes.get(name) ?? { place, enlisted: this.enlist(place), queue: [], unsent: 0 };
    this.lanes.set(name, lane);
    return lane;
  }

  /** Partitions met in one turn of the event loop share a request: a small transaction needs only one. */
  private enlist(place: Place): Promise<void> {
    if (this.newcomers.push(place) === 1) {
      this.enlisting = this.enlisting.then(async () => {
        await nextTurn();
        await this.session.enlist(this.newcomers.splice(0));
      });
    }
    return this.enlisting;
  }

  private async drain(lane: Lane): Promise<void> {
    try {
      await lane.enlisted;
      while (lane.queue.length > 0 && !this.failure) {
        const chunk = takeChunk(lane.queue);
        await this.session.send(lane.place, chunk, (offset) => {
          lane.firstOffset ??= offset;
          for (const { count } of chunk) lane.unsent -= count;
        });
        for (const { bytes } of chunk) this.unsentBytes -= bytes.length;
        this.wake();
      }
    } catch (error) {
      this.failure ??= { error };
    }
    delete lane.sending;
    this.wake();
  }

  private wake(): void {
    for (const wake of this.waiting.splice(0)) wake();
  }
}
