import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { Kafka, Partitioners, logLevel } from 'kafkajs';
import { freePorts, startLocalKafka, stopLocalKafka } from '../../dist/packages/local-kafka/index.js';
import { openKafkaLog } from '../../dist/packages/streams/log/kafka/index.js';
import { freshDir, work } from './tools.js';

export const PARTITIONS = 4;
const RETRY = { initialRetryTime: 2, multiplier: 1.5, retries: 40 };

/** Lends a broker of the benchmark's own, with what the measurements need of it. */
export async function withBroker(measure, { nodes = 1 } = {}) {
  const dir = freshDir();
  const port = await freePorts(nodes + 1);
  const { brokers, registry } = await startLocalKafka({ dir, port, nodes, registryPort: port + nodes });
  const log = await openKafkaLog({ brokers, registry });
  const kafka = new Kafka({ brokers, logLevel: logLevel.NOTHING, retry: RETRY });
  try {
    return await measure({
      log,
      brokers,
      prefix: () => `b${randomBytes(4).toString('hex')}.`,
      flags: (prefix) => [
        '--brokers',
        brokers.join(),
        '--registry',
        registry,
        '--topic-prefix',
        prefix,
        '--data',
        freshDir(),
      ],
      create: (...names) =>
        log.ensureTopics(names.map((name) => ({ name, partitions: PARTITIONS, retentionMs: null }))),
      producer: (options) =>
        kafka.producer({ createPartitioner: Partitioners.DefaultPartitioner, retry: RETRY, ...options }),
    });
  } finally {
    await log.close();
    await stopLocalKafka({ dir });
  }
}

export async function whileRunning(commands, measure) {
  const children = commands.map((args) => spawn(process.execPath, args, { cwd: work, stdio: 'ignore' }));
  const ended = children.map((child) => once(child, 'exit'));
  try {
    return await measure(children);
  } finally {
    for (const child of children) child.kill();
    await Promise.all(ended);
  }
}
