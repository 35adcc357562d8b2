import type { Source } from '../../packages/sources/input/index.js';
import {
  type LedgerTable,
  type RateTable,
  type TableSettings,
  readTable,
} from '../../packages/sources/tables/index.js';
import { endOf, fromLedgerRow } from '../../packages/sources/tables/movements.js';
import { LEDGER_ROWS, MOVEMENTS } from '../../packages/streams/events/index.js';
import { type Contents, type Job, NO_CONTENTS, markEnd, notRates } from './job.js';

export async function splitTable(
  source: Source,
  settings: TableSettings,
  job: Job,
  onlyRates: boolean,
): Promise<Contents> {
  const table = await readTable(source, settings);
  if (table.kind === 'rates') return splitRates(table, job);
  if (onlyRates) throw notRates(job);
  return splitLedger(table, job);
}

export function formOf(table: LedgerTable | RateTable): string {
  if (table.kind === 'ledger') return table.format.toUpperCase();
  return table.table === 'own' ? 'RATES' : table.table;
}

async function splitLedger(table: LedgerTable, job: Job): Promise<Contents> {
  const { pipeline, origin, outbox } = job;
  const [rows, movements] = [await pipeline.channel(LEDGER_ROWS), await pipeline.channel(MOVEMENTS)];
  const counts = { records: 0, movements: 0 };
  const { fileId } = origin;
  for await (const batch of table.rows()) {
    for (const row of batch) {
      const {
        line,
        account,
        currency,
        date,
        document,
        amount,
        baseAmount,
        rate,
        voided,
        posted,
        reference2,
        description,
        raw,
      } = row;
      // Spelled out, because spreading costs more than all the rest of this loop.
      const event = {
        fileId,
        line,
        account,
        currency,
        date,
        document,
        amount,
        baseAmount,
        rate,
        voided,
        posted,
        reference2,
        description,
        raw,
        balance: row.balance ?? null,
        leftOut: row.leftOut ?? null,
      };
      outbox.put(rows, account, event);
      const movement = fromLedgerRow(row, origin);
      if (!movement) continue;
      outbox.put(movements, account, movement);
      if (movement.type === 'movement' && movement.balance !== 'closing') counts.movements++;
    }
    counts.records += batch.length;
    job.onProgress?.(counts.records);
    await outbox.drain();
  }
  await markEnd(job, endOf(table.dialect()) ?? {});
  const dialect = JSON.stringify(table.dialect());
  return {
    ...NO_CONTENTS,
    ...counts,
    form: formOf(table),
    dialect,
    notices: table.explain().notices,
  };
}

async function splitRates(table: RateTable, job: Job): Promise<Contents> {
  const { pipeline, origin, outbox } = job;
  const movements = await pipeline.channel(MOVEMENTS);
  let [records, dataDate] = [0, ''];
  for await (const days of table.days()) {
    for (const { date, tableCurrency, inverse, quotes } of days) {
      const day = {
        table: table.table,
        date,
        tableCurrency: tableCurrency ?? pipeline.base.code,
        inverse,
        quotes: quotes.map((quote) => ({ ...quote, inverse: quote.inverse ?? null })),
      };
      outbox.mark(movements, { type: 'rateDay', fileId: origin.fileId, ...day });
      records += quotes.length;
      if (date > dataDate) dataDate = date;
    }
    await outbox.drain();
  }
  await markEnd(job);
  return {
    ...NO_CONTENTS,
    records,
    form: formOf(table),
    dataDate: dataDate || null,
  };
}
