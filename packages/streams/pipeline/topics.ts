import { HaltError } from '../../domain/errors/index.js';
import {
  DEAD_LETTERS,
  DIFFERENCES,
  ENTRIES,
  FILES,
  MOVEMENTS,
  PROOFS,
  RAW_GACT,
  RUNS,
  type Topic,
} from '../events/index.js';
import { type Log, type TopicSpec, UnavailableError } from '../log/index.js';
import type { Logger } from './pipeline.js';

/** Partition p of each of these belongs with partition p of the others. */
const ALIGNED = [MOVEMENTS, DIFFERENCES, ENTRIES, PROOFS, RUNS];

/** Every log has had these from its first moment. The others are made when they are first needed. */
export const CORE: readonly Topic<unknown>[] = [...ALIGNED, FILES, DEAD_LETTERS];

export function specOf(
  { name, isSinglePartition, retentionMs }: Topic<unknown>,
  partitions: number,
): TopicSpec {
  return { name, partitions: isSinglePartition ? 1 : partitions, retentionMs: retentionMs ?? null };
}

export const rawSpec = (partitions: number): TopicSpec => ({
  name: RAW_GACT,
  partitions,
  retentionMs: null,
  mayGrow: true,
});

/** The count that the log was made with, whatever has been added since. */
export async function partitionCount(log: Log): Promise<number> {
  // A reader's ACLs may not cover the list. Whoever writes has read it by now.
  const listed = await log.safeguards?.listedTopics().catch((error: unknown) => {
    if (error instanceof UnavailableError) throw error;
  });
  return listed?.get(MOVEMENTS.name)?.partitions ?? log.partitions(MOVEMENTS.name);
}

/** Makes the topics of a new log, or checks those of an existing one. Resolves to the partition count. */
export async function setUpTopics(log: Log, logger: Logger, wanted: number): Promise<number> {
  log.safeguards?.allowRepairs();
  const listed = await log.safeguards?.listedTopics();
  if (listed && !listed.has(MOVEMENTS.name)) await (await import('./unlisted.js')).listTopics(log, listed);
  // The first topic settles the count, even if two processes start at once and ask for different ones.
  if ((await log.partitions(MOVEMENTS.name)) === 0) await log.ensureTopics([specOf(MOVEMENTS, wanted)]);
  const partitions = await partitionCount(log);
  await ensureTopics(log, logger, [...CORE.map((topic) => specOf(topic, partitions)), rawSpec(partitions)]);
  return partitions;
}

/** Refuses a topic that someone has made with the wrong count, before the log takes it for its own. */
export async function ensureTopics(log: Log, logger: Logger, specs: readonly TopicSpec[]): Promise<void> {
  const listed = await log.safeguards?.listedTopics();
  for (const { name, partitions, mayGrow } of specs) {
    const count = mayGrow || listed?.has(name) ? 0 : await log.partitions(name);
    if (count !== 0 && count !== partitions) throw wrongCount(name, count, partitions);
  }
  for (const warning of await log.ensureTopics(specs)) logger.warn({}, warning);
}

export async function checkAligned(log: Log, partitions: number): Promise<void> {
  for (const { name } of ALIGNED) {
    const count = await log.partitions(name);
    if (count !== partitions) throw wrongCount(name, count, partitions);
  }
}

const wrongCount = (name: string, count: number, wanted: number) =>
  new HaltError(
    `${name} has ${count} partitions, and this log needs ${wanted}. If it is empty, make it anew as "lotstream topics" ` +
      'lists it. Otherwise see "A topic has changed" in docs/operations.md.',
  );
