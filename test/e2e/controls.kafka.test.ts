import { describe } from 'vitest';
import { controlCasesOn } from '../support/control-cases.js';
import { kafka, kafkaFlags } from '../support/kafka.js';

describe.skipIf(!kafka)('on Kafka', () => controlCasesOn(() => [...kafkaFlags(), '--partitions', '2']));
