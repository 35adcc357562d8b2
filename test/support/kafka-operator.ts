import { Kafka, logLevel } from 'kafkajs';
import { expect, onTestFinished } from 'vitest';
import { freshPrefix, kafka, openTestLog } from './kafka.js';
import { batchOf, eventually, topic } from './log.js';

export async function connected(client) {
  await client.connect();
  onTestFinished(() => client.disconnect());
  return client;
}

/** A log with topics a and b, and plain kafkajs to play the operator or another program. */
export async function setUp(options = {}) {
  const topicPrefix = freshPrefix();
  const open = (more) => openTestLog({ topicPrefix, ...options, ...more });
  const log = await open();
  await log.ensureTopics([topic('a', 4), topic('b')]);
  const plain = new Kafka({ brokers: kafka.brokers, logLevel: logLevel.NOTHING });
  const admin = await connected(plain.admin());
  const named = (name) => topicPrefix + name;
  const create = async (name, settings) => {
    const configEntries = Object.entries(settings).map(([name, value]) => ({ name, value }));
    await admin.createTopics({ waitForLeaders: false, topics: [{ topic: named(name), configEntries }] });
    await eventually(async () => expect(await log.partitions(name)).toBe(1));
  };
  const deleteUpTo = async (name, offset) => {
    await admin.fetchTopicOffsets(named(name)); // Without it kafkajs does not know the leader.
    await admin.deleteTopicRecords({
      topic: named(name),
      partitions: [{ partition: 0, offset: `${offset}` }],
    });
  };
  return { log, open, plain, admin, named, create, deleteUpTo };
}

/** A transaction that stays open until it is told to end. `add` returns when the record is in topic b. */
export async function begin(log, partition, options) {
  const writer = await log.writer({ service: 'open', partition }, options);
  let transaction, commit, abort;
  const done = writer.transact(
    (t) => new Promise((...ends) => ([transaction, commit, abort] = [t, ...ends])),
  );
  return {
    async add(value) {
      const { end } = await log.bounds('b', 0);
      await transaction.append('b', 0, batchOf(value));
      await eventually(async () => expect((await log.bounds('b', 0)).end).toBeGreaterThan(end));
    },
    commit: () => (commit(), done),
    // The next writer of that name returns only when the abort marker is written.
    abort: () => (abort(), done.catch(() => log.writer({ service: 'open', partition }))),
  };
}
