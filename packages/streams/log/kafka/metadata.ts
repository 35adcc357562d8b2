import { Fields, NO_TAGS, compactArray, compactString, sendFlexible, supports } from './flexible.js';
import { type Broker, Encoder, send } from './kafkajs.js';

/** Version 10 came with Kafka 2.8, and is the first to give topic ids. Version 7 has leader epochs. */
const METADATA = { apiName: 'Metadata', apiKey: 3, apiVersion: 10 };
const NO_ID = Buffer.alloc(16);

export interface PartitionMetadata {
  readonly partition: number;
  readonly leader: number;
  readonly leaderEpoch: number;
  readonly replicas: readonly number[];
}

export interface TopicMetadata {
  readonly errorCode: number;
  readonly name: string;
  /** A topic that is made anew gets another. Null if the broker has none to give. */
  readonly id: string | null;
  readonly partitions: readonly PartitionMetadata[];
}

export interface Metadata {
  readonly brokers: readonly { nodeId: number; address: string }[];
  readonly controllerId: number;
  readonly topics: readonly TopicMetadata[];
}

/** Never creates a topic, and leaves errors in place, so that one missing topic or leader hides no other. */
export async function metadata(broker: Broker, topics: readonly string[]): Promise<Metadata> {
  if (supports(broker, METADATA)) {
    const names = compactArray(topics, (name) => [NO_ID, compactString(name), NO_TAGS]);
    return decode(await sendFlexible(broker, METADATA, [names, Buffer.of(0, 0, 0)]), true);
  }
  const encode = () => new Encoder().writeArray(topics, 'string').writeBoolean(false);
  const response = new Fields(await send(broker, { ...METADATA, apiVersion: 7, encode }), false);
  response.int32(); // throttle time
  return decode(response, false);
}

function decode(response: Fields, hasIds: boolean): Metadata {
  const { int16, int32, string, take } = response;
  const brokers = response.structs(() => {
    const broker = { nodeId: int32(), address: `${string()}:${int32()}` };
    string(); // rack
    return broker;
  });
  string(); // cluster id
  const controllerId = int32();
  const topics = response.structs(() => {
    const [errorCode, name, id] = [int16(), string(), hasIds ? take(16) : NO_ID];
    take(1); // is internal
    const partitions = response.structs(() => {
      int16(); // An error here only says that the leader is -1.
      const found = {
        partition: int32(),
        leader: int32(),
        leaderEpoch: int32(),
        replicas: response.array(int32),
      };
      response.array(int32); // in-sync replicas
      response.array(int32); // offline replicas
      return found;
    });
    if (hasIds) int32(); // authorized operations
    return { errorCode, name, id: id.equals(NO_ID) ? null : id.toString('base64url'), partitions };
  });
  return { brokers, controllerId, topics };
}
