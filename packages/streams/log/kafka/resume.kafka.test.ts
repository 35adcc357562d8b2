import { afterEach, describe, expect, test, vi } from 'vitest';
import { begin, setUp } from '../../../../test/support/kafka-operator.js';
import { kafka } from '../../../../test/support/kafka.js';
import {
  batchOf,
  engine,
  eventually,
  owner,
  publisher,
  put,
  recordsOf,
  valuesOf,
} from '../../../../test/support/log.js';
import { HaltError } from '../../../domain/errors/index.js';
import { UnavailableError } from '../log.js';
import { Cluster } from './cluster.js';
import { Reader } from './reader.js';

afterEach(() => vi.restoreAllMocks());

/** ListOffsets answers for these topics as a deposed leader would. */
function giveEarlyEnd(topic, end) {
  const { bounds } = Reader.prototype;
  vi.spyOn(Reader.prototype, 'bounds').mockImplementation(async function (place) {
    return place.topic.endsWith(topic) ? { start: 0, end } : bounds.call(this, place);
  });
}

/** A service that copies topic b to a, a record a transaction. */
async function copy(log) {
  const writer = await log.writer(engine);
  const { next } = await writer.resume('b');
  for (const record of await recordsOf(log, 'b', 0, { from: next })) {
    await writer.transact(async (t) => {
      await t.append('a', 0, batchOf(record.value));
      t.checkpoint(record.offset + 1, record);
    });
  }
}

describe.skipIf(!kafka)('a service that resumes on Kafka', () => {
  test('commits nothing on a checkpoint that was read out of date, and then finds the true one', async () => {
    const { log, open } = await setUp();
    const input = await log.writer(publisher);
    await put(input, 'b', '1');
    await copy(log);
    await log.checkpoint(engine); // Waits for the marker.
    const { end } = await log.bounds('lotstream.checkpoints.engine', 0);
    await put(input, 'b', '2');
    await copy(log);
    await put(input, 'b', '3');

    giveEarlyEnd('checkpoints.engine', end);
    const successor = await open();
    await expect(copy(successor)).rejects.toThrow(/out-of-date end of \S+checkpoints.engine partition 0/);
    await copy(successor);
    expect(await valuesOf(log, 'a')).toEqual(['1', '2', '3']);
  });

  test('halts if the record before its checkpoint is another one', async () => {
    const { log } = await setUp();
    await put(await log.writer(publisher), 'b', '1');
    const writer = await log.writer(engine);
    await writer.resume('b');
    await writer.transact(async (t) => t.checkpoint(1, { offset: 0, value: Buffer.from('what was there') }));
    await expect(copy(log)).rejects.toThrow(/Offset 0 of \S+b partition 0 is not the record that was read/);
  });

  test('halts if its output is shorter than it left it', async () => {
    const { log, open } = await setUp();
    await put(await log.writer(publisher), 'b', '1', '2', '3');
    await copy(log);
    const hasty = await open({ patienceMs: 2000 });
    giveEarlyEnd('.a', 2);
    await expect(copy(hasty)).rejects.toThrow(/a partition 0 ends at offset 2, but had reached offset \d/);
  });

  test('takes up partitions that are added to its input', async () => {
    const { log, admin, named } = await setUp();
    const member = owner(log, 'engine', 'b');
    await eventually(() => expect(member.held()).toEqual([0]));
    await admin.createPartitions({ topicPartitions: [{ topic: named('b'), count: 3 }] });
    await eventually(() => expect(member.held()).toEqual([0, 1, 2]));
    expect(member.started.filter((partition) => partition === 0)).toEqual([0]);
  });
});

describe.skipIf(!kafka)('output that takes too long for one transaction', () => {
  const part = (n, length = 2000) => Array.from({ length }, (_, i) => `${n}.${i}`);
  const whole = [1, 2, 3].flatMap((n) => part(n));

  /** Leaves parts 1 and 2 committed, and the checkpoint where it was. */
  async function interrupted() {
    const { log, open } = await setUp({ splitAfterMs: 0 });
    await put(await log.writer(publisher), 'b', 'x', 'y');
    const writer = await log.writer(engine);
    await writer.resume('b');
    const crash = writer.transact(async (t) => {
      for (const n of [1, 2, 3]) await t.append('a', 0, batchOf(...part(n)));
      throw new Error('crash');
    });
    await expect(crash).rejects.toThrow('crash');
    expect([(await valuesOf(log, 'a')).length, await log.checkpoint(engine)]).toEqual([4000, 0]);
    const resumed = async () => {
      const successor = await (await open({ splitAfterMs: 60_000 })).writer(engine);
      return Object.assign(successor, { found: await successor.resume('b') });
    };
    return { log, resumed };
  }

  test('is committed in parts, which successors leave out however they batch it', async () => {
    const { log, resumed } = await interrupted();
    for (const [next, values] of [whole.slice(0, 2500), whole.slice(2500)].entries()) {
      const writer = await resumed();
      expect(writer.found).toEqual({ next, isMidway: true });
      await writer.transact(async (t) => {
        await t.append('a', 0, batchOf(...values));
        t.checkpoint(next + 1);
      });
    }
    expect((await valuesOf(log, 'a')).join()).toBe(whole.join());
    expect((await resumed()).found).toEqual({ next: 2, isMidway: false });
  });

  test('halts a successor that would have written something else', async () => {
    const { resumed } = await interrupted();
    await expect(put(await resumed(), 'a', ...whole.with(17, '9.17'))).rejects.toThrow(HaltError);
  });
});

describe.skipIf(!kafka)('an end on Kafka', () => {
  test('that a publisher has relied on must still hold when it writes', async () => {
    const { log } = await setUp();
    const writer = await log.writer(publisher);
    await put(writer, 'b', 'unseen');
    const relying = writer.transact(async (t) => {
      t.expectEnd('b', 0, 0);
      await t.append('b', 0, batchOf('again'));
    });
    await expect(relying).rejects.toThrow(UnavailableError);
    expect(await valuesOf(log, 'b')).toEqual(['unseen']);
  });

  test('is not taken from a broker of another leader epoch, and nor are records', async () => {
    const { open } = await setUp();
    const hasty = await open({ patienceMs: 1000 });
    vi.spyOn(Cluster.prototype, 'leaderEpoch').mockReturnValue(7);
    await expect(hasty.bounds('b', 0)).rejects.toThrow('UNKNOWN_LEADER_EPOCH');
    await expect(hasty.read('b', 0, { from: 0 }).next()).rejects.toThrow('UNKNOWN_LEADER_EPOCH');
  });

  test('is stable only before an open transaction', async () => {
    const { log } = await setUp();
    await (await begin(log, 0)).add('half');
    expect([await log.stableEnd('b', 0), (await log.bounds('b', 0)).end]).toEqual([0, 1]);
  });
});
