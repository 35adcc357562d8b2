import { randomUUID } from 'node:crypto';
import { LotstreamError, UsageError, messageOf } from '../../packages/domain/errors/index.js';
import { splitGactMessages } from '../../packages/sources/pershing/index.js';
import { Outbox, type Pipeline } from '../../packages/streams/pipeline/index.js';
import { openMessages } from './messages.js';
import type { IngestSettings } from './settings.js';

/** Publishes GACT messages from a pipe as they come. */
export async function ingestStream(
  pipeline: Pipeline,
  settings: IngestSettings,
  input: AsyncIterable<Buffer>,
  onDeadLetter: (cause: string) => void,
): Promise<{ published: number; deadLetters: number }> {
  const put = await openMessages(pipeline, settings);
  // A name of its own: a pipe may stay open all day, and must neither fence a run nor be fenced by one.
  const writer = await pipeline.log.writer(
    { service: `pipe-${randomUUID()}`, partition: 0 },
    { timeoutMs: 15_000 },
  );
  const counts = { published: 0, deadLetters: 0 };
  try {
    for await (const messages of splitGactMessages(input)) {
      const [first] = messages;
      if (counts.published + counts.deadLetters === 0 && first?.text.startsWith('BOF ')) {
        throw new UsageError(
          'Standard input takes GACT messages, and this is a nightly file. Give its path instead.',
        );
      }
      const causes: string[] = [];
      await writer
        .transact(async (transaction) => {
          const outbox = new Outbox(transaction);
          for (const { line, text } of messages) {
            const cause = put(outbox, text, `standard input line ${line}`);
            if (cause) causes.push(cause);
          }
          await outbox.flush();
        })
        .catch((error: unknown) => {
          throw new LotstreamError(
            `${messageOf(error)} Send the messages again from line ${first?.line ?? 1}: those before it are published, and a repeat changes nothing.`,
          );
        });
      causes.forEach((cause) => onDeadLetter(cause));
      counts.published += messages.length - causes.length;
      counts.deadLetters += causes.length;
    }
  } finally {
    await writer.close();
  }
  return counts;
}
