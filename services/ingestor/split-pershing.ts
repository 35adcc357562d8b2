import type { Source } from '../../packages/sources/input/index.js';
import { type PershingRecord, readPershing } from '../../packages/sources/pershing/index.js';
import { CASH_FORMS, PershingMovements } from '../../packages/sources/pershing/movements/index.js';
import { MOVEMENTS } from '../../packages/streams/events/index.js';
import { pershingEvent, pershingTopic } from '../../packages/streams/events/pershing.js';
import { type Contents, type Job, NO_CONTENTS, isCounted, markEnd, notRates } from './job.js';

export async function splitPershing(source: Source, job: Job): Promise<Contents> {
  if (job.onlyRates) throw notRates(job);
  const { pipeline, origin, outbox } = job;
  const file = await readPershing(source);
  const { form, dataDate, delivery } = file;
  const [records, movements] = [
    await pipeline.channel(pershingTopic(form)),
    await pipeline.channel(MOVEMENTS),
  ];
  const counts = { records: 0, movements: 0 };
  const unknown = new UnknownRecords();
  const deriver = new PershingMovements(origin, dataDate, (movement) => {
    outbox.put(movements, movement.account, movement);
    if (isCounted(movement)) counts.movements++;
  });
  const facts = { fileId: origin.fileId, dataDate, delivery };
  for await (const batch of file.records()) {
    for (const record of batch) {
      outbox.put(records, record.key, pershingEvent(record, facts));
      deriver.add(record);
      unknown.add(record);
    }
    counts.records += batch.length;
    job.onProgress?.(counts.records);
    await outbox.drain();
  }
  deriver.end();
  if (CASH_FORMS.some((cashForm) => cashForm === form)) await markEnd(job);
  return {
    ...NO_CONTENTS,
    ...counts,
    form,
    isIntraday: file.kind === 'messages',
    dataDate,
    delivery,
    notices: unknown.notices(source.name),
  };
}

/** Counts the records of each type that has no layout. */
export class UnknownRecords {
  private readonly types = new Map<string, { form: string; line: number; count: number }>();

  add({ form, recordType, line, fields }: PershingRecord): void {
    if (fields !== null) return;
    const seen = this.types.get(recordType) ?? { form, line, count: 0 };
    this.types.set(recordType, { ...seen, count: seen.count + 1 });
  }

  notices(file: string): string[] {
    return Array.from(
      this.types,
      ([type, { form, line, count }]) =>
        `${file} line ${line}: ${form} has no record type ${JSON.stringify(type)} that we know. ${count} such published raw.`,
    );
  }
}
