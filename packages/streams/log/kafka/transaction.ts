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
  private failure?: { error: unknown };

  constructor(private readonly session: Session) {}

  async append(place: Place, batch: Batch): Promise<void> {
    if (this.isEnding)
      throw new UnavailableError(`Cannot write ${describePlace(place)}: the transaction has ended.`);
    const lane = this.laneTo(place);
    if (batch.count > 0) lane.queue.push(batch);
    this.unsentBytes += batch.bytes.length;
    lane.sending ??= this.drain(lane);
    while (this.unsentBytes > MOST_UNSENT_BYTES && !this.failure) {
      await new Promise<void>((wake) => this.waiting.push(wake));
    }
    if (this.failure) throw this.failure.error;
  }

  /** Kafka would commit whatever had arrived, so nothing is asked of it unless every send has succeeded. */
  async commit(): Promise<void> {
    await this.waitForSends();
    if (this.failure) {
      await this.abort();
      throw this.failure.error;
    }
    if (this.lanes.size > 0) await this.session.end('commit');
  }

  /** A courtesy to readers, who would otherwise wait for the next writer or for the timeout. */
  async abort(): Promise<void> {
    this.failure ??= { error: new UnavailableError('The transaction was given up.') };
    await this.waitForSends();
    if (this.lanes.size > 0) await this.session.end('abort').catch(() => undefined);
  }

  private async waitForSends(): Promise<void> {
    this.isEnding = true;
    for (const lane of this.lanes.values()) await lane.sending;
  }

  private laneTo(place: Place): Lane {
    const name = describePlace(place);
    const lane = this.lanes.get(name) ?? { place, enlisted: this.enlist(place), queue: [] };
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
        await this.session.send(lane.place, chunk);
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
