import { Kafka, logLevel } from 'kafkajs';
import { describe, expect, test } from 'vitest';
import { freshPrefix, kafka, openTestLog, ownKafka } from '../../../../test/support/kafka.js';
import {
  amountSchema,
  batchOf,
  eventually,
  follow,
  owner,
  put,
  topic,
  valuesOf,
} from '../../../../test/support/log.js';
import { killLocalServer, restartLocalServer } from '../../../local-kafka/index.js';
import { UnavailableError } from '../log.js';

const engine = { service: 'engine', partition: 0 };

/** As a service does it: after any fault, a new writer goes on from the checkpoint. */
async function copyNumbers(log, rounds, midway) {
  for (;;) {
    try {
      const writer = await log.writer(engine);
      for (let round = await log.checkpoint(engine); round < rounds; round++) {
        await writer.transact(async (t) => {
          for (const partition of [0, 1, 2]) await t.append('a', partition, batchOf(`${round}a`));
          await midway(round);
          for (const partition of [0, 1, 2]) await t.append('a', partition, batchOf(`${round}b`));
          t.checkpoint(round + 1);
        });
      }
      return;
    } catch (error) {
      if (!(error instanceof UnavailableError)) throw error;
    }
  }
}

describe.skipIf(!kafka)('three brokers', () => {
  const own = ownKafka({ nodes: 3 });
  const open = (options) => openTestLog({ brokers: own.brokers, registry: own.registry, ...options });

  test('hold three copies of a topic, and warn of one with fewer', async () => {
    const topicPrefix = freshPrefix();
    await (await open({ topicPrefix, replicationFactor: 1 })).ensureTopics([topic('thin')]);
    const log = await open({ topicPrefix });
    await log.ensureTopics([topic('a')]);
    const admin = new Kafka({ brokers: own.brokers, logLevel: logLevel.NOTHING }).admin();
    const configEntries = Object.entries({ 'min.insync.replicas': '1', 'retention.ms': '-1' }).map(
      ([name, value]) => ({ name, value }),
    );
    const topics = [{ topic: `${topicPrefix}hasty`, replicationFactor: 3, configEntries }];
    await admin.createTopics({ waitForLeaders: false, topics }).finally(() => admin.disconnect());
    await eventually(async () => expect(await log.partitions('hasty')).toBe(1));
    expect(await log.ensureTopics([topic('a'), topic('thin'), topic('hasty')])).toEqual([
      expect.stringContaining('thin has a replication factor of 1'),
      expect.stringContaining('hasty has min.insync.replicas=1'),
    ]);
  });

  test('lose and double nothing when a leader is killed in a transaction', async () => {
    const log = await open({ patienceMs: 60_000 });
    await log.ensureTopics([topic('a', 3)]); // Each broker leads one partition.
    const readers = [0, 1, 2].map((partition) => follow(log, 'a', partition));
    await copyNumbers(log, 30, (round) => round === 10 && killLocalServer({ ...own, server: 1 }));
    const expected = Array.from({ length: 30 }, (_, round) => [`${round}a`, `${round}b`]).flat();
    await eventually(() =>
      expect(readers.map(({ values }) => values)).toEqual([expected, expected, expected]),
    );
  });
});

describe.skipIf(!kafka)('a broker and a registry', () => {
  const own = ownKafka();
  const open = (options) => openTestLog({ brokers: own.brokers, registry: own.registry, ...options });

  test('that die and come back are ridden out by a reader and an owner, and by a new writer', async () => {
    const topicPrefix = freshPrefix();
    const warnings = [];
    const logger = { warn: (message) => warnings.push(message) };
    const log = await open({ topicPrefix, logger, patienceMs: 120_000, sessionTimeoutMs: 2000 });
    await log.ensureTopics([topic('a')]);
    const [reader, member] = [follow(log, 'a'), owner(log)];
    await put(await log.writer(engine), 'a', 'before');
    await eventually(() => expect(member.held()).toEqual([0]));
    const hasty = await open({ topicPrefix, patienceMs: 100 });

    await Promise.all([1, 'registry'].map((server) => killLocalServer({ ...own, server })));
    await expect(hasty.registry.schema(1)).rejects.toThrow(UnavailableError);
    const registering = log.registry.register('a', amountSchema(2));
    await expect(hasty.writer(engine)).rejects.toThrow(UnavailableError);
    await eventually(() => expect(member.held()).toEqual([]));
    for (const server of [1, 'registry']) await restartLocalServer({ ...own, server });

    await eventually(async () => put(await log.writer(engine), 'a', 'after'));
    await eventually(() =>
      expect([reader.values.slice(0, 2), member.held()]).toEqual([['before', 'after'], [0]]),
    );
    await eventually(async () => expect(await valuesOf(hasty, 'a')).toEqual(reader.values));
    expect(await hasty.registry.schema(await registering)).toBe(amountSchema(2));
    expect(warnings[0]).toContain('Work is paused until Kafka is back');
  });
});
