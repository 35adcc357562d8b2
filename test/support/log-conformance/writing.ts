import { describe, expect, test } from 'vitest';
import { LotstreamError } from '../../../packages/domain/errors/index.js';
import { FencedError, UnavailableError } from '../../../packages/streams/log/log.js';
import {
  appendPlenty,
  batchOf,
  engine,
  eventually,
  follow,
  publisher,
  put,
  recordsOf,
  valuesOf,
} from '../log.js';

export function describeWriting(setUp) {
  describe('a transaction', () => {
    test('commits over topics and partitions, each in the order of its appends (60,000 records)', async () => {
      const { log } = await setUp();
      const places = [
        ['a', 0],
        ['a', 1],
        ['b', 0],
      ];
      const values = (place) => Array.from({ length: 20_000 }, (_, i) => `${place} ${i}`.padEnd(200));
      await (
        await log.writer(publisher)
      ).transact(async (t) => {
        const appends = places.flatMap((place) => {
          const all = values(place);
          const cuts = [0, 1, 1, 2, 500, 12_000, 12_001, 20_000];
          return cuts.slice(1).map((cut, i) => t.append(...place, batchOf(...all.slice(cuts[i], cut))));
        });
        await Promise.all(appends);
      });
      for (const place of places) expect((await valuesOf(log, ...place)).join()).toBe(values(place).join());
    });

    test('whose work throws leaves nothing, and the writer is spent', async () => {
      const { log } = await setUp();
      const writer = await log.writer(engine);
      await put(writer, 'b', 'before');
      const failing = writer.transact(async (t) => {
        await t.append('b', 0, batchOf('lost'));
        await appendPlenty(t, 'a');
        t.checkpoint(9);
        throw new RangeError('mine');
      });
      await expect(failing).rejects.toThrow(new RangeError('mine'));
      await expect(put(writer, 'b', 'spent')).rejects.toThrow(UnavailableError);
      expect((await recordsOf(log, 'a')).length).toBe(0);
      expect(await log.checkpoint(engine)).toBe(0);
      await put(await log.writer(engine), 'b', 'after');
      expect(await valuesOf(log, 'b')).toEqual(['before', 'after']);
    });

    test.each([
      ['a', 2],
      ['nowhere', 0],
    ])('fails whole on an append to %s %i, even if work ignores that', async (...place) => {
      const { log } = await setUp();
      const failure = await (
        await log.writer(publisher)
      )
        .transact(async (t) => {
          await t.append('b', 0, batchOf('lost'));
          await t.append(...place, batchOf('lost')).catch(() => {});
        })
        .catch((error) => error);
      expect(failure).toBeInstanceOf(LotstreamError);
      expect(failure).not.toBeInstanceOf(UnavailableError);
      expect(await valuesOf(log, 'b')).toEqual([]);
      expect(await log.partitions('nowhere')).toBe(0);
    });

    test('is not seen before it commits', async () => {
      const { log } = await setUp();
      const reader = follow(log, 'b');
      await (
        await log.writer(publisher)
      ).transact(async (t) => {
        await t.append('b', 0, batchOf('1'));
        await appendPlenty(t, 'a');
        expect(reader.values).toEqual([]);
      });
      await eventually(() => expect(reader.values).toEqual(['1']));
    });

    test('may be empty', async () => {
      const { log } = await setUp();
      const writer = await log.writer(publisher);
      await writer.transact(async () => {});
      await put(writer, 'b');
      await put(writer, 'b', '1');
      expect(await valuesOf(log, 'b')).toEqual(['1']);
    });

    test('stays whole among those of other writers that commit and abort on the same partition', async () => {
      const { log, open } = await setUp();
      const write = async (partition) => {
        const own = await open();
        for (let round = 0; round < 4; round++) {
          const aborts = (round + partition) % 3 !== 0;
          const outcome = (await own.writer({ service: 'many', partition })).transact(async (t) => {
            for (const step of [0, 1]) {
              await t.append('b', 0, batchOf(aborts ? 'lost' : `${partition}.${round}.${step}`));
              await own.bounds('b', 0); // Time for the record to be sent, and for others to come between.
              await own.partitions('b');
            }
            if (aborts) throw new Error('abort');
          });
          await (aborts ? expect(outcome).rejects.toThrow('abort') : outcome);
        }
      };
      await Promise.all([0, 1, 2].map(write));
      expect((await valuesOf(log, 'b')).sort().join(' ')).toBe(
        '0.0.0 0.0.1 0.3.0 0.3.1 1.2.0 1.2.1 2.1.0 2.1.1',
      );
    });
  });

  describe('a new writer', () => {
    test('fences the one before, and no writer of another name', async () => {
      const { log, open } = await setUp();
      const old = await log.writer(engine);
      const others = [await log.writer({ ...engine, partition: 1 }), await log.writer(publisher)];
      await put(old, 'b', 'old');
      const successor = await (await open()).writer(engine);
      await expect(put(old, 'b', 'zombie')).rejects.toThrow(FencedError);
      for (const writer of [successor, ...others]) await put(writer, 'b', 'new');
      expect(await valuesOf(log, 'b')).toEqual(['old', 'new', 'new', 'new']);
    });

    test('finds an open transaction either committed or gone for good', async () => {
      const { log, open } = await setUp();
      const other = await open();
      const look = async () => ({
        values: await valuesOf(other, 'b'),
        checkpoint: await other.checkpoint(engine),
      });
      let found;
      const committed = await (
        await log.writer(engine)
      )
        .transact(async (t) => {
          await t.append('b', 0, batchOf('open'));
          await appendPlenty(t, 'a');
          t.checkpoint(1);
          found = other.writer(engine).then(look);
          // One log makes the newcomer wait for this transaction, the other aborts it.
          await Promise.race([found, new Promise((resolve) => setTimeout(resolve, 1000))]);
        })
        .then(
          () => true,
          (error) => (expect(error).toBeInstanceOf(FencedError), false),
        );
      const expected = committed ? { values: ['open'], checkpoint: 1 } : { values: [], checkpoint: 0 };
      expect([await found, await look()]).toEqual([expected, expected]);
    });

    test('is needed after close', async () => {
      const { log } = await setUp();
      const writer = await log.writer(publisher);
      await writer.close();
      await expect(put(writer, 'b', '1')).rejects.toThrow(UnavailableError);
    });
  });

  describe('a checkpoint', () => {
    test("is the writer's last committed one, and asking fences nobody", async () => {
      const { log, open } = await setUp();
      const other = await open();
      const second = { ...engine, partition: 1 };
      expect(await other.checkpoint(engine)).toBe(0);
      const writer = await log.writer(engine);
      for (const offset of [3, 2 ** 40]) {
        await writer.transact(async (t) => [1, offset].forEach(t.checkpoint));
        expect(await other.checkpoint(engine)).toBe(offset);
      }
      await put(writer, 'b', 'without a checkpoint');
      expect(await other.checkpoint(second)).toBe(0);
      await (await log.writer(second)).transact(async (t) => t.checkpoint(7));
      const names = [engine, second, publisher];
      expect(await Promise.all(names.map((name) => other.checkpoint(name)))).toEqual([2 ** 40, 7, 0]);
    });
  });
}
