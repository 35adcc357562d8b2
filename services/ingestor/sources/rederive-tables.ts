import { type Dialect, rereadRow } from '../../../packages/sources/tables/index.js';
import { Direction, fromLedgerRow } from '../../../packages/sources/tables/movements.js';
import { LEDGER_ROWS } from '../../../packages/streams/events/index.js';
import type { EndFacts } from '../job.js';
import { tableSettingsOf } from '../settings.js';
import type { Rederivation } from './reader.js';

/** Reads each row's cells again, by the dialect that was kept with its file. */
export async function rederiveTables(again: Rederivation): Promise<Map<string, EndFacts>> {
  const files = again.files.filter(({ dialect }) => dialect !== null);
  const spansByFile = new Map(files.map(({ fileId }): [string, Span[]] => [fileId, []]));
  await again.reread(LEDGER_ROWS, ({ fileId }, file) => {
    const spans = spansByFile.get(fileId);
    // Rows of a file that came after we listed the files: then we are fenced, and will be called again.
    if (!file || !spans) return undefined;
    const origin = again.originOf(fileId, file.name);
    const read = rereadRow(JSON.parse(file.dialect ?? '') as Dialect, tableSettingsOf(again, again.settings));
    return {
      add({ raw, line }) {
        const row = read(raw, { file: origin.file, line });
        const movement = row && fromLedgerRow(row, origin);
        if (row) extend(spans, line, row.date);
        if (movement) again.emit(movement);
      },
    };
  });
  return new Map(
    Array.from(spansByFile, ([fileId, spans]) => [fileId, { isDescending: isDescending(spans) }]),
  );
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
