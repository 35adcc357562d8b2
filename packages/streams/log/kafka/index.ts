import { LotstreamError, UsageError } from '../../../domain/errors/index.js';
import {
  IDENTITY_TOPIC,
  LONGEST_TRANSACTION_MS,
  type Log,
  type PartitionWork,
  type ReadRange,
  type Safeguards,
  type TopicSpec,
  type Writer,
  type WriterName,
} from '../log.js';
import { Checkpoints } from './checkpoints.js';
import { Cluster } from './cluster.js';
import type { Compression } from './compression.js';
import type { ConnectionOptions } from './connection.js';
import { EvidenceChecker } from './evidence.js';
import { HangingTransactionError, HangingTransactions } from './hanging.js';
import { Inventory } from './inventory.js';
import { Manifest } from './manifest.js';
import { Membership } from './membership.js';
import { Names } from './names.js';
import { Ownership } from './ownership.js';
import { Reader } from './reader.js';
import { RegistryClient, type RegistryOptions } from './registry-client.js';
import { ConfluentRegistry } from './registry.js';
import type { Place } from './requests.js';
import type { TopicOptions } from './topic-settings.js';
import { Topics } from './topics.js';
import { KafkaWriter, type WriterContext } from './writer.js';

const PATIENCE_MS = 20_000;
const SESSION_MS = 10_000;
const TRANSACTION_MS = 60_000;
const SPLIT_AFTER_MS = 5 * 60_000;
const PATROL_MS = 10_000;

export interface KafkaOptions extends ConnectionOptions, RegistryOptions, TopicOptions {
  /** Each as host:port. */
  readonly brokers: readonly string[];
  /** Put as it is before every topic, subject, group and transactional id. */
  readonly topicPrefix?: string;
  /** How long a request is tried again before it throws an UnavailableError. */
  readonly patienceMs?: number;
  /** How long a process that has died keeps its partitions. Brokers refuse less than 6 s by default. */
  readonly sessionTimeoutMs?: number;
  /** By default none, and gzip once a quota has held us back. */
  readonly compression?: Compression;
  readonly splitAfterMs?: number;
  readonly logger?: { warn(message: string): void };
}

/** Resolves once a broker and the registry have both answered. Opening creates nothing. */
export async function openKafkaLog(options: KafkaOptions): Promise<Log> {
  const { brokers, patienceMs = PATIENCE_MS } = options;
  if (brokers.length === 0 || !brokers.every(isAddress)) {
    throw new UsageError('Each Kafka broker must be given as host:port, such as 127.0.0.1:9092.');
  }
  const names = new Names(options.topicPrefix ?? '');
  const registry = new ConfluentRegistry(new RegistryClient(options, patienceMs), names);
  const cluster = new Cluster(brokers, options, patienceMs);
  for (const answer of await Promise.allSettled([cluster.connect(), registry.connect()])) {
    if (answer.status === 'fulfilled') continue;
    cluster.close();
    throw answer.reason;
  }
  return new KafkaLog(cluster, registry, names, options);
}

function isAddress(address: string): boolean {
  const port = Number(/^(?:[\w.-]+|\[[\da-f:]+]):(\d+)$/i.exec(address)?.[1]);
  return port > 0 && port <= 65_535;
}

class KafkaLog implements Log {
  readonly safeguards: Safeguards;
  private readonly reader: Reader;
  private readonly manifest: Manifest;
  private readonly inventory: Inventory;
  private readonly checkpoints: Checkpoints;
  private readonly hanging: HangingTransactions;
  private readonly context: WriterContext;
  private readonly warned = new Set<string>();
  private isThrottled = false;
  private patrol?: NodeJS.Timeout;

  constructor(
    private readonly cluster: Cluster,
    readonly registry: ConfluentRegistry,
    private readonly names: Names,
    private readonly options: KafkaOptions,
  ) {
    const { splitAfterMs = SPLIT_AFTER_MS } = options;
    const topics = new Topics(cluster, options);
    const identity = { ...IDENTITY_TOPIC, name: names.topic(IDENTITY_TOPIC.name) };
    const reader = (this.reader = new Reader(cluster, (place, isFollowing) =>
      this.onBlocked(place, isFollowing),
    ));
    this.manifest = new Manifest(cluster, reader, identity.name, async () => {
      for (const warning of await topics.ensure([identity])) this.warnOnce(warning);
    });
    const inventory = (this.inventory = new Inventory(cluster, this.manifest, topics, names));
    const checkpoints = (this.checkpoints = new Checkpoints(
      cluster,
      inventory,
      topics,
      reader,
      names,
      this.warn,
    ));
    this.hanging = new HangingTransactions(cluster, this.manifest, names, this.warn);
    this.context = {
      names,
      reader,
      checkpoints,
      inventory,
      evidence: new EvidenceChecker(cluster, reader),
      splitAfterMs,
    };
    this.safeguards = {
      listedTopics: () => inventory.read(),
      check: () => inventory.check().then(() => this.hanging.check()),
      allowRepairs: () => void (this.hanging.mayRepair = true),
      adopt: (...args) => inventory.adopt(...args),
    };
  }

