import { randomUUID } from 'node:crypto';
import { HaltError } from '../../../domain/errors/index.js';
import { pack } from '../batch.js';
import type { Cluster } from './cluster.js';
import type { Reader } from './reader.js';
import { encodeRecordBatch } from './record-batch.js';
import { produce } from './requests.js';

const NO_PRODUCER = { transactionalId: null, producerId: '-1', producerEpoch: -1 };

/** The first record of `topic`. Whoever finds it empty offers a random id, and the first to arrive wins. */
export async function readIdentity(cluster: Cluster, reader: Reader, topic: string): Promise<string> {
  const place = { topic, partition: 0 };
  if ((await reader.bounds(place)).end === 0) {
    const offer = encodeRecordBatch(
      [pack([{ key: 'identity', value: Buffer.from(randomUUID()) }])],
      NO_PRODUCER,
      -1,
    );
    await cluster.ask({ doing: `write ${topic}`, route: cluster.leader(place) }, (broker) =>
      produce(broker, NO_PRODUCER, place, offer),
    );
  }
  for await (const { records } of reader.read(place, { from: 0, until: 1 })) {
    if (records[0]) return records[0].value.toString();
  }
  throw new HaltError(
    `${topic} has lost its first record. Delete the topic, and every service will rebuild its store.`,
  );
}
