import { tableSettingsOf } from '../../../services/ingestor/settings.js';
import { InputError } from '../../domain/errors/index.js';
import { type BaseCurrency, formatAmount, placesOf } from '../../domain/money/index.js';
import { type Source, openFile } from '../../sources/input/index.js';
import { isPershing, readPershing } from '../../sources/pershing/index.js';
import { type TableSettings, readTable } from '../../sources/tables/index.js';
import { readThrough } from '../../streams/pipeline/index.js';
import { EXIT, print, say } from '../output.js';
import type { Action } from '../program.js';

export const decode: Action<{ baseCurrency?: string }> = async (session, flags, paths) => {
  const settings = session.ingestSettings;
  const code = flags.baseCurrency ?? session.config.baseCurrency ?? 'USD';
  const base = { code, places: placesOf(code) ?? 2 };
  const tables = tableSettingsOf({ base }, settings);
  let exitCode: number = EXIT.done;
  for (const path of paths) {
    try {
      for (const file of await openFile(path, settings.limits)) {
        // As for ingesting, a file is checked whole first: half of a bad file must not pass for all of it.
        await readThrough(recordsOf(file, tables, base));
        for await (const records of recordsOf(file, tables, base))
          await print(records.map((record) => `${JSON.stringify(record)}\n`));
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      say(`${error.message.replace(/\.$/, '')}.`);
      exitCode = EXIT.usage;
    }
  }
  return exitCode;
};

async function* recordsOf(
  source: Source,
  settings: TableSettings,
  base: BaseCurrency,
): AsyncIterable<object[]> {
  if (isPershing(source.head)) {
    for await (const records of (await readPershing(source)).records()) {
      yield records.map(({ form, recordType, line, fields, raw }) => ({
        form,
        recordType,
        line,
        fields,
        raw: fields ? undefined : raw,
      }));
    }
    return;
  }
  const table = await readTable(source, settings);
  if (table.kind === 'rates') {
    const form = table.table === 'own' ? 'RATES' : table.table;
    for await (const days of table.days())
      yield days.map(({ line, ...fields }) => ({ form, recordType: 'day', line, fields }));
    return;
  }
  for await (const rows of table.rows()) {
    yield rows.map(({ line, raw, ...row }) => {
      const amount = formatAmount(row.amount, settings.places?.(row.currency) ?? 2);
      const baseAmount = row.baseAmount === null ? null : formatAmount(row.baseAmount, base.places);
      return {
        form: table.format.toUpperCase(),
        recordType: 'row',
        line,
        fields: { ...row, amount, baseAmount },
      };
    });
  }
}
