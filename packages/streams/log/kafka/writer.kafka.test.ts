import { afterEach, describe, expect, test, vi } from 'vitest';
import { count, hasKcat } from '../../../../test/faults/kcat.js';
import { begin, connected, setUp } from '../../../../test/support/kafka-operator.js';
import { kafka } from '../../../../test/support/kafka.js';
import { batchOf, engine, eventually, owner, put, topic, valuesOf } from '../../../../test/support/log.js';
import { HaltError } from '../../../domain/errors/index.js';
import { pack } from '../batch.js';
import { FencedError, UnavailableError } from '../log.js';
import { Checkpoints } from './checkpoints.js';
import { ConnectionLost } from './errors.js';
import { Broker, Encoder, produceResponse } from './kafkajs.js';

/** The real broker does what is asked, but its next answer does not reach us. */
function loseNextAnswer(object, method) {
  const real = object[method];
  return vi.spyOn(object, method).mockImplementationOnce(async function (...args) {
    await real.apply(this, args);
    throw new ConnectionLost('the answer was lost');
  });
}

afterEach(() => vi.restoreAllMocks());

describe.skipIf(!kafka)('writing Kafka', () => {
  test("gives records that another program's consumer reads", async () => {
    const { log, plain, named } = await setUp();
    const records = [
      { key: 'ż', value: Buffer.from('one') },
      { key: null, value: Buffer.alloc(0) },
    ];
    await (await log.writer(engine)).transact((t) => t.append('b', 0, pack(records)));
    const consumer = await connected(plain.consumer({ groupId: named('reader'), maxWaitTimeInMs: 100 }));
    await consumer.subscribe({ topic: named('b'), fromBeginning: true });
    const seen = [];
    await consumer.run({
      eachMessage: async ({ message }) => seen.push([message.key && `${message.key}`, `${message.value}`]),
    });
    await eventually(() =>
      expect(seen).toEqual([
        ['ż', 'one'],
        [null, ''],
      ]),
    );
  });

  test('stores a batch once that had to be sent twice', async () => {
    const { log } = await setUp();
    const writer = await log.writer(engine);
    await put(writer, 'b', '1');
    const answers = loseNextAnswer(produceResponse, 'parse');
    await put(writer, 'b', '2', '3');
    expect(answers).toHaveBeenCalledTimes(2);
    await put(writer, 'b', '4');
    expect(await valuesOf(log, 'b')).toEqual(['1', '2', '3', '4']);
  });

  test('commits nothing after a send has failed, and says that a record is too large', async () => {
    const { log } = await setUp();
    const writer = await log.writer(engine);
    await writer.transact(async (t) => t.checkpoint(1));
    // These appends return before anything is sent, so it falls to the commit to notice.
    const failure = await writer
      .transact(async (t) => {
        await t.append('a', 0, batchOf('lost'));
        await t.append('b', 0, batchOf('lost', Buffer.alloc(2_000_000)));
        t.checkpoint(2);
      })
      .catch((error) => error);
    expect([await valuesOf(log, 'a'), await valuesOf(log, 'b'), await log.checkpoint(engine)]).toEqual([
      [],
      [],
      1,
    ]);
    expect(failure.message).toMatch(/b partition 0: a record is too large.*max\.message\.bytes/);
    expect(failure).not.toBeInstanceOf(UnavailableError);
  });

  test('never asks twice for a commit, and a new writer learns how it ended', async () => {
    const { log } = await setUp();
    const writer = await log.writer(engine);
    const commits = loseNextAnswer(Broker.prototype, 'endTxn');
    await expect(writer.transact(async (t) => t.checkpoint(5))).rejects.toThrow(UnavailableError);
    await expect(writer.transact(async (t) => t.checkpoint(6))).rejects.toThrow('spent');
    expect(commits).toHaveBeenCalledTimes(1);
    await log.writer(engine);
    expect(await log.checkpoint(engine)).toBe(5);
  });

  test('loses a transaction that outlasts its timeout, which frees the readers', async () => {
    const { log } = await setUp();
    const stuck = await begin(log, 0, { timeoutMs: 3000 });
    await stuck.add('lost');
    expect(await valuesOf(log, 'b')).toEqual([]);
    await expect(stuck.commit()).rejects.toThrow(FencedError);
  });

  test('stops once a topic of its log has been deleted, and never makes that anew', async () => {
    const { log, open, admin, named } = await setUp();
    const writer = await log.writer(engine);
    await put(writer, 'a', '1');
    const hasty = await open({ patienceMs: 100 });
    expect(await valuesOf(hasty, 'b')).toEqual([]);
    await admin.deleteTopics({ topics: [named('b')] });
    await eventually(async () => expect(await log.partitions('b')).toBe(0));
    await eventually(() => expect(hasty.bounds('b', 0)).rejects.toThrow(/topic has been deleted/));
    const deleted = `The topic ${named('b')} has been deleted.`;
    await expect(put(writer, 'a', '2')).rejects.toThrow(deleted);
    await expect((await open()).writer(engine)).rejects.toThrow(deleted);
    await expect((await open()).ensureTopics([topic('b')])).rejects.toThrow(deleted);
    expect([await valuesOf(log, 'a'), await log.partitions('b')]).toEqual([['1'], 0]);
  });

  test.each(['gzip', 'snappy'])('compresses with %s when asked to', async (compression) => {
    const { log, open, named } = await setUp();
    const values = Array.from({ length: 3000 }, (_, i) => `${i} `.repeat(40));
    const sent = vi.spyOn(Encoder.prototype, 'writeBytes');
    await put(await (await open({ compression })).writer(engine), 'b', ...values);
    expect(sent.mock.calls.reduce((sum, [bytes]) => sum + bytes.length, 0)).toBeLessThan(
      values.join().length / 5,
    );
    expect((await valuesOf(log, 'b')).join()).toBe(values.join());
    if (hasKcat)
      expect(await count({ ...kafka, prefix: named('') }, 'b')).toEqual({ committed: 3000, hidden: 0 });
  });
});

