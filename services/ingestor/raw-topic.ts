import { RAW_GACT } from '../../packages/streams/events/index.js';
import { Outbox, type Service, resume } from '../../packages/streams/pipeline/index.js';
import type { IngestSettings } from './settings.js';

const NAME = 'ingestor';

/** Publishes the messages that an MQ bridge puts on the raw topic. It keeps no store: the checkpoint is all its state. */
export function rawTopicIngestor(settings: IngestSettings): Service {
  return {
    name: NAME,
    input: RAW_GACT,
    async work(pipeline, partition, { signal, until, timeoutMs, onReady }) {
      const { log, logger } = pipeline;
      const name = { service: NAME, partition };
      const put = await (await import('./messages.js')).openMessages(pipeline, settings);
      const writer = await log.writer(name, { timeoutMs });
      try {
        const { next: from } = await resume(pipeline, writer, name, RAW_GACT);
        onReady?.();
        for await (const { records, next } of log.read(RAW_GACT, partition, { from, until, signal })) {
          await writer.transact(async (transaction) => {
            const outbox = new Outbox(transaction);
            for (const { offset, value } of records) {
              const cause = put(outbox, value, `${RAW_GACT} partition ${partition} offset ${offset}`);
              if (cause) logger.warn(name, `Dead letter: ${cause}`);
            }
            await outbox.flush();
            transaction.checkpoint(next, records.at(-1));
          });
        }
      } finally {
        await writer.close();
      }
    },
  };
}
