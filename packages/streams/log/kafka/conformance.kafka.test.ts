import { describe } from 'vitest';
import { freshPrefix, kafka } from '../../../../test/support/kafka.js';
import { describeLog } from '../../../../test/support/log-conformance.js';
import { openKafkaLog } from './index.js';

describe.skipIf(!kafka)('on Kafka', () => {
  describeLog(() => {
    const topicPrefix = freshPrefix();
    return () => openKafkaLog({ ...kafka, topicPrefix });
  });
});
