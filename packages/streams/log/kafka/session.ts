import { LotstreamError } from '../../../domain/errors/index.js';
import type { Batch } from '../batch.js';
import type { Channel } from './channel.js';
import type { Cluster, Errand } from './cluster.js';
import type { Producer } from './kafkajs.js';
import { encodeRecordBatch } from './record-batch.js';
import { type Place, describePlace, produce } from './requests.js';

/** A broker takes a connection's requests one by one, so partitions are spread over a few. */
const CHANNELS = 4;
const SEQUENCES = 2 ** 31;
/** Above socket.request.max.bytes a broker hangs up without a word, which would look like a passing fault. */
const LARGEST_REQUEST = 100 * 1024 * 1024 - 1024;

/** One epoch of a transactional id, and the requests that its transactions are made of. */
export class Session {
  private readonly lanes = new Map<string, { channel: Channel; sequence: number }>();

  private constructor(
    private readonly cluster: Cluster,
    private readonly channels: readonly [Channel, ...Channel[]],
    private readonly coordinator: Errand,
    private readonly producer: Producer,
  ) {}

  /** Kafka answers only when the transaction that the epoch before left open has been completed or aborted. */
  static async fence(
    cluster: Cluster,
    transactionalId: string,
    transactionTimeout: number,
  ): Promise<Session> {
    const channel = cluster.channel();
    const route = cluster.coordinator('transaction', transactionalId);
    const coordinator = { doing: `write as ${transactionalId}`, route, channel };
    try {
      const { producerId, producerEpoch } = await cluster.ask(coordinator, (broker) =>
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
    await this.cluster.ask(this.coordinator, (broker) =>
      broker.addPartitionsToTxn({ ...this.producer, topics }),
    );
  }

  /**
   * One call at a time for each partition. A retry sends the very same bytes with the same sequence number, by
   * which any leader knows a batch that it already has.
   */
  async send(place: Place, chunk: readonly Batch[]): Promise<void> {
    const name = describePlace(place);
    const lane = this.lanes.get(name) ?? {
      channel: this.channels[this.lanes.size % CHANNELS] ?? this.channels[0],
      sequence: 0,
    };
    this.lanes.set(name, lane);
    const bytes = encodeRecordBatch(chunk, this.producer, lane.sequence);
    if (bytes.length > LARGEST_REQUEST)
      throw new LotstreamError(`Cannot write ${name}: a record is too large for Kafka.`);
    const errand = { doing: `write ${name}`, route: this.cluster.leader(place), channel: lane.channel };
    await this.cluster.ask(errand, (broker) => produce(broker, this.producer, place, bytes));
    lane.sequence = chunk.reduce((sum, { count }) => sum + count, lane.sequence) % SEQUENCES;
  }

  /** Sent once only: had the first arrived after all, a late second could end the next transaction. */
  async end(outcome: 'commit' | 'abort'): Promise<void> {
    await this.cluster.ask({ ...this.coordinator, patienceMs: 0 }, (broker) =>
      broker.endTxn({ ...this.producer, transactionResult: outcome === 'commit' }),
    );
  }

  close(): void {
    for (const channel of this.channels) channel.close();
  }
}
