import { LotstreamError } from '../../../domain/errors/index.js';
import type { Batch } from '../batch.js';
import type { Channel } from './channel.js';
import type { Call, Cluster } from './cluster.js';
import { type Compression, compressBatch } from './compression.js';
import { rolledBack } from './evidence.js';
import type { Broker, Producer } from './kafkajs.js';
import { encodeRecordBatch } from './record-batch.js';
import { type Place, describePlace, produce } from './requests.js';

/** A broker takes a connection's requests one by one, so partitions are spread over a few. */
const CHANNELS = 4;
const SEQUENCES = 2 ** 31;
/** Above socket.request.max.bytes a broker hangs up without a word, which would look like a passing fault. */
const LARGEST_REQUEST = 100 * 1024 * 1024 - 1024;

export interface SessionHooks {
  readonly compression: () => Compression;
  readonly onThrottled: () => void;
  /** Awaited before a transaction begins at a coordinator that may have restarted since the last one ended. */
  readonly onReconnected: () => Promise<void>;
}

/** One epoch of a transactional id, and the requests that its transactions are made of. */
export class Session {
  private readonly lanes = new Map<string, { channel: Channel; sequence: number; end: number }>();
  /** The connection by which the last transaction was ended. */
  private endedAt?: Broker;
  private hooks?: SessionHooks;

  private constructor(
    private readonly cluster: Cluster,
    private readonly channels: readonly [Channel, ...Channel[]],
    private readonly coordinator: Call,
    private readonly producer: Producer,
  ) {}

  /** Kafka answers only when the transaction that the epoch before left open has been completed or aborted. */
  static async fence(
    cluster: Cluster,
    transactionalId: string,
    transactionTimeout: number,
    patienceMs?: number,
  ): Promise<Session> {
    const channel = cluster.channel();
    const route = cluster.coordinator('transaction', transactionalId);
    const coordinator = { doing: `write as ${transactionalId}`, route, channel };
    try {
      const { producerId, producerEpoch } = await cluster.ask({ ...coordinator, patienceMs }, (broker) =>
        broker.initProducerId({ transactionalId, transactionTimeout }),
      );
      const others = Array.from({ length: CHANNELS - 1 }, () => cluster.channel());
      return new Session(cluster, [channel, ...others], coordinator, {
        transactionalId,
        producerId,
        producerEpoch,
      });
    } catch (error) {
      channel.close();
      throw error;
    }
  }

  with(hooks: SessionHooks): this {
    this.hooks = hooks;
    return this;
  }

  /** The offset after the last record that this session has written there, or 0. */
  endOf(place: Place): number {
    return this.lanes.get(describePlace(place))?.end ?? 0;
  }

  /** Makes the partitions part of the transaction, which begins with the first of them. */
  async enlist(places: readonly Place[]): Promise<void> {
    const byTopic = new Map<string, number[]>();
    for (const place of places) {
      if (!(await this.cluster.knows(place))) {
        throw new LotstreamError(`There is no partition ${place.partition} of a topic ${place.topic}.`);
      }
      byTopic.set(place.topic, [...(byTopic.get(place.topic) ?? []), place.partition]);
    }
    const topics = Array.from(byTopic, ([topic, partitions]) => ({ topic, partitions }));
    await this.cluster.ask(this.coordinator, async (broker) => {
      if (this.endedAt && this.endedAt !== broker) await this.hooks?.onReconnected();
      await broker.addPartitionsToTxn({ ...this.producer, topics });
      delete this.endedAt;
    });
  }

  /**
   * One call at a time for each partition. A retry sends the very same bytes with the same sequence number, by
   * which any leader knows a batch that it already has.
   */
  async send(place: Place, chunk: readonly Batch[], onWritten: (offset: number) => void): Promise<void> {
    const name = describePlace(place);
    const lane = this.lanes.get(name) ?? {
      channel: this.channels[this.lanes.size % CHANNELS] ?? this.channels[0],
      sequence: 0,
      end: 0,
    };
    this.lanes.set(name, lane);
    const plain = encodeRecordBatch(chunk, this.producer, lane.sequence);
    const bytes = await compressBatch(plain, this.hooks?.compression() ?? 'none');
    if (bytes.length > LARGEST_REQUEST)
      throw new LotstreamError(`Cannot write ${name}: a record is too large for Kafka.`);
    const call = { doing: `write ${name}`, route: this.cluster.leader(place), channel: lane.channel };
    const { offset, throttleMs } = await this.cluster.ask(call, (broker) =>
      produce(broker, this.producer, place, bytes),
    );
    if (throttleMs > 0) this.hooks?.onThrottled();
    if (offset < lane.end) throw rolledBack(place, offset, lane.end);
    const count = chunk.reduce((sum, batch) => sum + batch.count, 0);
    [lane.sequence, lane.end] = [(lane.sequence + count) % SEQUENCES, offset + count];
    onWritten(offset);
  }

  /** Sent once unless no transaction follows: had the first arrived after all, a late second could end the next one. */
  async end(outcome: 'commit' | 'abort', patienceMs = 0): Promise<void> {
    await this.cluster.ask({ ...this.coordinator, patienceMs }, async (broker) => {
      await broker.endTxn({ ...this.producer, transactionResult: outcome === 'commit' });
      this.endedAt = broker;
    });
  }

  close(): void {
    for (const channel of this.channels) channel.close();
  }
}
