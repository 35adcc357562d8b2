import { UsageError } from '../../domain/errors/index.js';
import { BATCHES, LINES, PROOFS, RAW_GACT } from '../events/index.js';
import { type Adoption, type Log, checkpointTopic } from '../log/index.js';
import { indexes } from './read.js';
import { SNAPSHOT_SERVICES, snapshotTopic } from './snapshot-topic.js';
import { commitCheckpoint } from './stage.js';
import { partitionCount, rawSpec, specOf } from './topics.js';

/** No figure is worked out from these, so the books stay whole without what they held. */
const dispensable = (partitions: number) => [
  ...[PROOFS, LINES, BATCHES].map((topic) => specOf(topic, partitions)),
  ...SNAPSHOT_SERVICES.map((service) => snapshotTopic(service, partitions)),
];

export const ADOPTABLE = [RAW_GACT, ...dispensable(1).map(({ name }) => name)];

/** Where the ingestor goes on: at one end of every partition, or at the next offset by partition. */
export type RawStart = 'beginning' | 'end' | readonly number[];

export interface AdoptOptions extends Adoption {
  readonly from?: RawStart | undefined;
  /** For a topic that has to be made, if the log has no count yet. */
  readonly partitions: number;
}

/** Takes a topic for the log's own as it is now. For the raw topic, resolves to where each partition is read from. */
export async function adoptTopic(log: Log, name: string, options: AdoptOptions): Promise<number[]> {
  const { safeguards } = log;
  const { from, by, at, reason } = options;
  if (!safeguards)
    throw new UsageError('Only a log on Kafka has topics to adopt. Give --brokers and --registry.');
  const partitions = (await partitionCount(log)) || options.partitions;
  const spec = dispensable(partitions).find((each) => each.name === name);
  if ((name === RAW_GACT) !== (from !== undefined))
    throw new UsageError(
      `--from says where the ingestor goes on. It is needed for ${RAW_GACT}, and only there.`,
    );
  const offsets: number[] = [];
  if (spec) {
    if (![0, spec.partitions].includes(await log.partitions(name)))
      throw new UsageError(
        `${name} must have ${spec.partitions} partitions. Delete it, and it is made anew.`,
      );
    await safeguards.adopt([spec], { by, at, reason }, () => Promise.resolve());
  } else if (from) {
    const count = (await log.partitions(RAW_GACT)) || partitions;
    if (typeof from !== 'string' && from.length !== count)
      throw new UsageError(`${RAW_GACT} has ${count} partitions: give --from an offset for each, in order.`);
    for (const partition of indexes(count)) offsets.push(await offsetOf(log, partition, from));
    await safeguards.adopt(
      [rawSpec(count), checkpointTopic('ingestor', count)],
      { by, at, reason },
      async () => {
        for (const [partition, offset] of offsets.entries()) {
          const writer = await log.writer({ service: 'ingestor', partition });
          await commitCheckpoint(writer, offset);
          await writer.close();
        }
      },
    );
  }
  return offsets;
}

async function offsetOf(log: Log, partition: number, from: RawStart): Promise<number> {
  const { start, end } = await log.bounds(RAW_GACT, partition);
  const offset = from === 'beginning' ? start : from === 'end' ? end : (from[partition] ?? start);
  if (offset >= start && offset <= end) return offset;
  throw new UsageError(
    `${RAW_GACT} partition ${partition} runs from offset ${start} to ${end}, so ${offset} is not in it.`,
  );
}
