import fc from 'fast-check';
import { Partitioners } from 'kafkajs';
import { expect, test } from 'vitest';
import { partitionOf } from './partitioner.js';

test("a key goes where Kafka's own partitioner puts it", () => {
  const theirs = Partitioners.DefaultPartitioner();
  fc.assert(
    fc.property(
      fc.string({ unit: 'grapheme', minLength: 1 }),
      fc.integer({ min: 1, max: 48 }),
      (key, count) => {
        const partitionMetadata = Array.from({ length: count }, (_, partitionId) => ({
          partitionId,
          leader: 0,
        }));
        expect(partitionOf(key, count)).toBe(
          theirs({ topic: 't', partitionMetadata, message: { key: Buffer.from(key) } }),
        );
      },
    ),
    { seed: 3 },
  );
});
