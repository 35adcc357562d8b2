import type { Source } from '../../packages/sources/input/index.js';
import { readPershing } from '../../packages/sources/pershing/index.js';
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
  const unknown = new Map<string, { line: number; count: number }>();
  const deriver = new PershingMovements(origin, dataDate, (movement) => {
    outbox.put(movements, movement.account, movement);
    if (isCounted(movement)) counts.movements++;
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
