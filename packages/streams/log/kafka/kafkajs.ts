/**
 * The lower half of kafkajs: connections, TLS, SASL and the wire protocol. Its producer and consumer lose, double
 * and leak records (docs/kafka.md), so we do not use them. These modules are not public, which is why the version
 * is pinned and their types are written here.
 */
import { createRequire } from 'node:module';
import type { Socket } from 'node:net';
import type * as Public from 'kafkajs';

const require = createRequire(import.meta.url);
const load = (path: string): unknown => require(`kafkajs/src/${path}`);

export interface Encoder {
  readonly buffer: Buffer;
  writeInt16(value: number): this;
  writeInt32(value: number): this;
  writeString(value: string | null): this;
  writeBoolean(value: boolean): this;
  writeInt8(value: number): this;
  writeInt64(value: number): this;
  writeBytes(value: Buffer): this;
  writeBuffer(value: Buffer): this;
  writeArray(values: readonly string[], type: 'string'): this;
}

export interface Decoder {
  readInt16(): number;
  readInt32(): number;
  readInt64(): bigint;
  readString(): string | null;
  readBytes(): Buffer | null;
  readArray<T>(read: () => T): T[];
  forward(bytes: number): void;
}

export interface Request {
  readonly apiKey: number;
  readonly apiVersion: number;
  readonly apiName: string;
  encode(): Encoder | Promise<Encoder>;
}

export interface Response<T> {
  decode(bytes: Buffer): T | Promise<T>;
  parse(decoded: T): T | Promise<T>;
}

export interface RequestQueue {
  readonly pending: readonly unknown[];
  /** Until this time the broker takes no request on the connection, because a quota is used up. */
  readonly throttledUntil: number;
  scheduleCheckPendingRequests: () => void;
}

export interface ConnectionPool {
  readonly pool: readonly { readonly requestQueue: RequestQueue }[];
  getConnection(): Promise<{ send<T>(exchange: { request: Request; response: Response<T> }): Promise<T> }>;
}

export interface Producer {
  readonly transactionalId: string | null;
  readonly producerId: string;
  readonly producerEpoch: number;
}

export interface Member {
  readonly groupId: string;
  readonly memberId: string;
  readonly groupGenerationId: number;
}

interface Topic<Partition> {
  readonly topic: string;
  readonly partitions: readonly Partition[];
}

/** Each method is one request, and throws the first error code of its response. */
export interface Broker {
  readonly connectionPool: ConnectionPool;
  /** By API key. */
  readonly versions: Partial<Record<number, { maxVersion: number }>>;
  connect(): Promise<void>;
  findGroupCoordinator(request: {
    groupId: string;
    coordinatorType: number;
  }): Promise<{ coordinator: { host: string; port: number } }>;

  initProducerId(request: {
    transactionalId: string;
    transactionTimeout: number;
  }): Promise<Omit<Producer, 'transactionalId'>>;
  addPartitionsToTxn(request: Producer & { topics: Topic<number>[] }): Promise<unknown>;
  endTxn(request: Producer & { transactionResult: boolean }): Promise<unknown>;

  joinGroup(request: {
    groupId: string;
    memberId: string;
    sessionTimeout: number;
    rebalanceTimeout: number;
    groupProtocols: { name: string; metadata: Buffer }[];
  }): Promise<{
    generationId: number;
    memberId: string;
    members: { memberId: string; memberMetadata: Buffer }[];
  }>;
  syncGroup(request: {
    groupId: string;
    memberId: string;
    generationId: number;
    groupAssignment: { memberId: string; memberAssignment: Buffer }[];
  }): Promise<{ memberAssignment: Buffer }>;
  heartbeat(request: Member): Promise<unknown>;
  leaveGroup(request: Member): Promise<unknown>;
  offsetCommit(
    request: Member & { topics: Topic<{ partition: number; offset: number }>[] },
  ): Promise<unknown>;
  describeGroups(request: { groupIds: string[] }): Promise<{ groups: { members: unknown[] }[] }>;

  createPartitions(request: { topicPartitions: Public.ITopicPartitionConfig[] }): Promise<unknown>;
  describeConfigs(request: {
    resources: { type: number; name: string }[];
  }): Promise<Public.DescribeConfigResponse>;
}

export const Encoder = load('protocol/encoder') as new () => Encoder;
export const Decoder = load('protocol/decoder') as new (bytes: Buffer) => Decoder;
export const Broker = load('broker') as new (options: {
  connectionPool: ConnectionPool;
  logger: object;
}) => Broker;
export const ConnectionPool = load('network/connectionPool') as new (options: object) => ConnectionPool;
export const openSocket = (load('network/socketFactory') as () => (target: object) => Socket)();
export const AssignerProtocol = load('consumer/assignerProtocol') as typeof Public.AssignerProtocol;
export const { createErrorFromCode } = load('protocol/error') as {
  createErrorFromCode: (code: number) => Error;
};
export const produceResponse = load('protocol/requests/produce/v7/response') as Response<{
  topics: { topicName: string; partitions: { partition: number; baseOffset: string }[] }[];
  clientSideThrottleTime: number;
}>;
export const fetchRequest = load('protocol/requests/fetch/v11/request') as (options: object) => Request;
export const createTopicsRequest = load('protocol/requests/createTopics/v3/request') as (options: {
  topics: Public.ITopicConfig[];
  timeout: number;
}) => Request;

export async function exchange<T>(broker: Broker, request: Request, response: Response<T>): Promise<T> {
  return (await broker.connectionPool.getConnection()).send({ request, response });
}

/** Resolves to the response's bytes. */
export const send = (broker: Broker, request: Request): Promise<Buffer> =>
  exchange(broker, request, { decode: (bytes) => bytes, parse: (bytes) => bytes });
