import { describe } from 'vitest';
import { kafka, openTestLog } from '../support/kafka.js';
import { laterRulesOn } from '../support/later-rules.js';

describe.skipIf(!kafka)('on Kafka', () => laterRulesOn(() => openTestLog()));
