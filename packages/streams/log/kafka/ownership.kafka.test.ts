import { afterEach, describe, expect, test, vi } from 'vitest';
import { setUp } from '../../../../test/support/kafka-operator.js';
import { kafka } from '../../../../test/support/kafka.js';
import { eventually, owner } from '../../../../test/support/log.js';
import { ConnectionLost } from './errors.js';
import { Broker } from './kafkajs.js';

afterEach(() => vi.restoreAllMocks());

describe.skipIf(!kafka)('a group on Kafka', () => {
  test('shares the partitions without disturbing the work that stays', async () => {
    const { log, open } = await setUp();
    const first = owner(log);
    await eventually(() => expect(first.held()).toEqual([0, 1, 2, 3]));
    const second = owner(await open());
    await eventually(() =>
      expect([first.held(), second.held()]).toEqual([
        [0, 1],
        [2, 3],
      ]),
    );
    await second.leave();
    await eventually(() => expect(first.held()).toEqual([0, 1, 2, 3]));
    expect(first.started).toEqual([0, 1, 2, 3, 2, 3]);
  });

  test('takes the partitions from a process that has gone silent, which stops its work and joins again', async () => {
    const { log, open } = await setUp({ sessionTimeoutMs: 1500 });
    const silent = owner(log);
    await eventually(() => expect(silent.held()).toEqual([0, 1, 2, 3]));
    const heartbeats = vi
      .spyOn(Broker.prototype, 'heartbeat')
      .mockRejectedValue(new ConnectionLost('cut off'));
    const joins = vi.spyOn(Broker.prototype, 'joinGroup').mockRejectedValue(new ConnectionLost('cut off'));
    const other = await open();
    await eventually(async () =>
      expect([silent.held(), await other.isServed('engine')]).toEqual([[], false]),
    );
    heartbeats.mockRestore();
    joins.mockRestore();
    await eventually(() => expect(silent.held()).toEqual([0, 1, 2, 3]));
  });

  test('that cannot be joined is an error', async () => {
    const { log } = await setUp({ sessionTimeoutMs: 100 });
    await expect(log.own('engine', 'a', async () => {}, new AbortController().signal)).rejects.toThrow(
      'INVALID_SESSION_TIMEOUT',
    );
  });
});
