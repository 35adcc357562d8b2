/** From a journal entry back to the records that it came from. */
import type { Source } from '../../../domain/fifo/index.js';
import { type LedgerName, isNothing, outstanding } from '../../../domain/journal/index.js';
import {
  DIFFERENCES,
  ENTRIES,
  type Entry,
  type Output,
  PROOFS,
  type Topic,
} from '../../../streams/events/index.js';
import { readEvents, readFetches } from '../../../streams/pipeline/index.js';
import { type Run, byLedger } from '../index.js';
import type { Revision } from './difference-index.js';
import { type Share, subjectOf } from './entry-index.js';
import type { Mirror, SourceRecord } from './read-model.js';

function homeOf(mirror: Mirror, isPosted: boolean) {
  return isPosted ? { topic: ENTRIES, replica: mirror.entries } : { topic: PROOFS, replica: mirror.proofs };
}

/** Kafka keeps a proof's entries only for a while. */
async function isKept({ pipeline }: Mirror, topic: Topic<Entry>, partition: number, offset: number) {
  return (
    topic.retentionMs === undefined || offset >= (await pipeline.log.bounds(topic.name, partition)).start
  );
}

export function sharesOf(mirror: Mirror, { request }: Run): Share[] {
  const { replica } = homeOf(mirror, request.mode === 'final');
  return replica.all.flatMap((index) => index.sharesIn(request.runId)).sort(byLedger);
}

/** A slice of the entries of these shares, taken one share after another. */
export async function entriesOf(
  mirror: Mirror,
  run: Run,
  shares: readonly Share[],
  start: number,
  end: number,
) {
  const { topic, replica } = homeOf(mirror, run.request.mode === 'final');
  const reads: Promise<Entry[]>[] = [];
  async function read(share: Share, nth: number, count: number): Promise<Entry[]> {
    const partition = mirror.partitionOf(share);
    const { from, skip } = replica.of(partition).seek(share, nth);
    const entries: Entry[] = [];
    if (!(await isKept(mirror, topic, partition, from))) return entries;
    for await (const entry of readEvents(mirror.pipeline.log, topic, partition, { from, until: share.until }))
      if (entries.push(entry) === skip + count) break;
    return entries.slice(skip);
  }
  let first = 0;
  for (const share of shares) {
    const [from, to] = [Math.max(start - first, 0), Math.min(end - first, share.entries)];
    if (from < to) reads.push(read(share, from, to - from));
    first += share.entries;
  }
  return (await Promise.all(reads)).flat();
}

/** All of a run's entries that are still kept, in one read of each partition. */
export async function allEntriesOf(mirror: Mirror, { request: { mode, runId } }: Run): Promise<Entry[]> {
  const { topic, replica } = homeOf(mirror, mode === 'final');
  const entries: Entry[] = [];
  for (const [partition, shares] of replica.all.map((index) => index.sharesIn(runId)).entries()) {
    const from = shares.reduce((least, share) => Math.min(least, share.from), Infinity);
    const until = shares.reduce((most, share) => Math.max(most, share.until), 0);
    if (!(await isKept(mirror, topic, partition, from))) continue;
    for await (const entry of readEvents(mirror.pipeline.log, topic, partition, { from, until }))
      entries.push(entry);
  }
  return entries;
}

export async function findEntry(
  mirror: Mirror,
  id: string,
): Promise<{ entry: Entry; isPosted: boolean } | undefined> {
  for (const isPosted of [true, false]) {
    const { topic, replica } = homeOf(mirror, isPosted);
    for (const [partition, from] of replica.all.map((index) => index.offsetOf(id)).entries()) {
      if (from === undefined || !(await isKept(mirror, topic, partition, from))) continue;
      for await (const entry of readEvents(mirror.pipeline.log, topic, partition, { from, until: from + 1 }))
        return { entry, isPosted };
    }
  }
  return undefined;
}

type Scope = Pick<Entry, 'differencesThrough' | 'cutOff'>;

const covers = ({ differencesThrough, cutOff }: Scope, { offset, date }: Revision) =>
  offset < differencesThrough && (cutOff === null || date <= cutOff);

const changesNothing = ({ difference, replaces }: Revision) => isNothing(outstanding(difference, replaces));

const subjectOfRevision = ({ date, document, id }: Revision) =>
  subjectOf({ date, document, differenceId: id });

/** The revisions that a realized entry settles: those in its run's scope that no earlier final run had in its own. */
export function revisionsBehind(mirror: Mirror, entry: Entry): Revision[] {
  const partition = mirror.partitionOf(entry);
  const earlier = mirror.entries
    .of(partition)
    .settlements(entry)
    .filter(({ markOffset }) => markOffset < entry.markOffset);
  const found: Revision[] = [];
  for (const revision of mirror.differences.of(partition).revisionsIn(entry, entry.date)) {
    if (entry.date !== null && subjectOfRevision(revision) !== subjectOf(entry)) continue;
    if (!covers(entry, revision) || changesNothing(revision)) continue;
    if (!earlier.some((settlement) => covers(settlement, revision))) found.push(revision);
  }
  return found;
}

/** The other way: what became of a revision. */
export function postingOf(
  mirror: Mirror,
  ledger: LedgerName,
  revision: Revision,
): { entryId: string } | 'due' | 'nothing' {
  if (changesNothing(revision)) return 'nothing';
  const index = mirror.entries.of(mirror.partitionOf(ledger));
  const settlement = index.settlements(ledger).find((each) => covers(each, revision));
  if (!settlement) return 'due';
  const entryId = index.entryIdFor(settlement, subjectOfRevision(revision));
  return entryId === undefined ? 'nothing' : { entryId };
}

/** A revision's event, with all its lots however many events they took. */
export async function readRevision({ pipeline }: Mirror, partition: number, { offset }: Revision) {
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
export async function recordsAt(mirror: Mirror, source: Source): Promise<SourceRecord[]> {
  for (const { topic, replica } of mirror.records) {
    for (const [partition, stretch] of replica.all.map((index) => index.offsetsOf(source)).entries()) {
      if (!stretch) continue;
      const found: SourceRecord[] = [];
      reading: for await (const { deliveries } of readFetches(mirror.pipeline.log, topic, partition, {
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
