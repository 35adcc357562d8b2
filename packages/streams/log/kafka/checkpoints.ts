import { HaltError } from '../../../domain/errors/index.js';
import { pack } from '../batch.js';
import type { LogRecord, WriterName } from '../log.js';
import type { Cluster } from './cluster.js';
import { SEE_DELETED } from './errors.js';
import type { Names } from './names.js';
import type { Reader } from './reader.js';
import { type Place, describePlace } from './requests.js';
import type { Topics } from './topics.js';
import type { KafkaTransaction } from './transaction.js';

/**
 * Kafka forgets a group's offsets after a week without members, and a service would then emit everything again.
 * So a checkpoint is a record, the offset in decimal digits, in a topic that is kept for ever.
 */
export class Checkpoints {
  private readonly committed = new Map<string, Map<number, number>>();

  constructor(
    private readonly cluster: Cluster,
    private readonly topics: Topics,
    private readonly reader: Reader,
    private readonly names: Names,
    private readonly warn: (message: string) => void,
  ) {}

  async ensureTopic(service: string, partitions: number): Promise<void> {
    const name = this.names.checkpoints(service);
    for (const warning of await this.topics.ensure([{ name, partitions, retentionMs: null }]))
      this.warn(warning);
    await this.topics.grow(name, partitions);
  }

  async append(transaction: KafkaTransaction, name: WriterName, offset: number): Promise<void> {
    const place = this.placeOf(name);
    if (!(await this.cluster.knows(place))) await this.ensureTopic(name.service, name.partition + 1);
    await transaction.append(place, pack([{ key: name.service, value: Buffer.from(String(offset)) }]));
  }

  /** Looks back from the end in growing steps, as aborted transactions may lie after the last commit. */
  async last(name: WriterName): Promise<number> {
    const place = this.placeOf(name);
    const { start, end } = await this.reader.bounds(place);
    for (let until = end, step = 8; until > start; until -= step, step *= 8) {
      let last: LogRecord | undefined;
      for await (const { records } of this.reader.read(place, {
        from: Math.max(start, until - step),
        until,
      })) {
        last = records.at(-1) ?? last;
      }
      if (last) return parse(last, place);
    }
    if (start === 0) return 0;
    throw new HaltError(
      `The checkpoints in ${describePlace(place)} have been deleted, and without them ${name.service} would ` +
        `emit everything again. ${SEE_DELETED}`,
    );
  }

  noteCommitted({ service, partition }: WriterName, offset: number): void {
    this.committedHere(service).set(partition, offset);
  }

  /** By partition, what this process has committed since these were last copied to the group's offsets. */
  committedHere(service: string): Map<number, number> {
    const offsets = this.committed.get(service) ?? new Map<number, number>();
    this.committed.set(service, offsets);
    return offsets;
  }

  private placeOf({ service, partition }: WriterName): Place {
    return { topic: this.names.checkpoints(service), partition };
  }
}

function parse({ offset, value }: LogRecord, place: Place): number {
  if (/^\d{1,16}$/.test(value.toString())) return Number(value.toString());
  throw new HaltError(
    `Offset ${offset} of ${describePlace(place)} is not a checkpoint. Only lotstream may write to this topic.`,
  );
}
