import { LotstreamError, UsageError } from '../../../domain/errors/index.js';
import type { Log, PartitionWork, ReadRange, TopicSpec, Writer, WriterName } from '../log.js';
import { Checkpoints } from './checkpoints.js';
import { Cluster } from './cluster.js';
import type { Security } from './connection.js';
import { readIdentity } from './identity.js';
import { Membership } from './membership.js';
import { Names } from './names.js';
import { Ownership } from './ownership.js';
import { Reader } from './reader.js';
import { ConfluentRegistry } from './registry.js';
import { Session } from './session.js';
import { Topics } from './topics.js';
import { KafkaWriter } from './writer.js';

const PATIENCE_MS = 20_000;
const SESSION_MS = 10_000;
const TRANSACTION_MS = 60_000;

export interface KafkaOptions extends Security {
  /** Each as host:port. */
  readonly brokers: readonly string[];
  readonly registry: string;
  readonly registryAuth?: { readonly username: string; readonly password: string };
  /** Put as it is before every topic, subject, group and transactional id. */
  readonly topicPrefix?: string;
  /** Of new topics. By default 3, or the number of brokers if that is less. */
  readonly replicationFactor?: number;
  /** How long a request is tried again before it throws an UnavailableError. */
  readonly patienceMs?: number;
  /** How long a process that has died keeps its partitions. Brokers refuse less than 6 s by default. */
  readonly sessionTimeoutMs?: number;
  readonly logger?: { warn(message: string): void };
}

/** Resolves once a broker and the registry have both answered. Opening creates nothing. */
export async function openKafkaLog(options: KafkaOptions): Promise<Log> {
  const { brokers, tls, sasl, patienceMs = PATIENCE_MS } = options;
  if (brokers.length === 0 || !brokers.every(isAddress)) {
    throw new UsageError('Each Kafka broker must be given as host:port, such as 127.0.0.1:9092.');
  }
  const names = new Names(options.topicPrefix ?? '');
  const registry = new ConfluentRegistry(options.registry, options.registryAuth, names, patienceMs);
  const cluster = new Cluster(brokers, { tls, sasl }, patienceMs);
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
  private readonly topics: Topics;
  private readonly reader: Reader;
  private readonly checkpoints: Checkpoints;
  private readonly warn = (message: string) => this.options.logger?.warn(message);

  constructor(
    private readonly cluster: Cluster,
    readonly registry: ConfluentRegistry,
    private readonly names: Names,
    private readonly options: KafkaOptions,
  ) {
    this.topics = new Topics(cluster, options.replicationFactor);
    this.reader = new Reader(cluster);
    this.checkpoints = new Checkpoints(cluster, this.topics, this.reader, names, this.warn);
  }

  ensureTopics(topics: readonly TopicSpec[]): Promise<string[]> {
    return this.topics.ensure(topics.map((spec) => ({ ...spec, name: this.names.topic(spec.name) })));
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

  async writer(name: WriterName, { timeoutMs = TRANSACTION_MS } = {}): Promise<Writer> {
    const session = await Session.fence(this.cluster, this.names.writer(name), timeoutMs);
    return new KafkaWriter(name, session, this.names, this.checkpoints);
  }

  checkpoint(name: WriterName): Promise<number> {
    return this.checkpoints.last(name);
  }

  async own(service: string, topic: string, work: PartitionWork, signal: AbortSignal): Promise<void> {
    if (signal.aborted) return;
    const partitions = await this.partitions(topic);
    if (partitions === 0) throw new LotstreamError(`There is no topic ${this.names.topic(topic)}.`);
    await this.checkpoints.ensureTopic(service, partitions);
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
    const errand = { doing: `look up the group ${group}`, route: this.cluster.coordinator('group', group) };
    const { groups } = await this.cluster.ask(errand, (broker) =>
      broker.describeGroups({ groupIds: [group] }),
    );
    return groups.some(({ members }) => members.length > 0);
  }

  async identity(): Promise<string> {
    const name = this.names.identity();
    for (const warning of await this.topics.ensure([{ name, partitions: 1, retentionMs: null }]))
      this.warn(warning);
    return readIdentity(this.cluster, this.reader, name);
  }

  close(): Promise<void> {
    this.cluster.close();
    return Promise.resolve();
  }
}
