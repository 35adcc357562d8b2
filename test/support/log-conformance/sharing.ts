import { describe, expect, test } from 'vitest';
import { HaltError } from '../../../packages/domain/errors/index.js';
import { aborted, amountSchema, eventually, owner, recordSchema } from '../log.js';

export function describeSharing(setUp) {
  describe('ownership', () => {
    test('gives each partition to one process, and hands it over when that one leaves', async () => {
      const { log, open } = await setUp();
      const [logA, logB] = [await open(), await open()];
      expect(await log.isServed('engine')).toBe(false);
      const first = owner(logA);
      await eventually(() => expect(first.held()).toEqual([0, 1]));
      expect([
        await log.isServed('engine'),
        await logA.isServed('engine'),
        await log.isServed('other'),
      ]).toEqual([true, true, false]);
      const second = owner(logB);
      const unrelated = owner(logB, 'other');
      await eventually(() => expect(unrelated.held()).toEqual([0, 1]));
      await eventually(() => expect([...first.held(), ...second.held()].sort()).toEqual([0, 1]));
      await first.leave();
      expect(first.held()).toEqual([]);
      await eventually(() => expect(second.held()).toEqual([0, 1]));
      await second.leave();
      expect(await log.isServed('engine')).toBe(false);
    });

    test('ends only when it is aborted and all work has ended', async () => {
      const { log } = await setUp();
      const stop = new AbortController();
      const events = [];
      const work = async (partition, signal) => {
        events.push('start');
        if (partition === 0) return;
        await aborted(signal);
        await log.partitions('a');
        events.push('wound down');
      };
      const done = log.own('engine', 'a', work, stop.signal).then(() => events.push('ended'));
      await eventually(() => expect(events).toEqual(['start', 'start']));
      expect(await log.isServed('engine')).toBe(true);
      stop.abort();
      await done;
      await log.own('engine', 'a', work, stop.signal);
      expect(events).toEqual(['start', 'start', 'wound down', 'ended']);
    });

    test('aborts the rest and rejects when some work throws, without trying it again', async () => {
      const { log } = await setUp();
      const ended = [];
      const work = async (partition, signal) => {
        await (partition === 0 ? log.partitions('a') : aborted(signal));
        ended.push(partition);
        if (partition === 0) throw new HaltError('stuck');
      };
      await expect(log.own('engine', 'a', work, new AbortController().signal)).rejects.toThrow('stuck');
      expect(ended).toEqual([0, 1]);
      expect(await log.isServed('engine')).toBe(false);
    });
  });

  test('the identity is one for all processes, even at once, and differs from that of another log', async () => {
    const { log, open } = await setUp();
    const identities = await Promise.all([log, await open(), await open()].map((each) => each.identity()));
    expect(new Set([...identities, await (await open()).identity()]).size).toBe(1);
    expect(await (await setUp()).log.identity()).not.toBe(identities[0]);
  });

  describe('the registry', () => {
    test('gives a schema one id, even to processes that register it at once, and gives it back whole', async () => {
      const { log, open } = await setUp();
      const schema = recordSchema({ name: `f${await log.identity()}`.replaceAll('-', ''), type: 'string' });
      const logs = [log, await open(), await open()];
      const ids = [await log.registry.register('a', schema)];
      for (const name of 'bcdefghi')
        ids.push(...(await Promise.all(logs.map(({ registry }) => registry.register(name, schema)))));
      expect(new Set(ids).size).toBe(1);
      expect(JSON.parse(await (await open()).registry.schema(ids[0]))).toEqual(JSON.parse(schema));
    });

    test('keeps apart schemas that differ only in a logical type', async () => {
      const { log, open } = await setUp();
      const ids = [
        await log.registry.register('b', amountSchema(2)),
        await log.registry.register('b', amountSchema(8)),
      ];
      const { registry } = await open();
      const schemas = await Promise.all(ids.map((id) => registry.schema(id)));
      expect(schemas.map((schema) => JSON.parse(schema).fields[0].type.scale)).toEqual([2, 8]);
    });

    test('halts at an id that it does not know', async () => {
      const { log } = await setUp();
      await expect(log.registry.schema(987_654)).rejects.toThrow(HaltError);
    });
  });
}