  ensureTopics(topics: readonly TopicSpec[]): Promise<string[]> {
    return this.inventory.ensure(topics);
  }

  partitions(topic: string): Promise<number> {
    return this.cluster.partitions(this.names.topic(topic));
  }

  bounds(topic: string, partition: number) {
    return this.reader.bounds({ topic: this.names.topic(topic), partition });
  }

  read(topic: string, partition: number, range: ReadRange) {
    return this.reader.read({ topic: this.names.topic(topic), partition }, range);
  }

  stableEnd(topic: string, partition: number) {
    return this.reader.stableEnd({ topic: this.names.topic(topic), partition });
  }

  async writer(name: WriterName, { timeoutMs = TRANSACTION_MS } = {}): Promise<Writer> {
    const id = this.names.writer(name);
    await this.inventory.check();
    const session = await this.hanging.fence(id, this.isThrottled ? LONGEST_TRANSACTION_MS : timeoutMs);
    session.with({
      compression: () => this.options.compression ?? (this.isThrottled ? 'gzip' : 'none'),
      onThrottled: () => {
        this.isThrottled = true;
        this.warnOnce('A quota of Kafka is slowing down our writes. They go on at the pace that it allows.');
      },
      onReconnected: () => this.hanging.checkNoneOf(id),
    });
    return new KafkaWriter(name, session, this.context);
  }

  async checkpoint(name: WriterName): Promise<number> {
    return (await this.checkpoints.last(name)).next;
  }

  async own(service: string, topic: string, work: PartitionWork, signal: AbortSignal): Promise<void> {
    if (signal.aborted) return;
    const partitions = await this.partitions(topic);
    if (partitions === 0) throw new LotstreamError(`There is no topic ${this.names.topic(topic)}.`);
    await this.checkpoints.ensureTopic(service, partitions);
    // Nothing of ours may be reading the partition on which a transaction hangs, while subscribers wait at it.
    this.patrol ??= setInterval(() => void this.hanging.check().catch(this.warnIfHanging), PATROL_MS).unref();
    const { sessionTimeoutMs = SESSION_MS } = this.options;
    const membership = new Membership(
      this.cluster,
      this.names.group(service),
      this.names.topic(topic),
      sessionTimeoutMs,
    );
    await new Ownership(membership, work, this.checkpoints.committedHere(service), this.warn).run(signal);
  }

  async isServed(service: string): Promise<boolean> {
    const group = this.names.group(service);
    const call = { doing: `look up the group ${group}`, route: this.cluster.coordinator('group', group) };
    const { groups } = await this.cluster.ask(call, (broker) => broker.describeGroups({ groupIds: [group] }));
    return groups.some(({ members }) => members.length > 0);
  }

  identity(): Promise<string> {
    return this.manifest.identity();
  }

  close(): Promise<void> {
    clearInterval(this.patrol);
    this.cluster.close();
    this.registry.close();
    return Promise.resolve();
  }

  /** A reader that follows a topic says why it waits. One that has an end to reach gives up. */
  private async onBlocked(place: Place, isFollowing: boolean): Promise<void> {
    try {
      await this.hanging.check([place]);
    } catch (error) {
      if (!(error instanceof HangingTransactionError)) return; // The next fetch meets any trouble that lasts.
      if (!isFollowing || this.hanging.mayRepair) throw error;
      this.warnIfHanging(error);
    }
  }

  private readonly warn = (message: string) => this.options.logger?.warn(message);

  private readonly warnIfHanging = (error: unknown) => {
    if (error instanceof HangingTransactionError) this.warnOnce(error.message);
  };

  private warnOnce(message: string): void {
    if (!this.warned.has(message)) this.warn(message);
    this.warned.add(message);
  }
}
