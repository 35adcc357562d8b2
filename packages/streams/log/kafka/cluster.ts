import { LotstreamError, messageOf } from '../../../domain/errors/index.js';
import { UnavailableError } from '../log.js';
import { Channel } from './channel.js';
import type { Security } from './connection.js';
import { explain, isPassing, typeOf } from './errors.js';
import { type Broker, type Metadata, createErrorFromCode } from './kafkajs.js';
import { type Place, metadata } from './requests.js';
import { retry } from './retry.js';

const OPEN_PATIENCE_MS = 2_000;
const UNKNOWN_TOPIC = 3;
const NO_LEADER = 5;
const COORDINATORS = { group: 0, transaction: 1 };

/** The broker that a request must go to. */
export interface Route {
  find(): Promise<string>;
  /** Called when that broker has failed us, so that `find` asks afresh. */
  forget(): void;
}

export interface Errand {
  /** Completes "Cannot ...". */
  readonly doing: string;
  readonly route: Route;
  readonly channel?: Channel;
  /** Zero sends the request once. Whatever is sent with more must be harmless to carry out twice. */
  readonly patienceMs?: number;
  readonly timeoutMs?: number;
}

/** Knows which broker serves what, and sees a request through elections and restarts. */
export class Cluster {
  private readonly channels = new Set<Channel>();
  private readonly shared: Channel;
  private isClosed = false;
  private brokers = new Map<number, string>();
  private informant?: string;
  /** The node that leads each partition. Stale ones are unset, but a partition once seen stays known. */
  private readonly leaders = new Map<string, (number | undefined)[]>();

  constructor(
    private readonly seeds: readonly string[],
    private readonly security: Security,
    readonly patienceMs: number,
  ) {
    this.shared = this.channel();
  }

  async connect(): Promise<void> {
    try {
      await retry(() => this.metadata([]), isPassing, OPEN_PATIENCE_MS);
    } catch (error) {
      if (!isPassing(error)) throw error;
      throw new UnavailableError(
        `${messageOf(error)}. Check that it runs, and that the address, TLS and SASL settings match its listener.`,
      );
    }
  }

  channel(): Channel {
    const channel = new Channel(this.security, () => this.channels.delete(channel));
    this.channels.add(channel);
    if (this.isClosed) channel.close();
    return channel;
  }

  async ask<T>(errand: Errand, request: (broker: Broker) => Promise<T>): Promise<T> {
    const { doing, route, channel = this.shared, patienceMs, timeoutMs } = errand;
    const attempt = async () => {
      try {
        channel.checkIsOpen();
        return await (await channel.to(await route.find())).call(request, timeoutMs);
      } catch (error) {
        if (isPassing(error) && typeOf(error) !== 'CONCURRENT_TRANSACTIONS' && channel.isOpen) route.forget();
        throw error;
      }
    };
    return this.persist(doing, attempt, patienceMs);
  }

  /** How many brokers are up, and each partition's replicas, for those of the topics that exist. */
  async describe(topics: readonly string[]): Promise<{ brokers: number; replicas: Map<string, number[][]> }> {
    const { brokers, topicMetadata } = await this.persist(`look up ${topics.join(', ')}`, () =>
      this.metadata(topics),
    );
    const found = topicMetadata.filter(({ partitionMetadata }) => partitionMetadata.length > 0);
    const replicas = new Map(found.map((t) => [t.topic, t.partitionMetadata.map((p) => p.replicas)]));
    return { brokers: brokers.length, replicas };
  }

  async partitions(topic: string): Promise<number> {
    return (await this.describe([topic])).replicas.get(topic)?.length ?? 0;
  }

  /** Whether the partition has ever been seen. A deleted one then fails loudly, and never passes for empty. */
  async knows({ topic, partition }: Place): Promise<boolean> {
    if (!Number.isInteger(partition) || partition < 0) return false;
    return partition < (this.leaders.get(topic)?.length ?? 0) || partition < (await this.partitions(topic));
  }

  leader({ topic, partition }: Place): Route {
    const known = () => this.brokers.get(this.leaders.get(topic)?.[partition] ?? -1);
    return {
      find: async () => {
        const fresh = known() ? undefined : await this.metadata([topic]);
        const address = known();
        if (address) return address;
        throw createErrorFromCode(fresh?.topicMetadata[0]?.topicErrorCode || NO_LEADER);
      },
      forget: () => void this.leaders.get(topic)?.fill(undefined, partition, partition + 1),
    };
  }

  coordinator(kind: keyof typeof COORDINATORS, id: string): Route {
    let address: string | undefined;
    const find = async () => {
      const request = { groupId: id, coordinatorType: COORDINATORS[kind] };
      const { coordinator } = await this.inquire((broker) => broker.findGroupCoordinator(request));
      return `${coordinator.host}:${coordinator.port}`;
    };
    return { find: async () => (address ??= await find()), forget: () => (address = undefined) };
  }

  readonly controller: Route = {
    find: async () => {
      const { controllerId } = await this.metadata([]);
      const address = this.brokers.get(controllerId);
      if (!address) throw createErrorFromCode(NO_LEADER);
      return address;
    },
    forget: () => undefined,
  };

  close(): void {
    this.isClosed = true;
    for (const channel of this.channels) channel.close();
  }

  private async persist<T>(
    doing: string,
    attempt: () => Promise<T>,
    patienceMs = this.patienceMs,
  ): Promise<T> {
    try {
      return await retry(attempt, isPassing, patienceMs);
    } catch (error) {
      throw explain(error, doing);
    }
  }

  private async metadata(topics: readonly string[]): Promise<Metadata> {
    const answer = await this.inquire((broker) => metadata(broker, topics));
    // A broker that has just started may not list even itself.
    if (answer.brokers.length === 0) throw createErrorFromCode(NO_LEADER);
    this.brokers = new Map(answer.brokers.map(({ nodeId, host, port }) => [nodeId, `${host}:${port}`]));
    for (const { topic, topicErrorCode, partitionMetadata } of answer.topicMetadata) {
      if (topicErrorCode === UNKNOWN_TOPIC) continue;
      if (topicErrorCode !== 0) throw createErrorFromCode(topicErrorCode);
      const leaders = this.leaders.get(topic) ?? [];
      for (const { partitionId, leader } of partitionMetadata) leaders[partitionId] = leader;
      this.leaders.set(topic, leaders);
    }
    return answer;
  }

  /** Asks the same broker for as long as it answers, so that what we know never goes back in time. */
  private async inquire<T>(request: (broker: Broker) => Promise<T>): Promise<T> {
    const addresses = this.informant ? [this.informant] : [...this.seeds, ...this.brokers.values()];
    try {
      const connection = await Promise.any(addresses.map((address) => this.shared.to(address)));
      this.informant = connection.address;
      return await connection.call(request);
    } catch (error) {
      this.informant = undefined;
      if (!(error instanceof AggregateError)) throw error;
      const errors: unknown[] = error.errors;
      throw errors.find((each) => each instanceof LotstreamError) ?? errors[0];
    }
  }
}
