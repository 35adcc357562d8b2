import { describe } from 'vitest';
import { consoleAloneOn } from '../support/console-alone.js';
import { kafka, kafkaFlags } from '../support/kafka.js';

describe.skipIf(!kafka)('on Kafka', () => consoleAloneOn(() => [...kafkaFlags(), '--partitions', '2']));
