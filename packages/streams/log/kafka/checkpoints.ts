import { HaltError } from '../../../domain/errors/index.js';
import { pack } from '../batch.js';
import { type WriterName, checkpointTopic } from '../log.js';
import type { LogRecord } from '../record.js';
import type { Cluster } from './cluster.js';
import { SEE_DELETED } from './errors.js';
import type { Evidence } from './evidence.js';
import type { Inventory } from './inventory.js';
import type { Names } from './names.js';
import type { Reader } from './reader.js';
import { type Place, describePlace } from './requests.js';
import type { Topics } from './topics.js';
import type { KafkaTransaction } from './transaction.js';

const EVIDENCE_KEY = 'evidence';

export interface Checkpoint {
  /** The next offset to read of the service's input. */
  readonly next: number;
  readonly evidence?: Evidence | undefined;
}

/**
 * Kafka forgets a group's offsets after a week without members, and a service would then emit everything again.
 * So a checkpoint is a record, the offset in decimal digits, in a compacted topic. Its evidence goes just before it.
 */
export class Checkpoints {
  private readonly committed = new Map<string, Map<number, number>>();
  /** Where the broker put our latest write to each partition. Unlike ListOffsets, that cannot be out of date. */
  private readonly provenEnds = new Map<string, number>();

  constructor(
    private readonly cluster: Cluster,
    private readonly inventory: Inventory,
    private readonly topics: Topics,
    private readonly reader: Reader,
    private readonly names: Names,
    private readonly warn: (message: string) => void,
  ) {}

  async ensureTopic(service: string, partitions: number): Promise<void> {
    const spec = checkpointTopic(service, partitions);
    for (const warning of await this.inventory.ensure([spec])) this.warn(warning);
    await this.topics.grow(this.names.topic(spec.name), partitions);
  }

  async append(
    transaction: KafkaTransaction,
    name: WriterName,
    { next, evidence }: Checkpoint,
  ): Promise<void> {
    const place = this.placeOf(name);
    if (!(await this.cluster.knows(place))) await this.ensureTopic(name.service, name.partition + 1);
    const records = [{ key: name.service, value: Buffer.from(String(next)) }];
    if (evidence) records.unshift({ key: EVIDENCE_KEY, value: Buffer.from(JSON.stringify(evidence)) });
    await transaction.append(place, pack(records));
  }

  /**
   * Looks back from the end in growing steps, as aborted transactions may lie after the last commit. `end` is
   * the offset after its record.
   */
  async last(name: WriterName): Promise<Checkpoint & { readonly end: number }> {
    const place = this.placeOf(name);
    const { start, end: listed } = await this.reader.bounds(place);
    const end = Math.max(listed, this.provenEnds.get(describePlace(place)) ?? 0);
    for (let until = end, step = 8; until > start; until -= step, step *= 8) {
      let lastTwo: LogRecord[] = [];
      const range = { from: Math.max(start, until - step - 1), until };
      for await (const { records } of this.reader.read(place, range))
        lastTwo = [...lastTwo, ...records].slice(-2);
      const [last, before] = lastTwo.reverse();
      if (!last || (last.offset === range.from && last.offset > start)) continue;
      const hasEvidence = before?.key === EVIDENCE_KEY && before.offset === last.offset - 1;
      const evidence = hasEvidence ? (JSON.parse(String(before.value)) as Evidence) : undefined;
      return { next: parse(last, place), evidence, end: last.offset + 1 };
    }
    if (start === 0) return { next: 0, end: 0 };
    throw new HaltError(
      `The checkpoints in ${describePlace(place)} have been deleted, and without them ${name.service} would ` +
        `emit everything again. ${SEE_DELETED}`,
    );
  }

  noteEnd(name: WriterName, end: number | undefined): void {
    const place = describePlace(this.placeOf(name));
    if (end === undefined) this.provenEnds.delete(place);
    else this.provenEnds.set(place, end);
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

  placeOf({ service, partition }: WriterName): Place {
    return { topic: this.names.topic(checkpointTopic(service, 0).name), partition };
  }
}

function parse({ offset, value }: LogRecord, place: Place): number {
  if (/^\d{1,16}$/.test(value.toString())) return Number(value.toString());
  throw new HaltError(
    `Offset ${offset} of ${describePlace(place)} is not a checkpoint. Only lotstream may write to this topic.`,
  );
}
