import { describe, expect, test } from 'vitest';
import { HaltError } from '../../../packages/domain/errors/index.js';
import { pack } from '../../../packages/streams/log/batch.js';
import { collect, eventually, follow, publisher, put, recordsOf, topic, valuesOf } from '../log.js';

export function describeReading(setUp) {
  describe('topics', () => {
    test('are made once, by any number of processes at once, and keep their partition count', async () => {
      const { log, open } = await setUp();
      const others = [await open(), await open(), await open()];
      expect(await log.partitions('c')).toBe(0);
      const warnings = await Promise.all(
        others.map((other) => other.ensureTopics([topic('a', 5), topic('c', 3)])),
      );
      expect(warnings).toEqual([[], [], []]);
      for (const other of others)
        expect([await other.partitions('a'), await other.partitions('c')]).toEqual([2, 3]);
    });

    test('read as empty before they exist, and are not made by reading', async () => {
      const { log, open } = await setUp();
      expect(await log.bounds('late', 0)).toEqual({ start: 0, end: 0 });
      expect(await valuesOf(log, 'late')).toEqual([]);
      const reader = follow(await open(), 'late');
      expect(await log.partitions('late')).toBe(0);
      await log.ensureTopics([topic('late')]);
      await put(await log.writer(publisher), 'late', 'first');
      await eventually(() => expect(reader.values).toEqual(['first']));
    });
  });

  describe('reading', () => {
    test('gives back keys and bytes exactly, to another process too', async () => {
      const { log, open } = await setUp();
      const records = [null, '', '7AB000001', 'złoty €', 'k'.repeat(300)].flatMap((key) =>
        [0, 1, 63, 64, 8191, 8192, 70_000].map((size) => ({ key, value: Buffer.alloc(size, `\0ÿ${size}`) })),
      );
      await (await log.writer(publisher)).transact((t) => t.append('a', 1, pack(records)));
      const hex = ({ key, value }) => [key, value.toString('hex')];
      expect((await recordsOf(await open(), 'a', 1)).map(hex)).toEqual(records.map(hex));
      expect(await log.bounds('a', 0)).toEqual({ start: 0, end: 0 });
    });

    test('keeps to any range, also inside a batch, and says where to go on', async () => {
      const { log } = await setUp();
      const writer = await log.writer(publisher);
      await put(writer, 'b', '1', '2', '3');
      await put(writer, 'b', '4', '5');
      const offsets = (await recordsOf(log, 'b')).map(({ offset }) => offset);
      expect(offsets).toEqual([...new Set(offsets)].sort((x, y) => x - y));
      expect(offsets).toHaveLength(5);
      const { end } = await log.bounds('b', 0);
      for (let from = 0; from <= end; from++) {
        for (let until = from; until <= end; until++) {
          const fetches = await collect(log.read('b', 0, { from, until }));
          const read = fetches.flatMap(({ records }) => records.map(({ offset }) => offset));
          expect(read).toEqual(offsets.filter((offset) => offset >= from && offset < until));
          expect(fetches.at(-1)?.next ?? from).toBe(until);
        }
      }
    });

    test('up to the end finds every commit that has returned', async () => {
      const { log, open } = await setUp();
      const [writer, other] = [await log.writer(publisher), await open()];
      for (let i = 0, from = 0; i < 25; i++) {
        await put(writer, 'b', `${i}`);
        const { end } = await other.bounds('b', 0);
        expect(await valuesOf(other, 'b', 0, { from, until: end })).toEqual([`${i}`]);
        from = end;
      }
    });

    test('follows what is committed, and ends quietly on abort', async () => {
      const { log, open } = await setUp();
      const [near, far, idle] = [follow(log, 'b'), follow(await open(), 'b'), follow(log, 'a')];
      const writer = await log.writer(publisher);
      for (const value of ['1', '2']) {
        await put(writer, 'b', value);
        await eventually(() => expect([near.values.at(-1), far.values.at(-1)]).toEqual([value, value]));
      }
      await Promise.all([near.stop(), far.stop(), idle.stop()]);
      expect([near.values, far.values, idle.values]).toEqual([['1', '2'], ['1', '2'], []]);
      expect(await collect(log.read('b', 0, { from: 0, signal: AbortSignal.abort() }))).toEqual([]);
    });

    test('halts at an offset past the end', async () => {
      const { log } = await setUp();
      await put(await log.writer(publisher), 'b', '1');
      await expect(collect(log.read('b', 0, { from: 50 }))).rejects.toThrow(HaltError);
      await expect(collect(log.read('b', 0, { from: 50, until: 50 }))).rejects.toThrow(HaltError);
    });
  });
}
