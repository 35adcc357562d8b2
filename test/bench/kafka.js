import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { PARTITIONS, whileRunning, withBroker } from './broker.js';
import { history, writeCsv, writeFt90 } from './inputs.js';
import { CLI, POSTING, checkPosted, lotstream, secondsOf, sideBySide, sized, times, whole } from './tools.js';

const [RECORDS, MOVEMENTS] = [2 * sized(250_000), sized(500_000)];

export const intoKafka = () =>
  withBroker(async ({ log, prefix, flags, create, producer }) => {
    const file = writeFt90('large.FT90', history(RECORDS / 2, 1000).movements);
    let sent;
    const { ours, peer } = await sideBySide(3, {
      async ours() {
        const [name, topics] = [prefix(), ['pershing.ft90', 'fx.movements']];
        const { seconds } = await lotstream('ingest', file, '--no-counts', ...flags(name));
        sent = await Promise.all(
          topics.flatMap((topic) => [0, 1, 2, 3].map((partition) => recordsOf(log, name + topic, partition))),
        );
        assert(sent.flat().length > 1.5 * RECORDS); // The records, their movements, and a few marks.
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
    const rate = (run) => `${whole(RECORDS / run.seconds)} records/s`;
    return [
      [
        `A ${whole(RECORDS)}-record FT90 file into Kafka, whole process`,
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

export const engines = () =>
  withBroker(async ({ prefix, flags }) => {
    const { movements, ...expected } = history(MOVEMENTS, 1000);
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
        `${whole(MOVEMENTS)} CSV movements to a posted summary on Kafka, two engine processes`,
        secondsOf(two),
        `one: ${secondsOf(one)}`,
        `${times(one.seconds / two.seconds)} as fast`,
      ],
    ];
  });
