import { describe, expect, onTestFinished, test } from 'vitest';
import { Cluster } from '../../packages/streams/log/kafka/cluster.js';
import { Encoder, send } from '../../packages/streams/log/kafka/kafkajs.js';
import { POSTING } from '../support/cli.js';
import { kafka } from '../support/kafka.js';
import { count, hasKcat } from './kcat.js';
import { TRADES, audit, bigFile, cleanRun, newLog, tripwire } from './stage.js';

/** AlterClientQuotas, which kafkajs lacks. */
async function setQuota(clientId, bytesPerSecond) {
  const cluster = new Cluster(kafka.brokers, {}, 20_000);
  onTestFinished(() => cluster.close());
  const rate = Buffer.alloc(8);
  rate.writeDoubleBE(bytesPerSecond);
  const encode = () => {
    const entity = new Encoder().writeInt32(1).writeInt32(1).writeString('client-id').writeString(clientId);
    return entity
      .writeInt32(1)
      .writeString('producer_byte_rate')
      .writeBuffer(rate)
      .writeBoolean(false)
      .writeBoolean(false);
  };
  const request = { apiKey: 49, apiVersion: 0, apiName: 'AlterClientQuotas', encode };
  await cluster.ask({ doing: 'set a quota', route: cluster.controller }, (broker) => send(broker, request));
}

describe.skipIf(!hasKcat)("Kafka's limits", () => {
  test('a quota slows a file down, and nothing of it is sent twice', async () => {
    const [log, file] = [newLog(), bigFile()];
    const clientId = `${log.prefix}slow`;
    await setQuota(clientId, 102_400);
    const me = log.machine({ clientId });
    await me.ok('refresh');
    const { code, stderr } = await me.attempt(['ingest', file]);
    expect({ code, stderr }).toEqual({
      code: 0,
      stderr: expect.stringContaining('A quota of Kafka is slowing'),
    });
    expect(stderr).not.toContain('Trying again');
    expect(await count(log, 'pershing.ft90')).toEqual({ committed: 16_000, hidden: 0 });
  });

  test.for(['fx.differences', 'gl.entries'])(
    'output to %s that is too long for one transaction is finished after a kill between its parts',
    async (topic) => {
      const [log, file] = [newLog(), bigFile()];
      const settings = { splitAfterSeconds: 0, sessionTimeoutSeconds: 3 };
      const killed = await log
        .machine(settings)
        .attempt(['run', file, ...POSTING], tripwire(topic, 'after its commit'));
      expect(killed.signal).toBe('SIGKILL');
      const { committed } = await count(log, topic);
      expect(committed).toBeLessThan(TRADES / 2);
      await log.machine(settings).ok('run', ...POSTING);
      expect(await audit(log)).toEqual(await cleanRun(file));
    },
  );
});
