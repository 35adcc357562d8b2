import { randomBytes } from 'node:crypto';
import { inject } from 'vitest';

/** `{ brokers, registry }` of the tests' Kafka, or undefined where it cannot run: use `describe.skipIf(!kafka)`. */
export const kafka = inject('kafka');

/** Tests share the broker, and a prefix gives each a log of its own. */
export const freshPrefix = () => `t${randomBytes(5).toString('hex')}.`;

export const kafkaFlags = (topicPrefix = freshPrefix(), { brokers, registry } = kafka) => [
  ...['--brokers', brokers.join()],
  ...['--registry', registry],
  ...['--topic-prefix', topicPrefix],
];
