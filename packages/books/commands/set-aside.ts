import { UsageError } from '../../domain/errors/index.js';
import { Decoder, MOVEMENTS, SET_ASIDE, type Topic, isFramed } from '../../streams/events/index.js';
import type { Log, LogRecord } from '../../streams/log/index.js';
import { type Pipeline, digestOf, withoutSetAside } from '../../streams/pipeline/index.js';

export interface Decision {
  readonly topic: Topic<unknown>;
  readonly partition: number;
  readonly offset: number;
  readonly reason: string;
  readonly by: string;
  /** The operator vouches that it is not ours, though it looks like Avro. */
  readonly force: boolean;
}

/**
 * Has every reader pass over one record that another program wrote. The record stays where it is, the decision is
 * kept for ever, and each report carries a notice until that is retracted. False if it had been done before.
 */
export async function setAside(
  pipeline: Pipeline,
  { topic, force, ...decision }: Decision,
): Promise<boolean> {
  const { log } = pipeline;
  const { partition, offset, by, reason } = decision;
  const place = `${topic.name} partition ${partition} offset ${offset}`;
  if (topic === SET_ASIDE) throw new UsageError(`Nothing on ${topic.name} itself can be set aside.`);
  const record = await recordAt(log, topic.name, partition, offset);
  if (!record) throw new UsageError(`There is no committed record at ${place}.`);
  if (await new Decoder(log.registry, topic, partition).prepare([record])) {
    throw new UsageError(
      `${place} names the schema of this topic, so it may be one of ours and cannot be set aside.`,
    );
  }
  if (isFramed(record) && !force) {
    throw new UsageError(
      `${place} looks like Avro. If a newer lotstream wrote it, or the registry has lost its schema, setting it ` +
        'aside would lose it from the books. Add --force only once you know which other program wrote it.',
    );
  }
  const isNew = async () => (await withoutSetAside(log, topic, partition, [record])).length > 0;
  if (!(await isNew())) return false;
  const [decisions, movements] = [await pipeline.channel(SET_ASIDE), await pipeline.channel(MOVEMENTS)];
  await pipeline.publish(async (outbox) => {
    if (!(await isNew())) return;
    const at = pipeline.now().toISOString();
    outbox.put(decisions, topic.name, { topic: topic.name, ...decision, sha256: digestOf(record.value), at });
    const fileId = digestOf(place).slice(0, 32);
    outbox.put(movements, fileId, {
      type: 'unreadable',
      fileId,
      cause: `${place} cannot be decoded, and ${by} has set it aside (${reason})`,
    });
  });
  return true;
}

async function recordAt(log: Log, topic: string, partition: number, offset: number) {
  if (partition >= (await log.partitions(topic))) return undefined;
  const { start, end } = await log.bounds(topic, partition);
  if (offset < start || offset >= end) return undefined;
  const found: LogRecord[] = [];
  for await (const { records } of log.read(topic, partition, { from: offset, until: offset + 1 }))
    found.push(...records);
  return found[0];
}
