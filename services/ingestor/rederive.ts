import { listFiles } from '../../packages/books/queries/index.js';
import { InputError, UsageError } from '../../packages/domain/errors/index.js';
import type { Assumptions } from '../../packages/domain/movements/index.js';
import {
  type EngineInput,
  type FileEvent,
  MOVEMENTS,
  type Topic,
} from '../../packages/streams/events/index.js';
import type { StoredRecord } from '../../packages/streams/events/records.js';
import { type Outbox, type Pipeline, indexes, readFetches } from '../../packages/streams/pipeline/index.js';
import { type EndFacts, fileEnd, isCounted, messageName } from './job.js';
import { type IngestSettings, originOf } from './settings.js';
import { type Deriver, type Rederivation, allReaders } from './sources/index.js';

export interface RederiveOptions {
  /** The assumptions to read a file or lone message under, where they are not those of the settings. */
  readonly assumptionsOf?: (fileId: string) => Assumptions;
  /** Follows the last movement on every partition, and has the engine swap them for the earlier ones. */
  readonly closingMark?: EngineInput;
}

export interface Rederived {
  records: number;
  movements: number;
}

/**
 * Derives every movement again from the raw text on the record topics, under today's layouts and settings, and
 * has the engine swap them for the earlier ones. It is one transaction, and it holds no run request.
 */
export async function rederive(
  pipeline: Pipeline,
  settings: IngestSettings,
  options: RederiveOptions = {},
): Promise<Rederived> {
  // A schema is registered at first use, and on the embedded log that would wait for our own open transaction.
  await pipeline.channel(MOVEMENTS);
  try {
    return await pipeline.publish((outbox) => rederiveInto(outbox, pipeline, settings, options), Infinity);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new UsageError(`${error.message}. Nothing was derived again.`);
  }
}

/** The same, within a transaction of the publisher that the caller has begun. */
export async function rederiveInto(
  outbox: Outbox,
  pipeline: Pipeline,
  settings: IngestSettings,
  { assumptionsOf, closingMark = { type: 'rebuild' } }: RederiveOptions,
): Promise<Rederived> {
  const channel = await pipeline.channel(MOVEMENTS);
  const files = await listFiles(pipeline);
  const counts = { records: 0, movements: 0 };
  const endOf = (fileId: string, name: string, facts: EndFacts) => ({
    ...fileEnd(fileId, name, facts),
    isRederived: true,
  });

  async function reread<T extends StoredRecord>(
    topic: Topic<T>,
    deriverFor: (first: T, file: FileEvent | undefined) => Deriver<T> | undefined,
  ): Promise<void> {
    for (const partition of indexes(await pipeline.log.partitions(topic.name))) {
      const open = new Map<string, { deriver: Deriver<T> | undefined; line: number }>();
      for await (const { deliveries } of readFetches(pipeline.log, topic, partition)) {
        for (const { event } of deliveries) {
          const { fileId, line } = event;
          const file = files.get(fileId);
          if (file && file.status !== 'accepted') continue;
          const reading = open.get(fileId) ?? { deriver: deriverFor(event, file), line: 0 };
          // A file that was retracted and ingested again is there twice.
          if (!reading.deriver || line <= reading.line) continue;
          reading.deriver.add(event);
          reading.line = line;
          counts.records++;
          if (file) {
            open.set(fileId, reading);
          } else {
            reading.deriver.end?.();
            outbox.putOn(channel, partition, null, endOf(fileId, messageName(fileId), {}));
          }
        }
        await outbox.drain();
      }
      for (const { deriver } of open.values()) deriver?.end?.();
    }
  }

  const rederivation: Rederivation = {
    base: pipeline.base,
    settings,
    files: [...files.values()].filter(({ status }) => status === 'accepted'),
    originOf(fileId, name) {
      const origin = originOf(pipeline, settings, fileId, name);
      return assumptionsOf ? { ...origin, assumptions: assumptionsOf(fileId) } : origin;
    },
    emit(movement) {
      outbox.put(channel, movement.account, movement);
      if (isCounted(movement)) counts.movements++;
    },
    reread,
  };
  const ends = [];
  for (const reader of await allReaders()) ends.push(await reader.rederive(rederivation));

  // In the order in which the files first came, whatever their sources.
  for (const { fileId, name } of rederivation.files) {
    const facts = ends.find((ofSource) => ofSource.has(fileId))?.get(fileId);
    if (facts) outbox.mark(channel, endOf(fileId, name, facts));
    await outbox.drain();
  }
  outbox.mark(channel, closingMark);
  return counts;
}
