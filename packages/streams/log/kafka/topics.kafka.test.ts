import { describe, expect, test } from 'vitest';
import { setUp } from '../../../../test/support/kafka-operator.js';
import { kafka, openTestLog } from '../../../../test/support/kafka.js';
import { engine, topic } from '../../../../test/support/log.js';
import { checkpointTopic } from '../log.js';
import { settingsOf } from './topic-settings.js';

describe.skipIf(!kafka)('topics on Kafka', () => {
  test('are made with the retention asked for', async () => {
    const { log, admin, named } = await setUp();
    await log.ensureTopics([{ name: 'week', partitions: 1, retentionMs: 604_800_000 }]);
    const resources = ['b', 'week'].map((name) => ({
      type: 2,
      name: named(name),
      configNames: ['retention.ms'],
    }));
    const described = (await admin.describeConfigs({ resources })).resources;
    expect(described.map(({ configEntries }) => configEntries[0].configValue)).toEqual(['-1', '604800000']);
  });

  test('that exist are checked, with a warning for each unsafe setting', async () => {
    const { log, create, named } = await setUp();
    await create('risky', {
      'retention.bytes': '1000000',
      'cleanup.policy': 'compact,delete',
      'unclean.leader.election.enable': 'true',
      'max.message.bytes': '100000',
    });
    const warnings = await log.ensureTopics([topic('b'), topic('risky')]);
    expect(
      warnings.map((warning) => warning.split(', so ')[0].replace(`Topic ${named('risky')} has `, '')),
    ).toEqual([
      'retention.ms=604800000',
      'retention.bytes=1000000',
      'cleanup.policy=compact,delete',
      'unclean.leader.election.enable=true',
      'max.message.bytes=100000',
    ]);
  });

  test('cannot have more replicas than there are brokers', async () => {
    const log = await openTestLog({ replicationFactor: 9 });
    await expect(log.ensureTopics([topic('b')])).rejects.toThrow('INVALID_REPLICATION_FACTOR');
  });

  test("take the firm's own settings, and a refusal keeps the broker's explanation", async () => {
    const { open, admin, named } = await setUp({
      topicSettings: { 'segment.ms': 3_600_000, 'retention.bytes': null },
    });
    const configNames = ['retention.bytes', 'segment.ms'];
    const { resources } = await admin.describeConfigs({
      resources: [{ type: 2, name: named('b'), configNames }],
    });
    expect(resources[0].configEntries.filter(({ isDefault }) => !isDefault)).toMatchObject([
      { configName: 'segment.ms', configValue: '3600000' },
    ]);
    const wrong = await open({ topicSettings: { 'segment.bytes': 5 } });
    await expect(wrong.ensureTopics([topic('c')])).rejects.toThrow(
      /segment.bytes: Value must be at least.*topicSettings/,
    );
  });

  test('that hold checkpoints are compacted, and draw no warning for it', async () => {
    const { log, admin, named } = await setUp();
    await (await log.writer(engine)).transact(async (t) => t.checkpoint(1));
    const wanted = { type: 2, name: named('lotstream.checkpoints.engine'), configNames: ['cleanup.policy'] };
    const { resources } = await admin.describeConfigs({ resources: [wanted] });
    expect(resources[0].configEntries[0].configValue).toBe('compact');
    expect(await log.ensureTopics([checkpointTopic('engine', 1)])).toEqual([]);
  });

  test('go on taking writes when one of two or three replicas is away', () => {
    const least = (replicas) => settingsOf(topic('a'), replicas)['min.insync.replicas'];
    expect([1, 2, 3, 5].map(least)).toEqual(['1', '1', '2', '3']);
  });
});
