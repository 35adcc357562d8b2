/** From a journal entry back to the records that it came from. */
import type { Source } from '../../../domain/fifo/index.js';
import {
  type LedgerName,
  dueOf,
  isNothing,
  runIdOfEntry,
  settlementOf,
  subjectOf,
} from '../../../domain/journal/index.js';
import {
  DIFFERENCES,
  ENTRIES,
  type Entry,
  type Output,
  PROOFS,
  type Topic,
} from '../../../streams/events/index.js';
import type { SourceRecord } from '../../../streams/events/records.js';
import { readEvents, readFetches } from '../../../streams/pipeline/index.js';
import { type Run, byLedger } from '../index.js';
import type { Revision } from './difference-index.js';
import type { Subtotal } from './entry-index.js';
import type { ReadModel } from './read-model.js';

function sourceOfEntries(model: ReadModel, isPosted: boolean) {
  return isPosted ? { topic: ENTRIES, replica: model.entries } : { topic: PROOFS, replica: model.proofs };
}

/** Kafka keeps a proof's entries only for a while. */
async function isKept({ pipeline }: ReadModel, topic: Topic<Entry>, partition: number, offset: number) {
  return (
    topic.retentionMs === undefined || offset >= (await pipeline.log.bounds(topic.name, partition)).start
  );
}

export function subtotalsOf(model: ReadModel, { request }: Run): Subtotal[] {
  const { replica } = sourceOfEntries(model, request.mode === 'final');
  return replica.all.flatMap((index) => index.subtotalsIn(request.runId)).sort(byLedger);
}

/** A slice of the entries of these subtotals, taken one subtotal after another. */
export async function entriesOf(
  model: ReadModel,
  run: Run,
  subtotals: readonly Subtotal[],
  start: number,
  end: number,
) {
  const { topic, replica } = sourceOfEntries(model, run.request.mode === 'final');
  const reads: Promise<Entry[]>[] = [];
  async function read(subtotal: Subtotal, nth: number, count: number): Promise<Entry[]> {
    const partition = model.partitionOf(subtotal);
    const { from, skip } = replica.of(partition).seek(subtotal, nth);
    const entries: Entry[] = [];
    if (!(await isKept(model, topic, partition, from))) return entries;
    for await (const entry of readEvents(model.pipeline.log, topic, partition, {
      from,
      until: subtotal.until,
    }))
      if (entries.push(entry) === skip + count) break;
    return entries.slice(skip);
  }
  let first = 0;
  for (const subtotal of subtotals) {
    const [from, to] = [Math.max(start - first, 0), Math.min(end - first, subtotal.entries)];
    if (from < to) reads.push(read(subtotal, from, to - from));
    first += subtotal.entries;
  }
  return (await Promise.all(reads)).flat();
}

/** All of a run's entries that are still kept, in one read of each partition. */
export async function allEntriesOf(model: ReadModel, { request: { mode, runId } }: Run): Promise<Entry[]> {
  const { topic, replica } = sourceOfEntries(model, mode === 'final');
  const entries: Entry[] = [];
  for (const [partition, subtotals] of replica.all.map((index) => index.subtotalsIn(runId)).entries()) {
    const from = subtotals.reduce((least, subtotal) => Math.min(least, subtotal.from), Infinity);
    const until = subtotals.reduce((most, subtotal) => Math.max(most, subtotal.until), 0);
    if (!(await isKept(model, topic, partition, from))) continue;
    for await (const entry of readEvents(model.pipeline.log, topic, partition, { from, until }))
      entries.push(entry);
  }
  return entries;
}

export async function findEntry(
  model: ReadModel,
  id: string,
): Promise<{ entry: Entry; isPosted: boolean } | undefined> {
  for (const isPosted of [true, false]) {
    const { topic, replica } = sourceOfEntries(model, isPosted);
    for (const [partition, from] of replica.all.map((index) => index.offsetOf(id)).entries()) {
      if (from === undefined || !(await isKept(model, topic, partition, from))) continue;
      for await (const entry of readEvents(model.pipeline.log, topic, partition, { from, until: from + 1 }))
        return { entry, isPosted };
    }
  }
  return undefined;
}

