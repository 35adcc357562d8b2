import { type TopicSpec, UnavailableError } from '../log.js';
import type { Cluster } from './cluster.js';
import { typeOf } from './errors.js';
import { MOST_BYTES } from './record-batch.js';
import { retry } from './retry.js';

const CREATE_MS = 10_000;
const TOPIC_RESOURCE = 2;

const majority = (replicas: number) => Math.floor(replicas / 2) + 1;

/** Makes topics and checks their settings. Names carry their prefix here. */
export class Topics {
  constructor(
    private readonly cluster: Cluster,
    private readonly replicationFactor: number | undefined,
  ) {}

  async ensure(specs: readonly TopicSpec[]): Promise<string[]> {
    const { brokers, replicas } = await this.cluster.describe(specs.map(({ name }) => name));
    const wanted = this.replicationFactor ?? Math.min(3, brokers);
    const missing = specs.filter(({ name }) => !replicas.has(name));
    if (missing.length > 0) await this.create(missing, wanted);
    const existing = specs.filter(({ name }) => replicas.has(name));
    if (existing.length === 0) return [];
    const settings = await this.settings(existing);
    if (!settings)
      return ["The topics' settings were not checked, as Kafka's ACLs do not allow DescribeConfigs."];
    return existing.flatMap((spec) => {
      const copies = Math.min(...(replicas.get(spec.name) ?? []).map(({ length }) => length));
      return dangers(spec, settings.get(spec.name) ?? {}, copies, wanted).map(
        (danger) => `Topic ${spec.name} ${danger}`,
      );
    });
  }

  /** Only for a topic whose partitions are chosen by number: more of them would move the keys of any other. */
  async grow(topic: string, count: number): Promise<void> {
    if ((await this.cluster.partitions(topic)) >= count) return;
    const errand = { doing: `add partitions to ${topic}`, route: this.cluster.controller };
    await this.cluster.ask(errand, (broker) =>
      broker.createPartitions({ topicPartitions: [{ topic, count }] }).catch((error: unknown) => {
        if (typeOf(error) !== 'INVALID_PARTITIONS') throw error; // Another process came first.
      }),
    );
    await this.waitUntilShown([topic], count);
  }

  private async create(specs: readonly TopicSpec[], replicationFactor: number): Promise<void> {
    const topics = specs.map(({ name, partitions, retentionMs }) => ({
      topic: name,
      numPartitions: partitions,
      replicationFactor,
      configEntries: Object.entries({
        'cleanup.policy': 'delete',
        'retention.ms': retentionMs ?? -1,
        'retention.bytes': -1,
        'min.insync.replicas': majority(replicationFactor),
        'unclean.leader.election.enable': false,
      }).map(([name, value]) => ({ name, value: String(value) })),
    }));
    const names = specs.map(({ name }) => name);
    const errand = { doing: `create ${names.join(', ')}`, route: this.cluster.controller };
    await this.cluster.ask(errand, (broker) =>
      broker.createTopics({ topics, timeout: CREATE_MS }).catch((error: unknown) => {
        for (const each of (error as { errors?: unknown[] }).errors ?? [error]) {
          if (typeOf(each) !== 'TOPIC_ALREADY_EXISTS') throw each;
        }
      }),
    );
    await this.waitUntilShown(names, 1);
  }

  private async waitUntilShown(topics: readonly string[], partitions: number): Promise<void> {
    const check = async () => {
      const { replicas } = await this.cluster.describe(topics);
      const late = topics.find((topic) => (replicas.get(topic)?.length ?? 0) < partitions);
      if (late) throw new UnavailableError(`Kafka has accepted the topic ${late}, but does not show it yet.`);
    };
    await retry(check, (error) => error instanceof UnavailableError, this.cluster.patienceMs);
  }

  private async settings(specs: readonly TopicSpec[]): Promise<Map<string, Settings> | undefined> {
    const resources = specs.map(({ name }) => ({ type: TOPIC_RESOURCE, name }));
    const errand = { doing: "read the topics' settings", route: this.cluster.controller };
    try {
      const answer = await this.cluster.ask(errand, (broker) => broker.describeConfigs({ resources }));
      return new Map(
        answer.resources.map(({ resourceName, configEntries }) => [
          resourceName,
          Object.fromEntries(configEntries.map((entry) => [entry.configName, entry.configValue])),
        ]),
      );
    } catch (error) {
      if (typeOf(error) === 'TOPIC_AUTHORIZATION_FAILED') return undefined;
      throw error;
    }
  }
}

type Settings = Partial<Record<string, string>>;

function dangers(
  { retentionMs }: TopicSpec,
  settings: Settings,
  copies: number,
  wantedCopies: number,
): string[] {
  const found: string[] = [];
  const check = (
    name: string,
    isUnsafe: (value: string) => boolean,
    outcome: string,
    cure: string | number,
  ) => {
    const value = settings[name];
    if (value !== undefined && isUnsafe(value))
      found.push(`has ${name}=${value}, so ${outcome}. Set it to ${cure}.`);
  };
  const deleted = 'Kafka will delete records that are still needed';
  const lost = 'the loss of a broker can lose committed records';
  check(
    'retention.ms',
    (ms) => Number(ms) >= 0 && Number(ms) < (retentionMs ?? Infinity),
    deleted,
    retentionMs ?? -1,
  );
  check('retention.bytes', (bytes) => Number(bytes) >= 0, deleted, -1);
  check(
    'cleanup.policy',
    (policy) => policy.includes('compact'),
    'only the last record of each key is kept',
    'delete',
  );
  check('unclean.leader.election.enable', (isOn) => isOn === 'true', lost, 'false');
  check('min.insync.replicas', (least) => Number(least) < Math.min(2, copies), lost, 2);
  check('max.message.bytes', (bytes) => Number(bytes) < 2 * MOST_BYTES, 'a batch may be refused', 1_048_588);
  if (copies < wantedCopies)
    found.push(`has a replication factor of ${copies}, so ${lost}. Raise it to ${wantedCopies}.`);
  return found;
}
