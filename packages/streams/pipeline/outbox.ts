import { type Batch, BatchBuilder, type Encode } from '../log/index.js';
import { partitionOf } from './partitioner.js';

/** A topic that exists and whose schema is registered. */
export interface Channel<T> {
  readonly topic: string;
  readonly partitions: number;
  readonly encode: Encode<T>;
}

export interface Sink {
  append(topic: string, partition: number, batch: Batch): Promise<void>;
}

/** Gathers events into batches. Putting never waits, so call `drain` whenever `hasFullBatches`. */
export class Outbox {
  private readonly builders = new Map<string, BatchBuilder[]>();
  private full: [topic: string, partition: number, batch: Batch][] = [];

  constructor(private readonly sink: Sink) {}

  /** To the key's partition. */
  put<T>(channel: Channel<T>, key: string | null, event: NoInfer<T>): void {
    this.putOn(channel, partitionOf(key, channel.partitions), key, event);
  }

  /** A mark goes to every partition. */
  mark<T>(channel: Channel<T>, event: NoInfer<T>): void {
    for (let partition = 0; partition < channel.partitions; partition++)
      this.putOn(channel, partition, null, event);
  }

  putOn<T>({ topic, encode }: Channel<T>, partition: number, key: string | null, event: NoInfer<T>): void {
    let builders = this.builders.get(topic);
    if (!builders) this.builders.set(topic, (builders = []));
    const builder = (builders[partition] ??= new BatchBuilder());
    builder.add(key, event, encode);
    if (builder.isFull) this.full.push([topic, partition, builder.take()]);
  }

  get hasFullBatches(): boolean {
    return this.full.length > 0;
  }

  async drain(): Promise<void> {
    const batches = this.full;
    this.full = [];
    for (const batch of batches) await this.sink.append(...batch);
  }

  /** Sends the rest too. */
  async flush(): Promise<void> {
    for (const [topic, builders] of this.builders) {
      builders.forEach((builder, partition) => {
        if (builder.count > 0) this.full.push([topic, partition, builder.take()]);
      });
    }
    await this.drain();
  }
}
