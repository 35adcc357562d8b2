/**
 * The first release kept no list of its topics. Before one is made for such a log, its topics must vouch for each
 * other, or damage done earlier would be listed as the truth.
 */
import { HaltError, InputError } from '../../domain/errors/index.js';
import { decodeGactMessage } from '../../sources/pershing/index.js';
import { topicNamed, topicNames } from '../events/catalogue.js';
import { DEAD_LETTERS, ENTRIES, FILES, LEDGER_ROWS, MOVEMENTS, RAW_GACT, RUNS } from '../events/index.js';
import { type Log, type LogRecord, checkpointTopic } from '../log/index.js';
import { readOpened } from './opened.js';
import { digestOf, endsOf, indexes, readAll } from './read.js';
import { CORE, checkAligned, rawSpec, specOf } from './topics.js';

const SERVICES = ['ingestor', 'lot-engine', 'journal-writer'];
const GACT = 'pershing.gact';

const changed = (what: string) =>
  new HaltError(`${what} Nothing more is written. See "A topic has changed" in docs/operations.md.`);

/** Lists the topics of a log that has been written, and does nothing for a new one. */
export async function listTopics(log: Log, listed: ReadonlyMap<string, unknown>): Promise<void> {
  const names = [...topicNames(), RAW_GACT, ...SERVICES.map((service) => checkpointTopic(service, 0).name)];
  const counts = new Map(
    await Promise.all(names.map(async (name) => [name, await log.partitions(name)] as const)),
  );
  const written = await firstWritten(
    log,
    CORE.map(({ name }) => name).filter((name) => name !== MOVEMENTS.name),
  );
  if (!(await readOpened(log))) {
    if (written)
      throw changed(`${written} holds events, but ${MOVEMENTS.name} has been deleted or made anew.`);
    return;
  }
  const missing = [...CORE.map(({ name }) => name), RAW_GACT].find((name) => counts.get(name) === 0);
  if (missing) throw changed(`The topic ${missing} has been deleted.`);
  const partitions = counts.get(MOVEMENTS.name) ?? 0;
  await checkAligned(log, partitions);
  for (const partition of indexes(partitions)) await checkPartition(log, partition);
  await checkFiles(log);
  if (!listed.has(RAW_GACT))
    for (const partition of indexes(counts.get(RAW_GACT) ?? 0)) await checkRawTopic(log, partition);

  const specs = [
    ...topicNames()
      .flatMap((name) => topicNamed(name) ?? [])
      .map((topic) => specOf(topic, partitions)),
    rawSpec(partitions),
    ...SERVICES.map((service) => checkpointTopic(service, partitions)),
  ];
  await log.ensureTopics(specs.filter(({ name }) => counts.get(name) !== 0));
}

async function checkPartition(log: Log, partition: number): Promise<void> {
  const { start } = await log.bounds(MOVEMENTS.name, partition);
  const [first, model] = [
    await firstRecord(log, MOVEMENTS.name, partition),
    await firstRecord(log, MOVEMENTS.name, 0),
  ];
  const canCompare = start === 0 && (await log.bounds(MOVEMENTS.name, 0)).start === 0;
  // Every partition that the log was made with begins with the same event.
  if (canCompare && !(first && model?.value.equals(first.value)))
    throw changed(`Partition ${partition} of ${MOVEMENTS.name} was added after the log was made.`);

  const hasEntries = (await firstRecord(log, ENTRIES.name, partition)) !== undefined;
  const posted = (await readAll(log, RUNS))
    .filter((outcome) => outcome.partition === partition && outcome.request.mode === 'final')
    .reduce((sum, { entries }) => sum + entries, 0);
  if (hasEntries && posted === 0)
    throw changed(`${RUNS.name} lacks the runs that posted ${ENTRIES.name}: it was made anew.`);
  if ((await log.bounds(ENTRIES.name, partition)).end < posted)
    throw changed(`${ENTRIES.name} lacks entries that ${RUNS.name} says were posted: it was made anew.`);
}

async function checkFiles(log: Log): Promise<void> {
  // Lone messages are on pershing.gact without any file.
  const recordTopics = topicNames().filter((name) => /^(pershing\.(?!gact)|ledger\.rows)/.test(name));
  const written = await firstWritten(log, recordTopics);
  const files = await readAll(log, FILES);
  if (written && files.length === 0)
    throw changed(`${written} holds records, but ${FILES.name} was made anew.`);
  const forms = files
    .filter(({ status, movements }) => status === 'accepted' && movements > 0)
    .map(({ form }) => form);
  for (const form of new Set(forms)) {
    const name = form === 'CSV' || form === 'F0911' ? LEDGER_ROWS.name : `pershing.${form?.toLowerCase()}`;
    if (topicNamed(name) && (await endsOf(log, name)).every((end) => end === 0))
      throw changed(`The topic ${name} has been deleted, with the records of accepted files.`);
  }
}

/** The message before the checkpoint must have been published. Without a checkpoint, the first must not. */
async function checkRawTopic(log: Log, partition: number): Promise<void> {
  const checkpoint = () => log.checkpoint({ service: 'ingestor', partition });
  const next = await checkpoint();
  const { start, end } = await log.bounds(RAW_GACT, partition);
  const madeAnew = changed(
    `${RAW_GACT} partition ${partition} no longer holds what the ingestor has read: it was made anew.`,
  );
  if (next > end) throw madeAnew;
  // A bridge that uses transactions leaves markers between its messages.
  const last =
    next > start ? await firstRecord(log, RAW_GACT, partition, Math.max(start, next - 2), next) : undefined;
  if (last && !(await wasPublished(log, last))) throw madeAnew;
  const first = next === 0 ? await firstRecord(log, RAW_GACT, partition) : undefined;
  if (first && (await wasPublished(log, first)) && (await checkpoint()) === 0)
    throw changed(
      `The ingestor has published from ${RAW_GACT} partition ${partition}, but its checkpoints are gone.`,
    );
}

async function wasPublished(log: Log, { value }: LogRecord): Promise<boolean> {
  let [topic, content]: [string, Buffer | string] = [DEAD_LETTERS.name, value];
  try {
    [topic, content] = [GACT, decodeGactMessage(value, { file: RAW_GACT }).raw];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  const holds = async (name: string, id: string) => {
    for (const partition of indexes(await log.partitions(name))) {
      const { start, end } = await log.bounds(name, partition);
      for await (const { records } of log.read(name, partition, { from: start, until: end }))
        if (records.some((record) => record.value.includes(id))) return true;
    }
    return false;
  };
  const idOf = (text: Buffer | string) => digestOf(text).slice(0, 32);
  // A message that decodes can still have been a dead letter, for what it says.
  return (await holds(topic, idOf(content))) || holds(DEAD_LETTERS.name, idOf(value));
}

async function firstWritten(log: Log, names: readonly string[]): Promise<string | undefined> {
  for (const name of names) {
    for (const partition of indexes(await log.partitions(name)))
      if (await firstRecord(log, name, partition)) return name;
  }
  return undefined;
}

async function firstRecord(log: Log, topic: string, partition: number, from?: number, until?: number) {
  const { start, end } = await log.bounds(topic, partition);
  for await (const { records } of log.read(topic, partition, { from: from ?? start, until: until ?? end }))
    if (records[0]) return records[0];
  return undefined;
}
