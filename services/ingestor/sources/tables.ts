import { formatAmount } from '../../../packages/domain/money/index.js';
import { LedgerSums, emptyInspection } from '../../../packages/sources/input/index.js';
import { readTable } from '../../../packages/sources/tables/index.js';
import { tableSettingsOf } from '../settings.js';
import { splitTable } from '../split-table.js';
import type { SourceReader } from './reader.js';
import { rederiveTables } from './rederive-tables.js';

export const tables: SourceReader = {
  split: (file, job, settings) =>
    splitTable(file, tableSettingsOf(job.pipeline, settings), job, job.onlyRates),

  async *decode(file, reading) {
    const settings = tableSettingsOf(reading, reading.settings);
    const table = await readTable(file, settings);
    if (table.kind === 'rates') {
      const form = table.table === 'own' ? 'RATES' : table.table;
      for await (const days of table.days())
        yield days.map(({ line, ...fields }) => ({ form, recordType: 'day', line, fields }));
      return;
    }
    for await (const rows of table.rows()) {
      yield rows.map(({ line, raw, ...row }) => {
        const amount = formatAmount(row.amount, settings.places?.(row.currency) ?? 2);
        const baseAmount = row.baseAmount === null ? null : formatAmount(row.baseAmount, reading.base.places);
        return {
          form: table.format.toUpperCase(),
          recordType: 'row',
          line,
          fields: { ...row, amount, baseAmount },
        };
      });
    }
  },

  inspector: (reading) => ({
    async inspect(file) {
      const settings = tableSettingsOf(reading, reading.settings);
      const table = await readTable(file, settings);
      let records = 0;
      if (table.kind === 'rates') {
        for await (const days of table.days()) for (const { quotes } of days) records += quotes.length;
        return {
          ...emptyInspection(file.name),
          form: table.table === 'own' ? 'RATES' : table.table,
          records,
        };
      }
      const sums = new LedgerSums();
      for await (const rows of table.rows()) {
        for (const row of rows) sums.add({ ...row, balance: null });
        records += rows.length;
      }
      const ledgers = sums.list((currency) => settings.places?.(currency));
      return { ...emptyInspection(file.name), form: table.format.toUpperCase(), records, ledgers };
    },
  }),

  dataDate: () => Promise.resolve(null),

  rederive: rederiveTables,
};
