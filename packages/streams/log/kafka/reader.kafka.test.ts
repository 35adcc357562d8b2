import { setTimeout as sleep } from 'node:timers/promises';
import { Partitioners } from 'kafkajs';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { begin, connected, setUp } from '../../../../test/support/kafka-operator.js';
import { kafka } from '../../../../test/support/kafka.js';
import { engine, eventually, follow, put, recordsOf, valuesOf } from '../../../../test/support/log.js';
import { HaltError } from '../../../domain/errors/index.js';

afterEach(() => vi.restoreAllMocks());

describe.skipIf(!kafka)('reading Kafka', () => {
  test('leaves out aborted transactions that overlap, from whatever offset it starts', async () => {
    const { log } = await setUp();
    const [outer, inner, kept] = [await begin(log, 0), await begin(log, 1), await begin(log, 2)];
    await outer.add('lost');
    await inner.add('lost');
    await kept.add('kept');
    await inner.add('lost');
    await inner.abort();
    await outer.add('lost');
    await outer.abort();
    await kept.commit();
    await put(await log.writer({ service: 'open', partition: 0 }), 'b', 'same producer');
    for (let from = 0; from < 8; from++) {
      expect(await valuesOf(log, 'b', 0, { from })).toEqual([
        ...(from <= 2 ? ['kept'] : []),
        'same producer',
      ]);
    }
  });

  test('up to the end waits for an open transaction, and so finds a commit that lies behind it', async () => {
    const { log } = await setUp();
    const slow = await begin(log, 0);
    await slow.add('slow');
    await put(await log.writer(engine), 'b', 'quick');
    const { end } = await log.bounds('b', 0);
    const reading = valuesOf(log, 'b', 0, { until: end });
    await slow.commit();
    expect(await reading).toEqual(['slow', 'quick']);
  });

  test('at the end, gets at once all that arrived while it was busy', async () => {
    const { log } = await setUp();
    const writer = await log.writer(engine);
    async function commit(value) {
      await put(writer, 'b', value);
      await valuesOf(log, 'b'); // Waits for the commit's marker.
    }
    await commit('1');
    const fetches = log.read('b', 0, { from: 0 });
    const next = async () => (await fetches.next()).value.records.map(({ value }) => String(value));
    expect(await next()).toEqual(['1']);
    for (const value of ['2', '3']) await commit(value);
    expect(await next()).toEqual(['2', '3']);
    await fetches.return();
  });

  test('halts where the start has been deleted', async () => {
    const { log, deleteUpTo } = await setUp();
    await put(await log.writer(engine), 'b', '1', '2', '3');
    await deleteUpTo('b', 2);
    const failure = await valuesOf(log, 'b', 0, { from: 1 }).catch((error) => error);
    expect(failure).toBeInstanceOf(HaltError);
    expect(failure.message).toMatch(
      /b partition 0 now starts at offset 2, and offset 1 is needed.*retention\.ms/,
    );
    expect(await valuesOf(log, 'b')).toEqual(['3']);
  });

  test.each(['gzip', 'snappy', 'lz4', 'zstd'])(
    'takes batches that the broker compressed with %s',
    async (codec) => {
      const { log, create } = await setUp();
      await create('packed', { 'compression.type': codec });
      const values = Array.from({ length: 3000 }, (_, i) => `${i ** 3} `.repeat(i % 40));
      const writer = await log.writer(engine);
      await put(writer, 'packed', 'x');
      await put(writer, 'packed', ...values);
      expect((await valuesOf(log, 'packed')).join()).toBe(['x', ...values].join());
    },
  );

  test("takes another program's records, with headers, old timestamps and tombstones", async () => {
    const { log, plain, named } = await setUp();
    const producer = await connected(plain.producer({ createPartitioner: Partitioners.DefaultPartitioner }));
    const messages = [
      { key: 'k', value: 'one', headers: { from: 'MQ' }, timestamp: '1000000000000' },
      { key: 'gone', value: null },
      { value: 'three', timestamp: `${Date.now()}` },
    ];
    await producer.send({ topic: named('b'), messages });
    const records = (await recordsOf(log, 'b')).map(({ offset, key, value }) => [offset, key, `${value}`]);
    expect(records).toEqual([
      [0, 'k', 'one'],
      [1, 'gone', ''],
      [2, null, 'three'],
    ]);
  });

  test('sets no timers while it waits', async () => {
    const { log, admin } = await setUp();
    await admin.disconnect();
    await put(await log.writer(engine), 'b', '1');
    const reader = follow(log, 'b');
    await eventually(() => expect(reader.values).toEqual(['1']));
    const timers = vi.spyOn(globalThis, 'setTimeout');
    await sleep(300);
    expect(timers.mock.calls.length).toBeLessThan(10);
  });
});
