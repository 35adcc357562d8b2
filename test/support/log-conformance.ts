import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { HaltError, LotstreamError } from '../../packages/errors/index.js';
import { pack } from '../../packages/log/batch.js';
import { FencedError, UnavailableError } from '../../packages/log/log.js';

export const batchOf = (...values) => pack(values.map((value) => ({ key: null, value: Buffer.from(value) })));

export const topic = (name, partitions = 1) => ({ name, partitions, retentionMs: null });

export const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 20 });

export async function recordsOf(log, name, partition = 0, range = {}) {
  const { start, end } = await log.bounds(name, partition);
  const fetches = await collect(log.read(name, partition, { from: start, until: end, ...range }));
  return fetches.flatMap(({ records }) => records);
}

export const valuesOf = async (...where) => (await recordsOf(...where)).map(({ value }) => String(value));

async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

export const put = (writer, name, ...values) => writer.transact((t) => t.append(name, 0, batchOf(...values)));

/** More than a writer holds back: once these appends have returned, the transaction's start is in the log. */
export async function appendPlenty(transaction, name, partition = 0) {
  for (let i = 0; i < 48; i++) await transaction.append(name, partition, batchOf(Buffer.alloc(200_000, 'x')));
}

/** Reads on in the background until the test ends. */
export function follow(log, name, partition = 0, from = 0) {
  const stop = new AbortController();
  const values = [];
  const done = (async () => {
    for await (const { records } of log.read(name, partition, { from, signal: stop.signal })) {
      for (const { value } of records) values.push(String(value));
    }
  })();
  done.catch(() => {});
  onTestFinished(() => stop.abort());
  return { values, done, stop: () => (stop.abort(), done) };
}

/** A process inside `own`, whose work only notes which partitions it has. */
export function owner(log, service = 'engine', name = 'a') {
  const stop = new AbortController();
  const held = new Set();
  const started = [];
  const work = async (partition, signal) => {
    started.push(partition);
    held.add(partition);
    await aborted(signal);
    held.delete(partition);
  };
  const done = log.own(service, name, work, stop.signal);
  const leave = () => (stop.abort(), done);
  onTestFinished(leave);
  return { held: () => [...held].sort(), started, leave };
}

export const aborted = (signal) =>
  new Promise((resolve) => (signal.aborted ? resolve() : signal.addEventListener('abort', resolve)));

const recordSchema = (...fields) =>
  JSON.stringify({ type: 'record', name: 'Entry', namespace: 'test', fields });
export const amountSchema = (scale) =>
  recordSchema({ name: 'amount', type: { type: 'bytes', logicalType: 'decimal', precision: 28, scale } });

const engine = { service: 'engine', partition: 0 };
const publisher = { service: 'publisher', partition: 0 };

/** What log.ts promises. `newPlace()` gives a function that opens one and the same new log, as a process would. */
export function describeLog(newPlace) {
  async function setUp() {
    const place = newPlace();
    const open = async () => {
      const log = await place();
      onTestFinished(() => log.close());
      return log;
    };
    const log = await open();
    expect(await log.ensureTopics([topic('a', 2), topic('b')])).toEqual([]);
    return { log, open };
  }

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
      const ids = await Promise.all(logs.map(({ registry }) => registry.register('a', schema)));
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