const subjectOfRevision = (revision: Revision) => subjectOf(dueOf(revision));

/** The revisions that a realized entry settles. For an entry that reverses another, those that it makes due again. */
export function revisionsBehind(model: ReadModel, entry: Entry): Revision[] {
  const partition = model.partitionOf(entry);
  const index = model.entries.of(partition);
  const all = index.settlements(entry);
  const id = entry.reverses ?? entry.id;
  const posted = all.find(({ runId }) => runId === runIdOfEntry(id));
  const own = { ...(posted ?? entry), reversedAt: null };
  const runs = [...all.filter(({ markOffset }) => markOffset < own.markOffset), own];
  const found: Revision[] = [];
  for (const revision of model.differences.of(partition).revisionsIn(entry, entry.date)) {
    if (entry.date !== null && subjectOfRevision(revision) !== subjectOf(entry)) continue;
    if (!isNothing(dueOf(revision)) && settlementOf(revision, runs) === own) found.push(revision);
  }
  const isOtherSummary = ({ date }: Revision) =>
    posted && index.entryIdFor(posted, { date, subject: '' }) !== id;
  return entry.date === null ? found.filter((revision) => !isOtherSummary(revision)) : found;
}

/** The other way: what became of a revision. */
export function postingOf(
  model: ReadModel,
  ledger: LedgerName,
  revision: Revision,
): { entryId: string } | 'due' | 'nothing' {
  if (isNothing(dueOf(revision))) return 'nothing';
  const index = model.entries.of(model.partitionOf(ledger));
  const settlement = settlementOf(revision, index.settlements(ledger));
  if (!settlement) return 'due';
  const entryId = index.entryIdFor(settlement, { date: revision.date, subject: subjectOfRevision(revision) });
  return entryId === undefined ? 'nothing' : { entryId };
}

/** A revision's event, with all its lots however many events they took. */
export async function readRevision({ pipeline }: ReadModel, partition: number, { offset }: Revision) {
  let head: Output<'difference'> | undefined;
  const matches: Output<'difference'>['matches'][number][] = [];
  for await (const event of readEvents(pipeline.log, DIFFERENCES, partition, { from: offset })) {
    if (event.type === 'difference') head ??= event;
    if ('matches' in event) matches.push(...event.matches);
    if (head && matches.length >= head.matchCount) return { ...head, matches };
  }
  return undefined;
}

/** The record on a line and, after a Pershing A record, the one that completes it. */
export async function recordsAt(model: ReadModel, source: Source): Promise<SourceRecord[]> {
  for (const { topic, replica } of model.records) {
    for (const [partition, stretch] of replica.all.map((index) => index.offsetsOf(source)).entries()) {
      if (!stretch) continue;
      const found: SourceRecord[] = [];
      reading: for await (const { deliveries } of readFetches(model.pipeline.log, topic, partition, {
        from: stretch.from,
      })) {
        for (const { event, record } of deliveries) {
          if (record.offset >= stretch.until + (found.length > 0 ? COMPANION_REACH : 0)) break reading;
          if (event.fileId !== source.fileId || event.line < source.line) continue;
          const isOpening = 'recordType' in event && event.recordType === 'A';
          if (found.length === 0 ? event.line > source.line : isOpening) break reading;
          found.push(event);
          // A record of a type that we do not know may lie between the two.
          if (!isOpening && !('fields' in event && event.fields === null)) break reading;
        }
      }
      if (found.length > 0) return found;
    }
  }
  return [];
}

/** How far past its stretch the record after an A record is looked for, since messages may come between. */
const COMPANION_REACH = 10_000;
