import { describe } from 'vitest';
import { freshPrefix, kafka } from '../support/kafka.js';
import { subscribersOn } from '../support/subscribers.js';

describe.skipIf(!kafka)('subscribers on Kafka', () => {
  subscribersOn(() => ({ ...kafka, topicPrefix: freshPrefix() }));
});
