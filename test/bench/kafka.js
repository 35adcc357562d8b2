import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Kafka, Partitioners, logLevel } from 'kafkajs';
import { freePorts, startLocalKafka, stopLocalKafka } from '../../dist/packages/local-kafka/index.js';
import { openKafkaLog } from '../../dist/packages/log/kafka/index.js';
import { encodeRecord } from '../../dist/packages/pershing/index.js';
import { accountOf, history, writeCsv, writeFt90 } from './inputs.js';
import {
  CLI,
  POSTING,
  checkPosted,
  freshDir,
  here,
  lotstream,
  percentile,
  secondsOf,
  sideBySide,
  times,
  whole,
  work,
} from './tools.js';

const PARTITIONS = 4;
const RETRY = { initialRetryTime: 2, multiplier: 1.5, retries: 40 };

/** Lends a broker of the benchmark's own, with what the measurements need of it. */
async function withBroker(measure) {
  const dir = freshDir();
  const port = await freePorts(2);
  const { brokers, registry } = await startLocalKafka({ dir, port, registryPort: port + 1 });
  const log = await openKafkaLog({ brokers, registry });
  const kafka = new Kafka({ brokers, logLevel: logLevel.NOTHING, retry: RETRY });
  try {
    return await measure({
      log,
      kafka,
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

async function whileRunning(commands, measure) {
  const children = commands.map((args) => spawn(process.execPath, args, { cwd: work, stdio: 'ignore' }));
  const ended = children.map((child) => once(child, 'exit'));
  try {
    return await measure();
  } finally {
    for (const child of children) child.kill();
    await Promise.all(ended);
  }
}

export const intoKafka = () =>
  withBroker(async ({ log, prefix, flags, create, producer }) => {
    const file = writeFt90('large.FT90', history(250_000, 1000).movements);
    let sent;
    const { ours, peer } = await sideBySide(3, {
      async ours() {
        const [name, topics] = [prefix(), ['pershing.ft90', 'fx.movements']];
        const { seconds } = await lotstream('ingest', file, ...flags(name));
        sent = await Promise.all(
          topics.flatMap((topic) => [0, 1, 2, 3].map((partition) => recordsOf(log, name + topic, partition))),
        );
        assert.equal(sent.flat().length, 500_000 + 250_000 + 2 * PARTITIONS);
        return { seconds };
      },
      // The same keys and values, already encoded and in memory, in chunks that kafkajs handles well.
      async peer() {
        const name = prefix();
        await create(`${name}0`, `${name}1`);
        const client = producer({ transactionalId: name, idempotent: true, transactionTimeout: 600_000 });
        await client.connect();
        const startedAt = performance.now();
        const transaction = await client.transaction();
        await Promise.all(
          sent.map(async (messages, index) => {
            const topic = name + Math.floor(index / PARTITIONS);
            for (let at = 0; at < messages.length; at += 1200)
              await transaction.send({ topic, messages: messages.slice(at, at + 1200) });
          }),
        );
        await transaction.commit();
        const seconds = (performance.now() - startedAt) / 1000;
        await client.disconnect();
        return { seconds };
      },
    });
    const rate = (run) => `${whole(500_000 / run.seconds)} records/s`;
    return [
      [
        'A 500,000-record FT90 file into Kafka, whole process',
        rate(ours),
        `bare kafkajs: ${rate(peer)}`,
        `${whole((100 * peer.seconds) / ours.seconds)}% of its rate`,
      ],
    ];
  });

async function recordsOf(log, topic, partition) {
  const messages = [];
  for await (const { records } of log.read(topic, partition, {
    from: 0,
    until: (await log.bounds(topic, partition)).end,
  })) {
    for (const { key, value } of records) messages.push({ key, value, partition });
  }
  return messages;
}

const [RATE, WARM_UP, MEASURED, ACCOUNTS] = [200, 2000, 3000, 100];

/** After a deposit into each account, every message is a withdrawal, and so comes out as one difference. */
function messageOf(n) {
  const isDeposit = n < ACCOUNTS;
  const [day, reference] = ['2025-06-02', `Q${String(n).padStart(5, '0')}`];
  const value = encodeRecord('GACT', 'message', {
    ...{
      messageDate: day,
      messageTime: '090000',
      messageSubseconds: String(n).padStart(6, '0'),
      sequenceNumber: n,
    },
    ...{
      accountNumber: `${accountOf(n % ACCOUNTS)}1`,
      transactionType: 'T',
      tradeDate: day,
      settlementDate: day,
    },
    ...{ referenceNumber: reference, settlementCurrency: 'EUR' },
    ...(isDeposit
      ? { netAmount: '-1000000.00', netAmountUsd: '-1100000.000' }
      : { netAmount: '10.00', netAmountUsd: '12.000' }),
  });
  return { key: accountOf(n % ACCOUNTS), value };
}

/** From just before a message is sent until a read-committed reader has what it became. Both sides get the same clients. */
async function latencies({ log, producer }, from, to) {
  const [sentAt, took] = [[], new Map()];
  const stop = new AbortController();
  const reading = [0, 1, 2, 3].map(async (partition) => {
    for await (const { records } of log.read(to, partition, { from: 0, signal: stop.signal })) {
      for (const { value } of records) {
        const n = Number(/Q(\d{5})/.exec(value.toString('latin1'))[1]);
        if (n >= ACCOUNTS) took.set(n, performance.now() - sentAt[n]);
      }
    }
  });
  const client = producer({});
  await client.connect();
  const messages = Array.from({ length: WARM_UP + MEASURED }, (_, n) => messageOf(n));
  const arrived = async (count) => {
    for (let waited = 0; took.size < count; waited++)
      await sleep(50, assert(waited < 1200, `${took.size} of ${count} came through`));
  };
  await client.send({ topic: from, messages: messages.slice(0, 2 * ACCOUNTS) });
  await arrived(ACCOUNTS);
  const [startedAt, sends] = [performance.now(), []];
  for (let n = 2 * ACCOUNTS; n < messages.length; n++) {
    await sleep(Math.max(0, startedAt + ((n - 2 * ACCOUNTS) * 1000) / RATE - performance.now()));
    sentAt[n] = performance.now();
    sends.push(client.send({ topic: from, messages: [messages[n]] }));
  }
  await Promise.all(sends);
  await arrived(messages.length - ACCOUNTS);
  stop.abort();
  await Promise.all([...reading, client.disconnect()]);
  const measured = [...took].filter(([n]) => n >= WARM_UP).map(([, ms]) => ms);
  return { p50: percentile(measured, 0.5), p99: percentile(measured, 0.99) };
}

export const latency = () =>
  withBroker(async (broker) => {
    const sides = {
      async ours() {
        const name = broker.prefix();
        await lotstream('refresh', ...broker.flags(name));
        const services = ['ingestor', 'lot-engine'].map((service) => [
          CLI,
          'serve',
          service,
          ...broker.flags(name),
        ]);
        return whileRunning(services, () =>
          latencies(broker, `${name}pershing.gact.raw`, `${name}fx.differences`),
        );
      },
      async peer() {
        const name = broker.prefix();
        const [a, b, c] = ['a', 'b', 'c'].map((topic) => name + topic);
        await broker.create(a, b, c);
        const hop = [here('bare-hop.js'), broker.brokers[0]];
        return whileRunning(
          [
            [...hop, a, b],
            [...hop, b, c],
          ],
          () => latencies(broker, a, c),
        );
      },
    };
    await sideBySide(1, sides); // A new broker is slow until its code is compiled, and the first side would pay.
    const { ours, peer } = await sideBySide(5, sides);
    const both = ({ p50, p99 }) => `p50 ${whole(p50)} ms, p99 ${whole(p99)} ms`;
    return [
      [
        'GACT message to committed difference, 200 a second',
        both(ours),
        `two bare hops: ${both(peer)}`,
        `${times(ours.p99 / peer.p99)} its p99`,
      ],
    ];
  });

export const engines = () =>
  withBroker(async ({ prefix, flags }) => {
    const { movements, ...expected } = history(500_000, 1000);
    const file = writeCsv('engines.csv', movements);
    const side = (count) => async () => {
      // One data folder, so that the report is read from the engines' stores and not calculated again.
      const shared = flags(prefix());
      await lotstream('refresh', ...shared);
      const services = [...Array(count).fill('lot-engine'), 'journal-writer'].map((service) => [
        CLI,
        'serve',
        service,
        ...shared,
      ]);
      return whileRunning(services, async () => {
        await sleep(8000); // For the partitions to be shared out.
        const { seconds } = await lotstream('run', file, '--summarize', ...POSTING, ...shared);
        await checkPosted(shared, expected);
        return { seconds };
      });
    };
    const { one, two } = await sideBySide(3, { one: side(1), two: side(2) });
    return [
      [
        '500,000 CSV movements to a posted summary on Kafka, two engine processes',
        secondsOf(two),
        `one: ${secondsOf(one)}`,
        `${times(one.seconds / two.seconds)} as fast`,
      ],
    ];
  });
