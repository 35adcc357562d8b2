import { LotstreamError } from '../../../domain/errors/index.js';
import type { Channel } from './channel.js';
import { type Broker, createErrorFromCode } from './kafkajs.js';
import { type Metadata, type PartitionMetadata, metadata } from './metadata.js';

const UNKNOWN_TOPIC = 3;
const NO_LEADER = 5;
const BROKERS_ASKED = 3;
/** How long a better answer is waited for, once there is one. */
const GRACE_MS = 1_000;
const MAX_AGE_MS = 5_000;

export interface KnownTopic {
  id: string | null;
  /** By number. It never shrinks, and a leader is only replaced by one of the same epoch or a later one. */
  partitions: PartitionMetadata[];
  isDeleted: boolean;
  /** Deleted and made anew since this process first saw it. */
  isReplaced: boolean;
}

/**
 * The brokers, topics and leaders as this process knows them. A broker that is cut off from the others goes on
 * answering from its old view, so several are asked and the latest epoch wins.
 */
export class Topology {
  readonly brokers = new Map<number, string>();
  readonly topics = new Map<string, KnownTopic>();
  private turn = 0;
  private isOutOfTouch = true;
  private refreshedAt = performance.now();

  constructor(
    private readonly seeds: readonly string[],
    private readonly channel: Channel,
  ) {}

  async refresh(names: readonly string[]): Promise<Metadata> {
    const missingFrom = ({ topics }: Metadata) =>
      topics.filter(({ errorCode }) => errorCode === UNKNOWN_TOPIC);
    const shown = new Set<string>();
    const answer = await this.inquire(
      async (broker) => this.learn(await metadata(broker, names), shown),
      (each) => missingFrom(each).length === 0,
    );
    for (const { name } of missingFrom(answer)) {
      const known = this.topics.get(name);
      if (known && !shown.has(name)) known.isDeleted = true;
    }
    return answer;
  }

  /** Called with every request. It refreshes in the background, so that no request waits for it. */
  refreshIfOld(): void {
    if (performance.now() - this.refreshedAt < MAX_AGE_MS) return;
    this.refreshedAt = performance.now();
    this.refresh([...this.topics.keys()]).catch(() => undefined);
  }

  existing(name: string): KnownTopic | undefined {
    const known = this.topics.get(name);
    return known?.isDeleted ? undefined : known;
  }

  /** The first answer that `isEnough`, or else the first of all. */
  inquire<T>(
    request: (broker: Broker) => Promise<T>,
    isEnough: (answer: T) => boolean,
    addresses = this.someBrokers(),
  ): Promise<T> {
    return new Promise((resolve, reject) => {
      let grace: NodeJS.Timeout | undefined;
      const asked = addresses.map(async (address) => {
        const answer = await (await this.channel.to(address)).call(request);
        this.isOutOfTouch = false;
        if (isEnough(answer)) resolve(answer);
        else grace ??= setTimeout(resolve, GRACE_MS, answer);
        return answer;
      });
      const first = Promise.any(asked);
      void Promise.allSettled([first, ...asked]).then(() => {
        clearTimeout(grace);
        first.then(resolve, (failure: unknown) => {
          const { errors } = failure as { errors: [Error, ...Error[]] };
          this.isOutOfTouch = true;
          reject(errors.find((each) => each instanceof LotstreamError) ?? errors[0]);
        });
      });
    });
  }

  private someBrokers(): string[] {
    const all = [...this.brokers.values()];
    if (this.isOutOfTouch || all.length === 0) return [...new Set([...this.seeds, ...all])];
    const start = this.turn++ % all.length;
    return [...all.slice(start), ...all.slice(0, start)].slice(0, BROKERS_ASKED);
  }

  private learn(answer: Metadata, shown: Set<string>): Metadata {
    // A broker that has just started may not list even itself.
    if (answer.brokers.length === 0) throw createErrorFromCode(NO_LEADER);
    for (const { nodeId, address } of answer.brokers) this.brokers.set(nodeId, address);
    for (const { errorCode, name, id, partitions } of answer.topics) {
      if (errorCode === UNKNOWN_TOPIC) continue;
      if (errorCode !== 0) throw createErrorFromCode(errorCode);
      const known = this.topics.get(name) ?? { id, partitions: [], isDeleted: false, isReplaced: false };
      if (known.id && id && known.id !== id) Object.assign(known, { partitions: [], isReplaced: true });
      Object.assign(known, { id: id ?? known.id, isDeleted: false });
      for (const each of partitions) {
        if (each.leaderEpoch >= (known.partitions[each.partition]?.leaderEpoch ?? -1))
          known.partitions[each.partition] = each;
      }
      this.topics.set(name, known);
      shown.add(name);
    }
    return answer;
  }
}
