import { createRequire } from 'node:module';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { batchOf } from '../../../../test/support/log.js';
import { pack } from '../batch.js';
import { committedRecords, wholeBatches } from './committed.js';
import { crc32c } from './crc32c.js';
import { AT, MOST_BYTES, encodeRecordBatch, takeChunk } from './record-batch.js';
import { share } from './share.js';

const require = createRequire(import.meta.url);
const producer = { transactionalId: 'test', producerId: '7', producerEpoch: 0 };
const everything = { from: 0, until: Infinity };

test('the checksum agrees with that of kafkajs at every length and alignment', () => {
  const theirs = require('kafkajs/src/protocol/recordBatch/crc32C');
  const agree = (bytes, skip) => {
    const part = Buffer.from(bytes).subarray(skip);
    expect(crc32c(part)).toBe(theirs(part));
  };
  fc.assert(fc.property(fc.uint8Array({ maxLength: 99, size: 'max' }), fc.nat(7), agree), { seed: 1 });
});

test('batches of any size are sent in chunks that a broker takes, whole and in order', async () => {
  const size = fc.oneof(fc.nat(200), fc.nat(300_000), fc.constant(MOST_BYTES + 1));
  const batches = fc.array(fc.array(size, { minLength: 1, maxLength: 6 }), { maxLength: 5 });
  const property = fc.asyncProperty(batches, async (sizes) => {
    const queue = sizes.map((batch, i) =>
      pack(batch.map((n, j) => ({ key: `${i}.${j}`, value: Buffer.alloc(n) }))),
    );
    const sent = [];
    while (queue.length > 0) {
      const chunk = takeChunk(queue);
      const bytes = encodeRecordBatch(chunk, producer, 0);
      const records = await committedRecords(wholeBatches(bytes, 0).batches, [], everything);
      expect(records.length).toBe(chunk.reduce((sum, { count }) => sum + count, 0));
      expect(records.length === 1 || bytes.length < 2 * MOST_BYTES).toBe(true);
      sent.push(...records.map(({ key, value }) => [key, value.length]));
    }
    expect(sent).toEqual(sizes.flatMap((batch, i) => batch.map((n, j) => [`${i}.${j}`, n])));
  });
  await fc.assert(property, { seed: 1, numRuns: 40 });
});

test('the smallest records, which grow the most, still make a chunk that a broker takes', () => {
  const queue = [batchOf(...Array(70_000).fill(''))];
  expect(encodeRecordBatch(takeChunk(queue), producer, 0).length).toBeLessThan(2 * MOST_BYTES);
});

test('a batch that compaction has emptied is passed, and one that is cut short is left for the next fetch', async () => {
  const emptied = encodeRecordBatch([], producer, 0);
  emptied.writeBigInt64BE(10n, AT.firstOffset);
  emptied.writeInt32BE(4, AT.lastOffsetDelta);
  emptied.writeUInt32BE(crc32c(emptied.subarray(AT.attributes)), AT.crc);
  const following = encodeRecordBatch([batchOf('1')], producer, 0);
  for (let cut = 0; cut < following.length; cut++) {
    const { batches, next } = wholeBatches(Buffer.concat([emptied, following.subarray(0, cut)]), 10);
    expect([next, await committedRecords(batches, [], everything)]).toEqual([15, []]);
  }
});

test('a damaged batch is refused', () => {
  const batch = encodeRecordBatch([batchOf('100.00')], producer, 0);
  batch[batch.indexOf('100.00')] = '9'.charCodeAt(0);
  expect(() => wholeBatches(batch, 0)).toThrow('checksum');
});

test('partitions are shared evenly and each once, whatever members claim, and a fair share stays as it is', () => {
  const claims = fc.array(fc.uniqueArray(fc.nat(12)), { minLength: 1, maxLength: 6 });
  const property = fc.property(fc.nat(10), claims, (partitions, held) => {
    const shares = share(partitions, new Map(held.map((had, i) => [`member ${i}`, had])));
    const sizes = [...shares.values()].map(({ length }) => length);
    expect([...shares.values()].flat().sort((a, b) => a - b)).toEqual([...Array(partitions).keys()]);
    expect(Math.max(...sizes) - Math.min(...sizes)).toBeLessThanOrEqual(1);
    expect(share(partitions, shares)).toEqual(shares);
  });
  fc.assert(property, { seed: 1 });
});
