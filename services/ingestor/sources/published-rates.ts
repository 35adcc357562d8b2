import type { RateDay } from '../../../packages/domain/rates/index.js';
import type { Source } from '../../../packages/sources/input/index.js';
import { readTable } from '../../../packages/sources/tables/index.js';
import { tableSettingsOf } from '../settings.js';
import type { Reading } from './reader.js';

/** The days of a file of rates, without a log. None if it is another kind of table. */
export async function ratesIn(file: Source, reading: Reading): Promise<RateDay[]> {
  const table = await readTable(file, tableSettingsOf(reading, reading.settings));
  const all: RateDay[] = [];
  if (table.kind !== 'rates') return all;
  for await (const days of table.days())
    for (const day of days)
      all.push({ ...day, table: table.table, tableCurrency: day.tableCurrency ?? reading.base.code });
  return all;
}