describe.skipIf(!kafka)('a checkpoint on Kafka', () => {
  test('is found behind many that were aborted, and halts if it has been deleted', async () => {
    // Kafka deletes no records from a compacted topic, but the first release did not have this one compacted.
    const { log, deleteUpTo } = await setUp({ topicSettings: { 'cleanup.policy': 'delete' } });
    await (await log.writer(engine)).transact(async (t) => t.checkpoint(42));
    const { append } = Checkpoints.prototype;
    vi.spyOn(Checkpoints.prototype, 'append').mockImplementation(async function (transaction, ...rest) {
      await append.call(this, transaction, ...rest);
      await transaction.waitForSends();
      throw new Error('crash');
    });
    for (let i = 0; i < 10; i++) {
      await expect((await log.writer(engine)).transact(async (t) => t.checkpoint(99))).rejects.toThrow(
        'crash',
      );
    }
    expect((await log.bounds('lotstream.checkpoints.engine', 0)).end).toBeGreaterThan(20);
    expect(await log.checkpoint(engine)).toBe(42);
    await deleteUpTo('lotstream.checkpoints.engine', 2);
    await expect(log.checkpoint(engine)).rejects.toThrow(HaltError);
  });

  test("shows in the group's offsets, and outlives them", async () => {
    const { log, admin, named } = await setUp();
    const groupId = named('lotstream.engine');
    const member = owner(log, 'engine', 'b');
    await eventually(() => expect(member.held()).toEqual([0]));
    await (await log.writer(engine)).transact(async (t) => t.checkpoint(42));
    await member.leave();
    expect(await admin.fetchOffsets({ groupId })).toMatchObject([
      { topic: named('b'), partitions: [{ offset: '42' }] },
    ]);
    await admin.deleteGroups([groupId]);
    expect(await log.checkpoint(engine)).toBe(42);
  });
});
