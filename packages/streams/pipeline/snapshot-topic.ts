import { promisify } from 'node:util';
import { gunzip, gzipSync } from 'node:zlib';
import { type Log, type TopicSpec, type Transaction, pack } from '../log/index.js';

export const SNAPSHOT_SERVICES = ['lot-engine', 'journal-writer'];

export const snapshotTopic = (service: string, partitions: number): TopicSpec => ({
  name: `lotstream.snapshots.${service}`,
  partitions,
  retentionMs: null,
  mayGrow: true,
});

/** Well below what a broker takes in one record. */
const PART_BYTES = 256 * 1024;
/** The key of every record of a message but its last, whose key is the message's kind. */
const PART = 'part';

export interface Message {
  readonly kind: string;
  /** Unzips them on another thread. Rejects if they fail their checksum. */
  bytes(): Promise<Buffer>;
}

/** One partition of a snapshot topic, as gzipped messages of any size. */
export class SnapshotMessages {
  constructor(
    private readonly log: Log,
    private readonly topic: string,
    private readonly partition: number,
  ) {}

  bounds(): Promise<{ start: number; end: number }> {
    return this.log.bounds(this.topic, this.partition);
  }

  async append(transaction: Transaction, kind: string, bytes: Buffer): Promise<void> {
    const zipped = gzipSync(bytes, { level: 1 });
    for (let at = 0; at < zipped.length; at += PART_BYTES) {
      const key = at + PART_BYTES < zipped.length ? PART : kind;
      await transaction.append(
        this.topic,
        this.partition,
        pack([{ key, value: zipped.subarray(at, at + PART_BYTES) }]),
      );
    }
  }

  /** The first lacks its beginning if `from` lies inside it. */
  async *read(from: number, until: number): AsyncIterable<Message> {
    let parts: Buffer[] = [];
    for await (const { records } of this.log.read(this.topic, this.partition, { from, until })) {
      for (const { key, value } of records) {
        parts.push(value);
        if (key === PART) continue;
        const all = parts;
        parts = [];
        yield { kind: key ?? '', bytes: () => promisify(gunzip)(Buffer.concat(all), { chunkSize: 1 << 21 }) };
      }
    }
  }

  /** Looks back in growing steps, as the message may be long, and aborted transactions may follow it. */
  async last({ start, end }: { start: number; end: number }): Promise<Message | undefined> {
    for (let step = 4; start < end; step *= 4) {
      const from = Math.max(start, end - step);
      let [last, count] = [undefined as Message | undefined, 0];
      for await (last of this.read(from, end)) count++;
      if (count > 1 || from === start) return last;
    }
    return undefined;
  }
}
