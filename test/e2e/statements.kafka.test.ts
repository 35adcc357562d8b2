import { describe } from 'vitest';
import { kafka, kafkaFlags } from '../support/kafka.js';
import { statementsOn } from '../support/statements-on-both-logs.js';

describe.skipIf(!kafka)('on Kafka', () => statementsOn(() => [...kafkaFlags(), '--partitions', '2']));
