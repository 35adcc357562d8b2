import type { Fetch } from '../log.js';
import { LogRecord } from '../record.js';
import { decompress } from './compression.js';
import { crc32c } from './crc32c.js';
import { AT, ATTRIBUTES, MAGIC } from './record-batch.js';
import type { Fetched } from './requests.js';

const ABORT_MARKER = 0;

/** The whole batches of a fetch, and the offset after them. A batch that compaction has emptied still moves us on. */
export function wholeBatches(bytes: Buffer, from: number): { batches: Buffer[]; next: number } {
  const batches: Buffer[] = [];
  let next = from;
  for (let at = 0, end; at + AT.crc <= bytes.length; at = end) {
    end = at + AT.leaderEpoch + bytes.readUInt32BE(at + AT.length);
    if (end > bytes.length) break;
    const batch = bytes.subarray(at, end);
    if (batch[AT.magic] !== MAGIC) throw new Error('its format is older than Kafka 0.11');
    if (crc32c(batch.subarray(AT.attributes)) !== batch.readUInt32BE(AT.crc))
      throw new Error('its checksum is wrong');
    batches.push(batch);
    next = lastOffset(batch) + 1;
  }
  return { batches, next };
}

const firstOffset = (batch: Buffer) => Number(batch.readBigInt64BE(AT.firstOffset));
const lastOffset = (batch: Buffer) => firstOffset(batch) + batch.readInt32BE(AT.lastOffsetDelta);

/**
 * The broker sends aborted records too, with a list, in no useful order, of where their transactions begin.
 * Each lasts until its producer's next abort marker, and any number of them may overlap.
 */
export async function committedRecords(
  batches: readonly Buffer[],
  aborted: Fetched['aborted'],
  range: { from: number; until: number },
): Promise<Fetch['records']> {
  const ahead = aborted.toSorted((a, b) => b.firstOffset - a.firstOffset);
  const aborting = new Set<bigint>();
  const records: LogRecord[] = [];
  for (const batch of batches) {
    for (let next; (next = ahead.at(-1)) && next.firstOffset <= lastOffset(batch); ahead.pop()) {
      aborting.add(next.producerId);
    }
    const attributes = batch.readInt16BE(AT.attributes);
    const producerId = batch.readBigInt64BE(AT.producerId);
    if (attributes & ATTRIBUTES.control) {
      const [marker] = decodeRecords(batch, batch.subarray(AT.records));
      if (marker?.keyBytes?.readInt16BE(2) === ABORT_MARKER) aborting.delete(producerId);
    } else if (!(attributes & ATTRIBUTES.transactional && aborting.has(producerId))) {
      const codec = attributes & ATTRIBUTES.codec;
      const body = batch.subarray(AT.records);
      for (const record of decodeRecords(batch, codec ? await decompress(codec, body) : body)) {
        if (record.offset >= range.from && record.offset < range.until) records.push(record);
      }
    }
  }
  return records;
}

function decodeRecords(batch: Buffer, body: Buffer): LogRecord[] {
  let at = 0;
  const varint = () => {
    let zigzag = 0;
    for (let shift = 0, byte = 0x80; byte & 0x80; shift += 7) {
      byte = body[at++] ?? 0;
      zigzag |= (byte & 0x7f) << shift;
    }
    return (zigzag >>> 1) ^ -(zigzag & 1);
  };
  const first = firstOffset(batch);
  const records: LogRecord[] = [];
  for (let left = batch.readInt32BE(AT.count); left > 0; left--) {
    const end = varint() + at;
    at++; // attributes
    varint(); // timestamp
    const offset = first + varint();
    const keyLength = varint();
    const keyAt = at;
    at += Math.max(0, keyLength);
    const valueEnd = Math.max(0, varint()) + at;
    if (valueEnd >= end || end > body.length) throw new Error('a record overruns its batch');
    records.push(new LogRecord(offset, body, keyAt, keyLength, at, valueEnd));
    at = end;
  }
  return records;
}
