import { type Dialect, rereadRow } from '../../../packages/sources/tables/index.js';
import { Direction, endOf, fromLedgerRow } from '../../../packages/sources/tables/movements.js';
import { LEDGER_ROWS } from '../../../packages/streams/events/index.js';
import type { EndFacts } from '../job.js';
import { tableSettingsOf } from '../settings.js';
import type { Rederivation } from './reader.js';

/** Reads each row's cells again, by the dialect that was kept with its file. */
export async function rederiveTables(again: Rederivation): Promise<Map<string, EndFacts>> {
  const tables = new Map(
    again.files.flatMap(({ fileId, dialect }) =>
      dialect === null
        ? []
        : [[fileId, { dialect: JSON.parse(dialect) as Dialect, dates: new Direction() }] as const],
    ),
  );
  await again.reread(LEDGER_ROWS, ({ fileId }, file) => {
    const table = tables.get(fileId);
    // Rows of a file that came after we listed the files: then we are fenced, and will be called again.
    if (!file || !table) return undefined;
    const origin = again.originOf(fileId, file.name);
    const read = rereadRow(table.dialect, tableSettingsOf(again, again.settings));
    return {
      add({ raw, line }) {
        const row = read(raw, { file: origin.file, line });
        const movement = row && fromLedgerRow(row, origin);
        if (row) table.dates.seeRow(row);
        if (movement) again.emit(movement);
      },
    };
  });
  // The dates are found afresh, since a corrected order of day and month changes them.
  return new Map(
    Array.from(tables, ([fileId, { dialect, dates }]) => [
      fileId,
      { ...endOf(dialect), firstDate: dates.firstDate, lastDate: dates.lastDate },
    ]),
  );
}
