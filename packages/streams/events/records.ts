import type { Form } from '../../sources/pershing/layouts.js';
import { CASH_FORMS } from '../../sources/pershing/movements/index.js';
import type { Infer } from '../avro/index.js';
import { LEDGER_ROWS } from './ingest.js';
import { pershingTopic } from './pershing.js';
import { STATEMENTS } from './statements.js';
import type { Topic } from './topic.js';

/** What every source's record has: a movement names it by file and line, and can be derived again from its text. */
export interface StoredRecord {
  readonly fileId: string;
  readonly line: number;
  readonly raw: string;
}

/** The sources, each with the topics of the records that its movements come from. */
export const RECORD_TOPICS = {
  pershing: CASH_FORMS.map(pershingTopic<Form>),
  statements: [STATEMENTS],
  tables: [LEDGER_ROWS],
} as const satisfies Record<string, readonly Topic<StoredRecord>[]>;

export type SourceName = keyof typeof RECORD_TOPICS;

export type SourceRecord = Infer<(typeof RECORD_TOPICS)[SourceName][number]['avro']>;

export const recordTopics = (): Topic<SourceRecord>[] => Object.values(RECORD_TOPICS).flat();
