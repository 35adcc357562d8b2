import { formatAmount } from '../../../packages/domain/money/index.js';
import { readTable } from '../../../packages/sources/tables/index.js';
import { tableSettingsOf } from '../settings.js';
import { formOf, splitTable } from '../split-table.js';
import { inspectTable } from './inspect-table.js';
import { ratesIn } from './published-rates.js';
import type { SourceReader } from './reader.js';
import { rederiveTables } from './rederive-tables.js';

export const tables: SourceReader = {
  split: (file, job, settings) =>
    splitTable(file, tableSettingsOf(job.pipeline, settings), job, job.onlyRates),

  async *decode(file, reading) {
    const settings = tableSettingsOf(reading, reading.settings);
    const table = await readTable(file, settings);
    const form = formOf(table);
    if (table.kind === 'rates') {
      for await (const days of table.days())
        yield days.map(({ line, ...fields }) => ({ form, recordType: 'day', line, fields }));
      return;
    }
    for await (const rows of table.rows()) {
      yield rows.map(({ line, raw, ...row }) => {
        const amount = formatAmount(row.amount, settings.places?.(row.currency) ?? 2);
        const baseAmount = row.baseAmount === null ? null : formatAmount(row.baseAmount, reading.base.places);
        return {
          form,
          recordType: 'row',
          line,
          fields: { ...row, amount, baseAmount },
        };
      });
    }
  },

  inspector: (reading) => ({ inspect: (file) => inspectTable(file, reading) }),

  rates: ratesIn,

  dataDate: () => Promise.resolve(null),

  rederive: rederiveTables,
};
