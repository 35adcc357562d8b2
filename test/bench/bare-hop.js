// The peer of the latency benchmark: plain kafkajs, copying one topic to another in transactions with offsets.
import { Kafka, Partitioners, logLevel } from 'kafkajs';

const [broker, from, to] = process.argv.slice(2);
const retry = { initialRetryTime: 2, multiplier: 1.5, retries: 40 };
const kafka = new Kafka({ brokers: [broker], logLevel: logLevel.NOTHING, retry });
const consumer = kafka.consumer({ groupId: from, maxWaitTimeInMs: 100, readUncommitted: false });
const producers = [];

async function producerOf(partition) {
  const options = {
    transactionalId: `${from}-${partition}`,
    idempotent: true,
    maxInFlightRequests: 1,
    retry,
  };
  const producer = kafka.producer({ ...options, createPartitioner: Partitioners.DefaultPartitioner });
  await producer.connect();
  return producer;
}

await consumer.connect();
await consumer.subscribe({ topic: from, fromBeginning: true });
await consumer.run({
  autoCommit: false,
  partitionsConsumedConcurrently: 4,
  async eachBatch({ batch }) {
    const { partition, messages } = batch;
    const transaction = await (await (producers[partition] ??= producerOf(partition))).transaction();
    await transaction.send({
      topic: to,
      messages: messages.map(({ key, value }) => ({ key, value, partition })),
    });
    const offset = String(Number(batch.lastOffset()) + 1);
    await transaction.sendOffsets({
      consumerGroupId: from,
      topics: [{ topic: from, partitions: [{ partition, offset }] }],
    });
    await transaction.commit();
  },
});
