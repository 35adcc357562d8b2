import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, inject, onTestFinished } from 'vitest';
import { freePorts, startLocalKafka, stopLocalKafka } from '../../packages/local-kafka/index.js';
import { openKafkaLog } from '../../packages/streams/log/kafka/index.js';

/** `{ brokers, registry }` of the tests' Kafka, or undefined where it cannot run: use `describe.skipIf(!kafka)`. */
export const kafka = inject('kafka');

/** Tests share the broker, and a prefix gives each a log of its own. */
export const freshPrefix = () => `t${randomBytes(5).toString('hex')}.`;

export const kafkaFlags = (topicPrefix = freshPrefix(), { brokers, registry } = kafka) => [
  ...['--brokers', brokers.join()],
  ...['--registry', registry],
  ...['--topic-prefix', topicPrefix],
];

/** A log that is closed when the current test ends: a new one on the shared Kafka, unless `options` say otherwise. */
export async function openTestLog(options = {}) {
  const log = await openKafkaLog({ ...kafka, topicPrefix: freshPrefix(), ...options });
  onTestFinished(() => log.close());
  return log;
}

/**
 * A Kafka for the enclosing `describe` alone, whose servers it may kill. Once the tests run, the result holds
 * what `startLocalKafka` was given and what it returned.
 */
export function ownKafka({ nodes = 1, secure = false } = {}) {
  const own = { nodes };
  beforeAll(async () => {
    own.dir = mkdtempSync(join(tmpdir(), 'lotstream kafka '));
    Object.assign(own, { port: await freePorts(nodes), registryPort: await freePorts() });
    Object.assign(own, await startLocalKafka({ ...own, secure }));
  });
  afterAll(async () => {
    await stopLocalKafka(own);
    rmSync(own.dir, { recursive: true, force: true });
  });
  return own;
}
