import { randomUUID } from 'node:crypto';
import { HaltError } from '../../../domain/errors/index.js';
import { pack } from '../batch.js';
import type { Cluster } from './cluster.js';
import type { Reader } from './reader.js';
import { encodeRecordBatch } from './record-batch.js';
import { type Place, produce } from './requests.js';

const NO_PRODUCER = { transactionalId: null, producerId: '-1', producerEpoch: -1 };

/** The manifest's records after the first, by key. The values are JSON. */
export interface Notes {
  /** A topic belongs to the log. `partitions` is null where it may grow; `adopted` overrides an earlier note. */
  topic: {
    name: string;
    id: string | null;
    partitions: number | null;
    adopted?: { by: string; at: string; reason: string };
  };
  /** A process sets out to end a hanging transaction. */
  repair: { producerId: string; epoch: number; outcome: 'commit' | 'abort'; at: number; nonce: string };
}

/**
 * The topic `lotstream.identity`: a random id, and then what the log notes about itself. It is written outside
 * transactions, so it can be read while one hangs.
 */
export class Manifest {
  private readonly place: Place;
  private readonly records = new Map<number, { key: string | null; value: string }>();
  private next = 0;

  constructor(
    private readonly cluster: Cluster,
    private readonly reader: Reader,
    readonly topic: string,
    private readonly createTopic: () => Promise<void>,
  ) {
    this.place = { topic, partition: 0 };
  }

  /** Whoever finds the topic empty offers an id, and the first to arrive wins. */
  async identity(): Promise<string> {
    if (this.next === 0) {
      await this.createTopic();
      await this.catchUp();
    }
    if (this.next === 0) await this.write('identity', [randomUUID()]);
    const first = this.records.get(0);
    if (!first) throw this.damaged();
    return first.value;
  }

  /** As of the last `catchUp`, in order. */
  notes<Key extends keyof Notes>(key: Key): Notes[Key][] {
    const records = [...this.records.values()].filter((record) => record.key === key);
    return records.map(({ value }) => JSON.parse(value) as Notes[Key]);
  }

  async add<Key extends keyof Notes>(key: Key, notes: readonly Notes[Key][]): Promise<void> {
    await this.identity();
    await this.write(
      key,
      notes.map((note) => JSON.stringify(note)),
    );
  }

  async catchUp(): Promise<void> {
    const { start, end } = await this.reader.bounds(this.place);
    if (start > 0) throw this.damaged();
    await this.readUpTo(end);
  }

  private async readUpTo(until: number): Promise<void> {
    if (until <= this.next) return;
    for await (const { records } of this.reader.read(this.place, { from: this.next, until })) {
      for (const { offset, key, value } of records) this.records.set(offset, { key, value: String(value) });
    }
    this.next = Math.max(this.next, until);
  }

  private async write(key: string, values: readonly string[]): Promise<void> {
    const { cluster, place } = this;
    const records = pack(values.map((value) => ({ key, value: Buffer.from(value) })));
    const batch = encodeRecordBatch([records], NO_PRODUCER, -1);
    const { offset } = await cluster.ask(
      { doing: `write ${this.topic}`, route: cluster.leader(place) },
      (broker) => produce(broker, NO_PRODUCER, place, batch),
    );
    await this.readUpTo(offset + values.length);
  }

  private damaged(): HaltError {
    return new HaltError(
      `${this.topic} has lost its first record. Delete that topic, and every service will rebuild its store.`,
    );
  }
}
