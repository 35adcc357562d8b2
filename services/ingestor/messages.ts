import { hash } from 'node:crypto';
import { localDate } from '../../packages/domain/calendar/index.js';
import { InputError } from '../../packages/domain/errors/index.js';
import { type Form, decodeGactMessage } from '../../packages/sources/pershing/index.js';
import { fromGactMessage } from '../../packages/sources/pershing/movements/index.js';
import { DEAD_LETTERS, MOVEMENTS } from '../../packages/streams/events/index.js';
import { pershingEvent, pershingTopic } from '../../packages/streams/events/pershing.js';
import type { Outbox, Pipeline } from '../../packages/streams/pipeline/index.js';
import { type IngestSettings, originOf } from './settings.js';

const DEAD_LETTER_BYTES = 64 * 1024;

/** Returns the cause if the message went to the dead-letter topic. */
export type PutMessage = (outbox: Outbox, content: Buffer | string, origin: string) => string | undefined;

const idOf = (content: Buffer | string) => hash('sha256', content).slice(0, 32);

/** Prepares to publish lone GACT messages. A bad one goes to the dead-letter topic, and holds up no other. */
export async function openMessages(pipeline: Pipeline, settings: IngestSettings): Promise<PutMessage> {
  const records = await pipeline.channel(pershingTopic<Form>('GACT'));
  const movements = await pipeline.channel(MOVEMENTS);
  const deadLetters = await pipeline.channel(DEAD_LETTERS);

  return (outbox, content, origin) => {
    try {
      const message = { ...decodeGactMessage(content, { file: origin }), line: 1 };
      const fileId = idOf(message.raw);
      const movement = fromGactMessage(message, originOf(pipeline, settings, fileId, origin), true);
      const facts = {
        fileId,
        dataDate: message.fields.messageDate ?? localDate(pipeline.now()),
        delivery: null,
      };
      outbox.put(records, message.key, pershingEvent(message, facts));
      if (movement) outbox.put(movements, movement.account, movement);
      return undefined;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const [fileId, cause] = [idOf(content), error.message];
      const base64 = Buffer.from(content).toString('base64', 0, DEAD_LETTER_BYTES);
      outbox.put(deadLetters, fileId, { fileId, origin, cause, base64, at: pipeline.now().toISOString() });
      outbox.put(movements, fileId, { type: 'unreadable', fileId, cause });
      return cause;
    }
  };
}
