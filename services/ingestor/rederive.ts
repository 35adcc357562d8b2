import { listFiles } from '../../packages/books/queries/index.js';
import { InputError, UsageError } from '../../packages/domain/errors/index.js';
import type { Movement } from '../../packages/domain/movements/index.js';
import { decodeRecord } from '../../packages/sources/pershing/index.js';
import { CASH_FORMS, PershingMovements } from '../../packages/sources/pershing/movements/index.js';
import { type Dialect, rereadRow } from '../../packages/sources/tables/index.js';
import { Direction, fromLedgerRow } from '../../packages/sources/tables/movements.js';
import { type FileEvent, LEDGER_ROWS, MOVEMENTS, type Topic } from '../../packages/streams/events/index.js';
import { pershingTopic } from '../../packages/streams/events/pershing.js';
import { type Outbox, type Pipeline, indexes, readFetches } from '../../packages/streams/pipeline/index.js';
import { type IngestSettings, originOf, tableSettingsOf } from './settings.js';

interface StoredRecord {
  readonly fileId: string;
  readonly line: number;
  readonly raw: string;
}

/** Derives movements from the records that one file has on one partition. */
interface Deriver {
  add(record: StoredRecord): void;
  end(): void;
}

/**
 * Derives every movement again from the raw text on the record topics, under today's layouts and settings, and
 * has the engine swap them for the earlier ones. It is one transaction, and it holds no run request.
 */
export async function rederive(
  pipeline: Pipeline,
  settings: IngestSettings,
): Promise<{ records: number; movements: number }> {
  const channel = await pipeline.channel(MOVEMENTS);
  return pipeline
    .publish(async (outbox) => {
      const files = await listFiles(pipeline);
      const counts = { records: 0, movements: 0 };
      const directions = new Map<string, Span[]>();
      const emit = (movement: Movement) => {
        outbox.put(channel, movement.account, movement);
        if (movement.type === 'movement') counts.movements++;
      };
      const endOf = (fileId: string, name: string, isDescending: boolean) =>
        ({
          type: 'fileEnd',
          fileId,
          name,
          isDescending,
          isRederived: true,
          firstDate: null,
          lastDate: null,
          overlap: null,
        }) as const;

      for (const form of CASH_FORMS) {
        counts.records += await reread(
          pipeline,
          pershingTopic(form),
          outbox,
          files,
          (first, file, partition) => {
            const name = file?.name ?? `message ${first.fileId}`;
            const origin = originOf(pipeline, settings, first.fileId, name);
            const deriver = new PershingMovements(origin, first.dataDate, emit);
            return {
              add: ({ raw, line }) => deriver.add(decodeRecord(form, raw, { file: name, line })),
              end() {
                deriver.end();
                if (!file) outbox.putOn(channel, partition, null, endOf(first.fileId, name, false));
              },
            };
          },
        );
      }
      counts.records += await reread(pipeline, LEDGER_ROWS, outbox, files, ({ fileId }, file) => {
        // Rows of a file that came after we listed the files: then we are fenced, and will be called again.
        if (!file) return { add: () => undefined, end: () => undefined };
        const origin = originOf(pipeline, settings, fileId, file.name);
        const read = rereadRow(
          JSON.parse(file.dialect ?? '') as Dialect,
          tableSettingsOf(pipeline, settings),
        );
        const spans = directions.get(fileId) ?? [];
        directions.set(fileId, spans);
        return {
          add({ raw, line }) {
            const row = read(raw, { file: origin.file, line });
            const movement = row && fromLedgerRow(row, origin);
            if (row) extend(spans, line, row.date);
            if (movement) emit(movement);
          },
          end: () => undefined,
        };
      });

      for (const { fileId, name, status, form, dialect } of files.values()) {
        if (status !== 'accepted' || !(dialect !== null || CASH_FORMS.some((cashForm) => cashForm === form)))
          continue;
        outbox.mark(channel, endOf(fileId, name, isDescending(directions.get(fileId) ?? [])));
        await outbox.drain();
      }
      outbox.mark(channel, { type: 'rebuild' });
      return counts;
    }, Infinity)
    .catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error;
      throw new UsageError(`${error.message}. Nothing was derived again.`);
    });
}

/** Gives each record of an accepted file, or of a lone message, once to the deriver of its file and partition. */
async function reread<T extends StoredRecord>(
  { log }: Pipeline,
  topic: Topic<T>,
  outbox: Outbox,
  files: ReadonlyMap<string, FileEvent>,
  deriverFor: (first: T, file: FileEvent | undefined, partition: number) => Deriver,
): Promise<number> {
  let count = 0;
  for (const partition of indexes(await log.partitions(topic.name))) {
    const open = new Map<string, { deriver: Deriver; line: number }>();
    for await (const { deliveries } of readFetches(log, topic, partition)) {
      for (const { event } of deliveries) {
        const file = files.get(event.fileId);
        if (file && file.status !== 'accepted') continue;
        const reading = open.get(event.fileId) ?? { deriver: deriverFor(event, file, partition), line: 0 };
        if (event.line <= reading.line) continue; // A file that was retracted and ingested again is there twice.
        reading.deriver.add(event);
        reading.line = event.line;
        if (file) open.set(event.fileId, reading);
        else reading.deriver.end();
        count++;
      }
      await outbox.drain();
    }
    for (const { deriver } of open.values()) deriver.end();
  }
  return count;
}

/** The first and last line of a stretch of rows of one date. Partitions hold a file's rows apart, but these can be merged. */
interface Span {
  readonly date: string;
  readonly first: number;
  last: number;
}

function extend(spans: Span[], line: number, date: string): void {
  const span = spans.at(-1);
  if (span?.date === date && span.last < line) span.last = line;
  else spans.push({ date, first: line, last: line });
}

function isDescending(spans: readonly Span[]): boolean {
  const direction = new Direction();
  const ends = spans.flatMap(({ date, first, last }) => [
    { date, line: first },
    { date, line: last },
  ]);
  for (const { date } of ends.sort((a, b) => a.line - b.line)) direction.see(date);
  return direction.isDescending;
}
