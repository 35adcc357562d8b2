import { LotstreamError } from '../../../domain/errors/index.js';
import { type TopicSpec, UnavailableError } from '../log.js';
import type { Cluster } from './cluster.js';
import { isPassing, typeOf } from './errors.js';
import { Fields } from './flexible.js';
import { type Broker, createErrorFromCode, createTopicsRequest, send } from './kafkajs.js';
import { retry } from './retry.js';
import { type Settings, type TopicOptions, dangers, settingsOf } from './topic-settings.js';

const CREATE_MS = 10_000;
const TOPIC_RESOURCE = 2;
const ALREADY_EXISTS = 36;

/** Makes topics and checks their settings. Names carry their prefix here. */
export class Topics {
  constructor(
    private readonly cluster: Cluster,
    private readonly options: TopicOptions,
  ) {}

  async ensure(specs: readonly TopicSpec[]): Promise<string[]> {
    const { topology } = this.cluster;
    const { brokers } = await this.cluster.lookUp(specs.map(({ name }) => name));
    const wanted = this.options.replicationFactor ?? Math.min(3, brokers.length);
    const existing = specs.filter(({ name }) => topology.existing(name));
    const missing = specs.filter((spec) => !existing.includes(spec));
    if (missing.length > 0) await this.create(missing, wanted);
    if (existing.length === 0) return [];
    const settings = await this.settings(existing);
    if (!settings)
      return ["The topics' settings were not checked, as Kafka's ACLs do not allow DescribeConfigs."];
    return existing.flatMap((spec) => {
      const partitions = topology.existing(spec.name)?.partitions ?? [];
      const copies = Math.min(...partitions.map(({ replicas }) => replicas.length));
      return dangers(spec, settings.get(spec.name) ?? {}, copies, wanted).map(
        (danger) => `Topic ${spec.name} ${danger}`,
      );
    });
  }

  /** Only for a topic whose partitions are chosen by number: more of them would move the keys of any other. */
  async grow(topic: string, count: number): Promise<void> {
    if ((await this.cluster.partitions(topic)) >= count) return;
    const call = { doing: `add partitions to ${topic}`, route: this.cluster.controller };
    await this.cluster.ask(call, (broker) =>
      broker.createPartitions({ topicPartitions: [{ topic, count }] }).catch((error: unknown) => {
        if (typeOf(error) !== 'INVALID_PARTITIONS') throw error; // Another process came first.
      }),
    );
    await this.waitUntilShown([topic], count);
  }

  private async create(specs: readonly TopicSpec[], replicationFactor: number): Promise<void> {
    const topics = specs.map((spec) => ({
      topic: spec.name,
      numPartitions: spec.partitions,
      replicationFactor,
      configEntries: Object.entries(settingsOf(spec, replicationFactor, this.options.topicSettings)).map(
        ([name, value]) => ({ name, value }),
      ),
    }));
    const names = specs.map(({ name }) => name);
    const call = { doing: `create ${names.join(', ')}`, route: this.cluster.controller };
    await this.cluster.ask(call, (broker) => createTopics(broker, topics));
    await this.waitUntilShown(names, 1);
  }

  private async waitUntilShown(topics: readonly string[], partitions: number): Promise<void> {
    const check = async () => {
      await this.cluster.lookUp(topics);
      const late = topics.find(
        (topic) => (this.cluster.topology.existing(topic)?.partitions.length ?? 0) < partitions,
      );
      if (late) throw new UnavailableError(`Kafka has accepted the topic ${late}, but does not show it yet.`);
    };
    await retry(check, (error) => error instanceof UnavailableError, this.cluster.patienceMs);
  }

  private async settings(specs: readonly TopicSpec[]): Promise<Map<string, Settings> | undefined> {
    const resources = specs.map(({ name }) => ({ type: TOPIC_RESOURCE, name }));
    const call = { doing: "read the topics' settings", route: this.cluster.controller };
    try {
      const answer = await this.cluster.ask(call, (broker) => broker.describeConfigs({ resources }));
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

/** Unlike kafkajs, this keeps the broker's explanation, which is all that a topic policy has to speak through. */
async function createTopics(broker: Broker, topics: Parameters<typeof createTopicsRequest>[0]['topics']) {
  const response = new Fields(await send(broker, createTopicsRequest({ topics, timeout: CREATE_MS })), false);
  response.int32(); // throttle time
  for (const [topic, code, why] of response.array(
    () => [response.string(), response.int16(), response.string()] as const,
  )) {
    if (code === 0 || code === ALREADY_EXISTS) continue;
    const error = createErrorFromCode(code);
    if (isPassing(error)) throw error;
    const type = typeOf(error);
    const refusal = type?.endsWith('AUTHORIZATION_FAILED') ? "Kafka's ACLs do not allow it" : 'Kafka refuses';
    throw new LotstreamError(
      `Cannot create the topic ${topic}: ${refusal} (${type}). ${(why || error.message).replace(/\.?$/, '.')} ` +
        'Change replicationFactor or kafka.topicSettings in the config, or have the topics made as "lotstream topics" lists them.',
    );
  }
}
