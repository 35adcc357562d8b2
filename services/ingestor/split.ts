import { InputError } from '../../packages/errors/index.js';
import { type FileEvent, LEDGER_ROWS } from '../../packages/events/ingest.js';
import { MOVEMENTS } from '../../packages/events/movements.js';
import { pershingEvent, pershingTopic } from '../../packages/events/pershing.js';
import type { Source } from '../../packages/input/source.js';
import { Direction, fromLedgerRow } from '../../packages/movements/ledger-row.js';
import type { Origin } from '../../packages/movements/movement.js';
import { CASH_FORMS, PershingMovements } from '../../packages/movements/pershing.js';
import { isPershing, readPershing } from '../../packages/pershing/index.js';
import type { Outbox, Pipeline } from '../../packages/pipeline/index.js';
import { type LedgerTable, type RateTable, readTable } from '../../packages/tables/index.js';
import { type IngestSettings, originOf, tableSettingsOf } from './settings.js';

/** What reading a whole file found. */
export type Contents = Omit<FileEvent, 'fileId' | 'name' | 'status' | 'cause' | 'at'>;

export const NO_CONTENTS: Contents = {
  form: null,
  isIntraday: false,
  dataDate: null,
  delivery: null,
  records: 0,
  movements: 0,
  notices: [],
  dialect: null,
};

interface Job {
  readonly pipeline: Pipeline;
  readonly origin: Origin;
  readonly outbox: Outbox;
  readonly onProgress: ((records: number) => void) | undefined;
}

export interface SplitOptions {
  readonly onlyRates?: boolean | undefined;
  readonly onProgress?: ((records: number) => void) | undefined;
}

/** Splits a file into an event per record, its movements and its end-of-file mark. Throws at the first fault. */
export async function split(
  pipeline: Pipeline,
  settings: IngestSettings,
  file: { source: Source; fileId: string },
  outbox: Outbox,
  { onlyRates, onProgress }: SplitOptions,
): Promise<Contents> {
  const { source, fileId } = file;
  const job = { pipeline, origin: originOf(pipeline, settings, fileId, source.name), outbox, onProgress };
  const table = isPershing(source.head)
    ? undefined
    : await readTable(source, tableSettingsOf(pipeline, settings));
  if (table?.kind === 'rates') return splitRates(table, job);
  if (onlyRates)
    throw new InputError({ file: source.name }, 'this is not a file of exchange rates; "ingest" takes it');
  return table ? splitLedger(table, job) : splitPershing(source, job);
}

async function markEnd({ pipeline, origin, outbox }: Job, isDescending = false): Promise<void> {
  const { fileId, file: name } = origin;
  outbox.mark(await pipeline.channel(MOVEMENTS), {
    type: 'fileEnd',
    fileId,
    name,
    isDescending,
    isRederived: false,
  });
}

async function splitPershing(source: Source, job: Job): Promise<Contents> {
  const { pipeline, origin, outbox } = job;
  const file = await readPershing(source);
  const { form, dataDate, delivery } = file;
  const [records, movements] = [
    await pipeline.channel(pershingTopic(form)),
    await pipeline.channel(MOVEMENTS),
  ];
  const counts = { records: 0, movements: 0 };
  const unknown = new Map<string, { line: number; count: number }>();
  const deriver = new PershingMovements(origin, dataDate, (movement) => {
    outbox.put(movements, movement.account, movement);
    counts.movements++;
  });
  const facts = { fileId: origin.fileId, dataDate, delivery };
  for await (const batch of file.records()) {
    for (const record of batch) {
      outbox.put(records, record.key, pershingEvent(record, facts));
      deriver.add(record);
      if (record.fields !== null) continue;
      const seen = unknown.get(record.recordType) ?? { line: record.line, count: 0 };
      unknown.set(record.recordType, { ...seen, count: seen.count + 1 });
    }
    counts.records += batch.length;
    job.onProgress?.(counts.records);
    await outbox.drain();
  }
  deriver.end();
  if (CASH_FORMS.some((cashForm) => cashForm === form)) await markEnd(job);
  const notices = Array.from(
    unknown,
    ([type, { line, count }]) =>
      `${source.name} line ${line}: ${form} has no record type ${JSON.stringify(type)} that we know. ${count} such published raw.`,
  );
  return {
    ...NO_CONTENTS,
    ...counts,
    form,
    isIntraday: file.kind === 'messages',
    dataDate,
    delivery,
    notices,
  };
}

async function splitLedger(table: LedgerTable, job: Job): Promise<Contents> {
  const { pipeline, origin, outbox } = job;
  const [rows, movements] = [await pipeline.channel(LEDGER_ROWS), await pipeline.channel(MOVEMENTS)];
  const counts = { records: 0, movements: 0 };
  const direction = new Direction();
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
      };
      outbox.put(rows, account, event);
      direction.see(date);
      const movement = fromLedgerRow(row, origin);
      if (!movement) continue;
      outbox.put(movements, account, movement);
      counts.movements++;
    }
    counts.records += batch.length;
    job.onProgress?.(counts.records);
    await outbox.drain();
  }
  await markEnd(job, direction.isDescending);
  const dialect = JSON.stringify(table.dialect());
  return { ...NO_CONTENTS, ...counts, form: table.format.toUpperCase(), dialect };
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
        quotes,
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
    form: table.table === 'own' ? 'RATES' : table.table,
    dataDate: dataDate || null,
  };
}
