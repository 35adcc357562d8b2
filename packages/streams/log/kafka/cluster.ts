import { HaltError, messageOf } from '../../../domain/errors/index.js';
import { UnavailableError } from '../log.js';
import { Channel } from './channel.js';
import type { ConnectionOptions } from './connection.js';
import { SEE_CHANGED, explain, isPassing, typeOf } from './errors.js';
import { type Broker, createErrorFromCode } from './kafkajs.js';
import type { Metadata } from './metadata.js';
import type { Place } from './requests.js';
import { retry } from './retry.js';
import { Topology } from './topology.js';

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

export interface Call {
  /** Completes "Cannot ...". */
  readonly doing: string;
  readonly route: Route;
  readonly channel?: Channel;
  /** Zero sends the request once. Whatever is sent with more must be harmless to carry out twice. */
  readonly patienceMs?: number;
  readonly timeoutMs?: number;
}

/** Routes a request to the broker that serves it, and retries it through elections and restarts. */
export class Cluster {
  readonly topology: Topology;
  private readonly channels = new Set<Channel>();
  private readonly shared: Channel;
  private readonly staleTopics = new Set<string>();
  private isClosed = false;

  constructor(
    seeds: readonly string[],
    private readonly options: ConnectionOptions,
    readonly patienceMs: number,
  ) {
    this.shared = this.channel();
    this.topology = new Topology(seeds, this.shared);
  }

  async connect(): Promise<void> {
    try {
      await retry(() => this.topology.refresh([]), isPassing, OPEN_PATIENCE_MS);
    } catch (error) {
      if (!isPassing(error)) throw error;
      throw new UnavailableError(
        `${messageOf(error)}. Check that it runs, and that the address, TLS and SASL settings match its listener.`,
      );
    }
  }

  channel(): Channel {
    const channel = new Channel(this.options, () => this.channels.delete(channel));
    this.channels.add(channel);
    if (this.isClosed) channel.close();
    return channel;
  }

  async ask<T>(call: Call, request: (broker: Broker) => Promise<T>): Promise<T> {
    const { doing, route, channel = this.shared, patienceMs, timeoutMs } = call;
    const attempt = async () => {
      try {
        channel.checkIsOpen();
        this.topology.refreshIfOld();
        return await (await channel.to(await route.find())).call(request, timeoutMs);
      } catch (error) {
        if (isPassing(error) && typeOf(error) !== 'CONCURRENT_TRANSACTIONS' && channel.isOpen) route.forget();
        throw error;
      }
    };
    return this.persist(doing, attempt, patienceMs);
  }

  /** Retries `attempt` while it fails in passing ways, and explains its last error. */
  async persist<T>(doing: string, attempt: () => Promise<T>, patienceMs = this.patienceMs): Promise<T> {
    try {
      return await retry(attempt, isPassing, patienceMs);
    } catch (error) {
      throw explain(error, doing);
    }
  }

  /** Brings what `topology` knows of these topics up to date. */
  lookUp(topics: readonly string[]): Promise<Metadata> {
    const what = topics.length > 3 ? 'the topics' : topics.join(', ');
    return this.persist(`look up ${what}`, () => this.topology.refresh(topics));
  }

  async partitions(topic: string): Promise<number> {
    await this.lookUp([topic]);
    return this.topology.existing(topic)?.partitions.length ?? 0;
  }

  /** Whether the partition has ever been seen. A deleted one then fails loudly, and never passes for empty. */
  async knows({ topic, partition }: Place): Promise<boolean> {
    if (!Number.isInteger(partition) || partition < 0) return false;
    const seen = this.topology.topics.get(topic)?.partitions.length ?? 0;
    return partition < seen || partition < (await this.partitions(topic));
  }

  leader({ topic, partition }: Place): Route {
    const { topology, staleTopics } = this;
    return {
      find: async () => {
        if (staleTopics.has(topic) || !topology.existing(topic)) await topology.refresh([topic]);
        staleTopics.delete(topic);
        const known = topology.existing(topic);
        if (known?.isReplaced)
          throw new HaltError(`The topic ${topic} has been deleted and made anew. ${SEE_CHANGED}`);
        const address = topology.brokers.get(known?.partitions[partition]?.leader ?? -1);
        if (!address) throw createErrorFromCode(known ? NO_LEADER : UNKNOWN_TOPIC);
        return address;
      },
      forget: () => void staleTopics.add(topic),
    };
  }

  /** Sent with every read, so that a broker of another epoch refuses it. */
  leaderEpoch({ topic, partition }: Place): number {
    return this.topology.topics.get(topic)?.partitions[partition]?.leaderEpoch ?? -1;
  }

  coordinator(kind: keyof typeof COORDINATORS, id: string): Route {
    let address: string | undefined;
    let failed: string | undefined;
    const request = { groupId: id, coordinatorType: COORDINATORS[kind] };
    const find = async (broker: Broker) => {
      const { coordinator } = await broker.findGroupCoordinator(request);
      return `${coordinator.host}:${coordinator.port}`;
    };
    return {
      find: async () => (address ??= await this.topology.inquire(find, (found) => found !== failed)),
      forget: () => void ([failed, address] = [address, undefined]),
    };
  }

  readonly controller: Route = {
    find: async () => {
      const { controllerId } = await this.topology.refresh([]);
      const address = this.topology.brokers.get(controllerId);
      if (!address) throw createErrorFromCode(NO_LEADER);
      return address;
    },
    forget: () => undefined,
  };

  close(): void {
    this.isClosed = true;
    for (const channel of this.channels) channel.close();
  }
}
