import { describe } from 'vitest';
import { kafka, kafkaFlags } from '../support/kafka.js';
import { commandsOn } from '../support/on-both-logs.js';

describe.skipIf(!kafka)('on Kafka', () => commandsOn(() => [...kafkaFlags(), '--partitions', '2']));
