/** Kafka's record batch, format 2: https://kafka.apache.org/documentation/#recordbatch */
import { type Batch, FRAME, NO_KEY } from '../batch.js';
import { crc32c } from './crc32c.js';
import type { Producer } from './kafkajs.js';

/** Where each field of the header starts. */
export const AT = {
  firstOffset: 0,
  length: 8,
  leaderEpoch: 12,
  magic: 16,
  crc: 17,
  attributes: 21,
  lastOffsetDelta: 23,
  firstTimestamp: 27,
  maxTimestamp: 35,
  producerId: 43,
  producerEpoch: 51,
  firstSequence: 53,
  count: 57,
  records: 61,
} as const;

export const MAGIC = 2;
export const ATTRIBUTES = { codec: 0x07, transactional: 0x10, control: 0x20 } as const;

/** With what Kafka adds to each record, this stays below a broker's default limit of 1 MiB. */
export const MOST_BYTES = 384 * 1024;

/** A record's length, attributes, timestamp, offset, key and value lengths and header count, at their longest. */
const MOST_OVERHEAD = 5 + 1 + 1 + 5 + 3 + 5 + 1;

/** Removes from the front of `queue` what fits in one record batch: at least one record, however large. */
export function takeChunk(queue: Batch[]): Batch[] {
  const chunk: Batch[] = [];
  let room = MOST_BYTES;
  for (let batch; (batch = queue[chunk.length]) && batch.bytes.length <= room; room -= batch.bytes.length) {
    chunk.push(batch);
  }
  if (chunk.length > 0) return queue.splice(0, chunk.length);
  const [head, ...rest] = split(queue.shift());
  queue.unshift(...rest);
  return head ? [head] : [];
}

function split(batch: Batch | undefined): Batch[] {
  if (!batch) return [];
  const { bytes } = batch;
  const parts: Batch[] = [];
  let [start, count] = [0, 0];
  for (let at = 0; at < bytes.length; count++) {
    const end = at + FRAME + Math.max(0, keyLength(bytes, at)) + bytes.readUInt32LE(at + 2);
    if (count > 0 && end - start > MOST_BYTES) {
      parts.push({ count, bytes: bytes.subarray(start, at) });
      [start, count] = [at, 0];
    }
    at = end;
  }
  return [...parts, { count, bytes: bytes.subarray(start) }];
}

function keyLength(bytes: Buffer, at: number): number {
  const length = bytes.readUInt16LE(at);
  return length === NO_KEY ? -1 : length;
}

export function encodeRecordBatch(
  chunk: readonly Batch[],
  producer: Producer,
  firstSequence: number,
): Buffer {
  const room = chunk.reduce<number>(
    (sum, { count, bytes }) => sum + bytes.length + count * MOST_OVERHEAD,
    AT.records,
  );
  const out = Buffer.allocUnsafe(room);
  let end: number = AT.records;
  let count = 0;
  for (const { bytes } of chunk) {
    for (let at = 0; at < bytes.length; count++) {
      const key = keyLength(bytes, at);
      const value = bytes.readUInt32LE(at + 2);
      const valueAt = at + FRAME + Math.max(0, key);
      const lengths = varintSize(count) + varintSize(key) + varintSize(value);
      end = writeVarint(3 + lengths + Math.max(0, key) + value, out, end);
      out[end++] = 0; // attributes
      out[end++] = 0; // the batch's timestamp
      end = writeVarint(key, out, writeVarint(count, out, end));
      for (let i = at + FRAME; i < valueAt; i++) out[end++] = bytes[i] ?? 0;
      end = writeVarint(value, out, end);
      at = valueAt + value;
      end += bytes.copy(out, end, valueAt, at);
      out[end++] = 0; // headers
    }
  }
  const now = BigInt(Date.now());
  out.writeBigInt64BE(0n, AT.firstOffset);
  out.writeInt32BE(end - AT.leaderEpoch, AT.length);
  out.writeInt32BE(-1, AT.leaderEpoch);
  out.writeInt8(MAGIC, AT.magic);
  out.writeInt16BE(producer.transactionalId === null ? 0 : ATTRIBUTES.transactional, AT.attributes);
  out.writeInt32BE(count - 1, AT.lastOffsetDelta);
  out.writeBigInt64BE(now, AT.firstTimestamp);
  out.writeBigInt64BE(now, AT.maxTimestamp);
  out.writeBigInt64BE(BigInt(producer.producerId), AT.producerId);
  out.writeInt16BE(producer.producerEpoch, AT.producerEpoch);
  out.writeInt32BE(firstSequence, AT.firstSequence);
  out.writeInt32BE(count, AT.count);
  out.writeUInt32BE(crc32c(out.subarray(AT.attributes, end)), AT.crc);
  return out.subarray(0, end);
}

const zigzag = (value: number) => ((value << 1) ^ (value >> 31)) >>> 0;

const varintSize = (value: number) => Math.ceil((32 - Math.clz32(zigzag(value) | 1)) / 7);

function writeVarint(value: number, out: Buffer, at: number): number {
  let rest = zigzag(value);
  for (; rest > 0x7f; rest >>>= 7) out[at++] = rest | 0x80;
  out[at++] = rest;
  return at;
}
