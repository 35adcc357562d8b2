/** What brokers tell of transactions (KIP-664, Kafka 3.0). Older ones are taken to have nothing to tell. */
import type { Cluster } from './cluster.js';
import { NO_TAGS, compactArray, compactString, sendFlexible, supports } from './flexible.js';
import { type Broker, createErrorFromCode } from './kafkajs.js';
import type { Place } from './requests.js';

const DESCRIBE_PRODUCERS = { apiName: 'DescribeProducers', apiKey: 61, apiVersion: 0 };
const DESCRIBE_TRANSACTIONS = { apiName: 'DescribeTransactions', apiKey: 65, apiVersion: 0 };
const LIST_TRANSACTIONS = { apiName: 'ListTransactions', apiKey: 66, apiVersion: 0 };
const NOT_AUTHORIZED = 29;
const ID_NOT_FOUND = 105;

/** A transaction as a partition has it. */
export interface OpenTransaction extends Place {
  readonly producerId: bigint;
  readonly epoch: number;
  readonly firstOffset: number;
  /** Of its last record, by its writer's clock. */
  readonly lastWrittenAt: number;
}

/** A transactional id as its coordinator has it. */
export interface TransactionState {
  /** Empty, Ongoing, PrepareCommit, CompleteCommit and so on. */
  readonly state: string;
  readonly producerId: bigint;
  readonly epoch: number;
  readonly places: readonly Place[];
}

/** One request to each leader. Partitions of deleted topics are left out. */
export function openTransactions(cluster: Cluster, places: readonly Place[]): Promise<OpenTransaction[]> {
  const doing = 'look for open transactions';
  const attempt = async () => {
    const byLeader = new Map<string, [Place, ...Place[]]>();
    for (const place of places.filter(({ topic }) => cluster.topology.existing(topic))) {
      const address = await cluster.leader(place).find();
      byLeader.set(address, [place, ...(byLeader.get(address) ?? [])]);
    }
    const answers = Array.from(byLeader.values(), (led) =>
      cluster.ask({ doing, route: cluster.leader(led[0]), patienceMs: 0 }, (broker) =>
        describeProducers(broker, led),
      ),
    );
    return (await Promise.all(answers)).flat();
  };
  return cluster.persist(doing, () =>
    attempt().catch(async (error: unknown) => {
      await cluster.topology.refresh([...new Set(places.map(({ topic }) => topic))]);
      throw (error as Error).cause ?? error;
    }),
  );
}

async function describeProducers(broker: Broker, places: readonly Place[]): Promise<OpenTransaction[]> {
  if (!supports(broker, DESCRIBE_PRODUCERS)) return [];
  const topics = compactArray([...new Set(places.map(({ topic }) => topic))], (name) => [
    compactString(name),
    compactArray(
      places.filter(({ topic }) => topic === name),
      ({ partition }) => [Buffer.of(partition >>> 24, partition >>> 16, partition >>> 8, partition)],
    ),
    NO_TAGS,
  ]);
  const response = await sendFlexible(broker, DESCRIBE_PRODUCERS, [topics]);
  const { int16, int32, int64, string } = response;
  const producers = response.structs(() => {
    const topic = string();
    return response.structs(() => {
      const [partition, errorCode] = [int32(), int16(), string()];
      if (errorCode !== 0 && errorCode !== NOT_AUTHORIZED) throw createErrorFromCode(errorCode);
      return response.structs(() => {
        const [producerId, epoch] = [int64(), int32(), int32()]; // and the last sequence
        const [lastWrittenAt] = [Number(int64()), int32()]; // and the coordinator's epoch
        return { topic, partition, producerId, epoch, lastWrittenAt, firstOffset: Number(int64()) };
      });
    });
  });
  return producers.flat(2).filter(({ firstOffset }) => firstOffset >= 0);
}

export function transactionState(cluster: Cluster, id: string): Promise<TransactionState | undefined> {
  const call = { doing: `write as ${id}`, route: cluster.coordinator('transaction', id) };
  return cluster.ask(call, async (broker) => {
    const ids = compactArray([id], (each) => [compactString(each)]);
    const response = await sendFlexible(broker, DESCRIBE_TRANSACTIONS, [ids]);
    const { int16, int32, int64, string, take } = response;
    return response.structs(() => {
      const [errorCode, , state] = [int16(), string(), string(), take(12)]; // and its timeout and start
      if (errorCode !== 0 && errorCode !== ID_NOT_FOUND) throw createErrorFromCode(errorCode);
      const [producerId, epoch] = [int64(), int16()];
      const places = response.structs(() => {
        const topic = string();
        return response.array(() => ({ topic, partition: int32() }));
      });
      return errorCode === 0 ? { state, producerId, epoch, places: places.flat() } : undefined;
    })[0];
  });
}

/** Undefined if the id has expired, or if the ACLs hide it from us. */
export function transactionalIdOf(cluster: Cluster, producerId: bigint): Promise<string | undefined> {
  const { topology } = cluster;
  const list = async (broker: Broker) => {
    const wanted = Buffer.alloc(8);
    wanted.writeBigInt64BE(producerId);
    const filters = [compactArray([], () => []), compactArray([wanted], (each) => [each])];
    const response = await sendFlexible(broker, LIST_TRANSACTIONS, filters);
    response.checkErrorCode();
    response.array(response.string); // unknown state filters
    return response.structs(() => [response.string(), response.int64(), response.string()] as const)[0]?.[0];
  };
  return cluster.persist('list the transactions', () =>
    topology.inquire(list, (id) => id !== undefined, [...topology.brokers.values()]),
  );
}
