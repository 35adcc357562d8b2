/** The requests whose encoding or decoding in kafkajs is too slow or hides what we need. */
import {
  type Broker,
  Decoder,
  Encoder,
  type Metadata,
  type Producer,
  type Request,
  type Response,
  createErrorFromCode,
  fetchRequest,
  metadataResponse,
  produceResponse,
} from './kafkajs.js';

const ALL_REPLICAS = -1;
const REPLICATION_MS = 10_000;
const FETCH_BYTES = 1024 * 1024;
const NETWORK_EXCEPTION = 13;

/** A partition, with the topic's name as Kafka knows it. */
export interface Place {
  readonly topic: string;
  readonly partition: number;
}

export const describePlace = ({ topic, partition }: Place): string => `${topic} partition ${partition}`;

async function send<T>(broker: Broker, request: Request, response: Response<T>): Promise<T> {
  return (await broker.connectionPool.getConnection()).send({ request, response });
}

/** Never creates a topic, and leaves errors in place, so that one missing topic or leader hides no other. */
export function metadata(broker: Broker, topics: readonly string[]): Promise<Metadata> {
  const encode = () => new Encoder().writeArray(topics, 'string').writeBoolean(false);
  const request = { apiKey: 3, apiVersion: 6, apiName: 'Metadata', encode };
  return send(broker, request, { ...metadataResponse, parse: (decoded) => decoded });
}

/** Sends one record batch to one partition. */
export async function produce(
  broker: Broker,
  producer: Producer,
  place: Place,
  batch: Buffer,
): Promise<void> {
  const encode = () => {
    const encoder = new Encoder().writeString(producer.transactionalId);
    encoder.writeInt16(ALL_REPLICAS).writeInt32(REPLICATION_MS);
    encoder.writeInt32(1).writeString(place.topic);
    return encoder.writeInt32(1).writeInt32(place.partition).writeBytes(batch);
  };
  const { topics } = await send(
    broker,
    { apiKey: 0, apiVersion: 7, apiName: 'Produce', encode },
    produceResponse,
  );
  if (topics[0]?.topicName !== place.topic || topics[0].partitions[0]?.partition !== place.partition) {
    throw createErrorFromCode(NETWORK_EXCEPTION);
  }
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
}

/** Reads below the first open transaction, waiting up to `maxWaitTime` for something to be there. */
export async function fetch(
  broker: Broker,
  place: Place,
  fetchOffset: number,
  maxWaitTime: number,
): Promise<Fetched> {
  const topics = [
    { topic: place.topic, partitions: [{ partition: place.partition, fetchOffset, maxBytes: FETCH_BYTES }] },
  ];
  const request = fetchRequest({
    replicaId: -1,
    isolationLevel: 1,
    maxWaitTime,
    minBytes: 1,
    maxBytes: FETCH_BYTES,
    topics,
  });
  return send(broker, request, { decode: decodeFetched, parse: (decoded) => decoded });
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
    return { clientSideThrottleTime, aborted: [], bytes: Buffer.alloc(0), lastStableOffset: 0 };
  decoder.readString();
  decoder.forward(8); // count and number of partitions
  checkErrorCode();
  decoder.forward(8); // high watermark
  const lastStableOffset = Number(decoder.readInt64());
  decoder.forward(8); // start offset
  const aborted = decoder.readArray(() => ({
    producerId: decoder.readInt64(),
    firstOffset: Number(decoder.readInt64()),
  }));
  decoder.forward(4); // preferred replica
  return { clientSideThrottleTime, aborted, bytes: decoder.readBytes() ?? Buffer.alloc(0), lastStableOffset };
}
