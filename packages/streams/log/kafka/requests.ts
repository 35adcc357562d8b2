/** The requests whose encoding or decoding in kafkajs is too slow or hides what we need. */
import { Fields } from './flexible.js';
import {
  type Broker,
  Decoder,
  Encoder,
  type Producer,
  createErrorFromCode,
  exchange,
  fetchRequest,
  produceResponse,
  send,
} from './kafkajs.js';

const ALL_REPLICAS = -1;
const NOT_A_REPLICA = -1;
const REPLICATION_MS = 10_000;
const FETCH_BYTES = 1024 * 1024;
const NETWORK_EXCEPTION = 13;

/** A partition, with the topic's name as Kafka knows it. */
export interface Place {
  readonly topic: string;
  readonly partition: number;
}

export const describePlace = ({ topic, partition }: Place): string => `${topic} partition ${partition}`;

export const EARLIEST = -2;
export const LATEST = -1;

/** Only committed records count towards the latest offset if `isStable`. */
export async function listOffset(
  broker: Broker,
  { topic, partition }: Place,
  leaderEpoch: number,
  timestamp: typeof EARLIEST | typeof LATEST,
  isStable: boolean,
): Promise<number> {
  const encode = () => {
    const encoder = new Encoder().writeInt32(NOT_A_REPLICA).writeInt8(Number(isStable));
    encoder.writeInt32(1).writeString(topic);
    return encoder.writeInt32(1).writeInt32(partition).writeInt32(leaderEpoch).writeInt64(timestamp);
  };
  // From version 5 on, a new leader refuses until its high watermark has caught up with the old one's.
  const response = new Fields(
    await send(broker, { apiKey: 2, apiVersion: 5, apiName: 'ListOffsets', encode }),
    false,
  );
  response.take(8); // throttle time and number of topics
  response.string();
  response.take(8); // number of partitions and the partition
  response.checkErrorCode();
  response.int64(); // timestamp
  return Number(response.int64());
}

/** Sends one record batch to one partition, and learns the offset of its first record. */
export async function produce(
  broker: Broker,
  producer: Producer,
  place: Place,
  batch: Buffer,
): Promise<{ offset: number; throttleMs: number }> {
  const encode = () => {
    const encoder = new Encoder().writeString(producer.transactionalId);
    encoder.writeInt16(ALL_REPLICAS).writeInt32(REPLICATION_MS);
    encoder.writeInt32(1).writeString(place.topic);
    return encoder.writeInt32(1).writeInt32(place.partition).writeBytes(batch);
  };
  const { topics, clientSideThrottleTime } = await exchange(
    broker,
    { apiKey: 0, apiVersion: 7, apiName: 'Produce', encode },
    produceResponse,
  );
  if (topics[0]?.topicName !== place.topic || topics[0].partitions[0]?.partition !== place.partition) {
    throw createErrorFromCode(NETWORK_EXCEPTION);
  }
  return { offset: Number(topics[0].partitions[0].baseOffset), throttleMs: clientSideThrottleTime };
}

export interface AbortedTransaction {
  readonly producerId: bigint;
  readonly firstOffset: number;
}

export interface Fetched {
  readonly aborted: readonly AbortedTransaction[];
  /** Record batches, of which the last may be cut short. */
  readonly bytes: Buffer;
  /** How far a reader could have got when the broker answered. */
  readonly lastStableOffset: number;
  readonly highWatermark: number;
}

/** Reads below the first open transaction, waiting up to `maxWaitTime` for something to be there. */
export async function fetch(
  broker: Broker,
  place: Place,
  currentLeaderEpoch: number,
  fetchOffset: number,
  maxWaitTime: number,
): Promise<Fetched> {
  const topics = [
    {
      topic: place.topic,
      partitions: [{ partition: place.partition, currentLeaderEpoch, fetchOffset, maxBytes: FETCH_BYTES }],
    },
  ];
  const request = fetchRequest({
    replicaId: NOT_A_REPLICA,
    isolationLevel: 1,
    maxWaitTime,
    minBytes: 1,
    maxBytes: FETCH_BYTES,
    topics,
  });
  return exchange(broker, request, { decode: decodeFetched, parse: (decoded) => decoded });
}

function decodeFetched(response: Buffer): Fetched & { clientSideThrottleTime: number } {
  const decoder = new Decoder(response);
  const checkErrorCode = () => {
    const code = decoder.readInt16();
    if (code !== 0) throw createErrorFromCode(code);
  };
  const clientSideThrottleTime = decoder.readInt32();
  checkErrorCode();
  decoder.forward(4); // session
  // A broker that throttles us answers with no topic.
  if (decoder.readInt32() === 0)
    return {
      clientSideThrottleTime,
      aborted: [],
      bytes: Buffer.alloc(0),
      lastStableOffset: 0,
      highWatermark: 0,
    };
  decoder.readString();
  decoder.forward(8); // count and number of partitions
  checkErrorCode();
  const highWatermark = Number(decoder.readInt64());
  const lastStableOffset = Number(decoder.readInt64());
  decoder.forward(8); // start offset
  const aborted = decoder.readArray(() => ({
    producerId: decoder.readInt64(),
    firstOffset: Number(decoder.readInt64()),
  }));
  decoder.forward(4); // preferred replica
  return {
    clientSideThrottleTime,
    aborted,
    bytes: decoder.readBytes() ?? Buffer.alloc(0),
    lastStableOffset,
    highWatermark,
  };
}
