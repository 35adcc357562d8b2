import { describe, expect, test } from 'vitest';
import { setUp } from '../../../../test/support/kafka-operator.js';
import { kafka, openTestLog } from '../../../../test/support/kafka.js';
import { topic } from '../../../../test/support/log.js';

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
});
