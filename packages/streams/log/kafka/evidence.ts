import { crc32 } from 'node:zlib';
import { HaltError } from '../../../domain/errors/index.js';
import type { Ahead } from './ahead.js';
import type { Cluster } from './cluster.js';
import { SEE_CHANGED, SEE_ROLLED_BACK } from './errors.js';
import type { Reader } from './reader.js';
import { type Place, describePlace } from './requests.js';
import { retry } from './retry.js';

/** How long a partition may seem too short, as it does at a leader that is being replaced. */
const RECHECK_MS = 5_000;

/** Committed with a checkpoint: what a service's successor must find in the log before it goes on. */
export interface Evidence {
  /** The last record that was read. */
  readonly input?: { readonly offset: number; readonly crc: number } | undefined;
  /** By topic, how far the service's own partition has been written at least. */
  readonly outputs: Readonly<Record<string, { readonly id: string | null; readonly end: number }>>;
  readonly ahead?: Ahead | undefined;
}

export class EvidenceChecker {
  constructor(
    private readonly cluster: Cluster,
    private readonly reader: Reader,
  ) {}

  /** Throws a HaltError if the input or an output is not what it was when the checkpoint `next` was committed. */
  async check(input: Place, next: number, evidence: Evidence | undefined): Promise<void> {
    const outputs = Object.entries(evidence?.outputs ?? {})
      // Another id is the inventory's to judge: an operator may have adopted the new topic.
      .filter(([topic, { id }]) => id === this.idOf(topic))
      .map(([topic, { end }]) => this.checkReaches({ topic, partition: input.partition }, end));
    const [start] = await Promise.all([this.checkReaches(input, next), ...outputs]);
    const last = evidence?.input;
    if (!last || last.offset < start) return;
    for await (const { records } of this.reader.read(input, { from: last.offset, until: last.offset + 1 })) {
      if (!records[0] || crc32(records[0].value) === last.crc) continue;
      throw new HaltError(
        `Offset ${last.offset} of ${describePlace(input)} is not the record that was read there: the topic was ` +
          `made anew or rolled back. Nothing more is read from it. ${SEE_CHANGED}`,
      );
    }
  }

  idOf(topic: string): string | null {
    return this.cluster.topology.existing(topic)?.id ?? null;
  }

  /** Resolves to the partition's start. */
  private checkReaches(place: Place, offset: number): Promise<number> {
    const check = async () => {
      const { start, end } = await this.reader.bounds(place);
      if (end >= offset) return start;
      this.cluster.leader(place).forget();
      throw rolledBack(place, end, offset);
    };
    return retry(check, (error) => error instanceof HaltError, Math.min(RECHECK_MS, this.cluster.patienceMs));
  }
}

export const rolledBack = (place: Place, end: number, before: number): HaltError =>
  new HaltError(
    `${describePlace(place)} ends at offset ${end}, but had reached offset ${before}: committed records are gone. ` +
      `Nothing more is written. ${SEE_ROLLED_BACK}`,
  );
