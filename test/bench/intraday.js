import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { encodeRecord } from '../../dist/packages/sources/pershing/index.js';
import { whileRunning, withBroker } from './broker.js';
import { accountOf } from './inputs.js';
import { CLI, here, lotstream, percentile, sideBySide, sized, times, whole } from './tools.js';

const [RATE, WARM_UP, MEASURED, BURST, ACCOUNTS] = [200, sized(2000), sized(3000), sized(30_000), 100];
/** A deposit and a withdrawal for each account. */
const FIRST = 2 * ACCOUNTS;

/** After a deposit into each account, every message is a withdrawal, and so comes out as one difference. */
export function messageOf(n) {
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

/** Our ingestor and engine, and two bare hops. Both get the same sender and the same read-committed reader. */
const sidesOf = (broker, measure) => ({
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
      between(broker, `${name}pershing.gact.raw`, `${name}fx.differences`, measure),
    );
  },
  async peer() {
    const name = broker.prefix();
    const [a, b, c] = ['a', 'b', 'c'].map((topic) => name + topic);
    await broker.create(a, b, c);
    const hop = (from, to) => [here('bare-hop.js'), broker.brokers[0], from, to];
    return whileRunning([hop(a, b), hop(b, c)], () => between(broker, a, c, measure));
  },
});

/** Calls `measure` once the first messages have come through, so that no side is timed while it starts. */
async function between({ log, producer }, from, to, measure) {
  const arrivedAt = new Map();
  const stop = new AbortController();
  const reading = [0, 1, 2, 3].map(async (partition) => {
    for await (const { records } of log.read(to, partition, { from: 0, signal: stop.signal })) {
      for (const { value } of records) {
        const n = Number(/Q(\d{5})/.exec(value.toString('latin1'))[1]);
        if (n >= ACCOUNTS) arrivedAt.set(n, performance.now());
      }
    }
  });
  const client = producer({});
  await client.connect();
  const send = (messages) => client.send({ topic: from, messages });
  async function arrived(count) {
    for (let waited = 0; arrivedAt.size < count; waited++)
      await sleep(50, assert(waited < 2400, `${arrivedAt.size} of ${count} came through`));
  }
  await send(Array.from({ length: FIRST }, (_, n) => messageOf(n)));
  await arrived(FIRST - ACCOUNTS);
  const figures = await measure({
    send,
    messages: (count) => Array.from({ length: count }, (_, n) => messageOf(FIRST + n)),
    async arrivals(count) {
      await arrived(FIRST - ACCOUNTS + count);
      return Array.from({ length: count }, (_, n) => arrivedAt.get(FIRST + n));
    },
  });
  stop.abort();
  await Promise.all([...reading, client.disconnect()]);
  return figures;
}

async function steadily({ send, messages, arrivals }) {
  const all = messages(WARM_UP + MEASURED);
  const [startedAt, sentAt, sends] = [performance.now(), [], []];
  for (const [n, message] of all.entries()) {
    await sleep(Math.max(0, startedAt + (n * 1000) / RATE - performance.now()));
    sentAt.push(performance.now());
    sends.push(send([message]));
  }
  await Promise.all(sends);
  const took = (await arrivals(all.length)).map((at, n) => at - sentAt[n]).slice(WARM_UP);
  return { p50: percentile(took, 0.5), p99: percentile(took, 0.99) };
}

async function allAtOnce({ send, messages, arrivals }) {
  const all = messages(BURST);
  const startedAt = performance.now();
  for (let at = 0; at < BURST; at += 500) await send(all.slice(at, at + 500));
  return { rate: (1000 * BURST) / (percentile(await arrivals(BURST), 1) - startedAt) };
}

export const latency = () =>
  withBroker(async (broker) => {
    const sides = sidesOf(broker, steadily);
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

export const burst = () =>
  withBroker(async (broker) => {
    const { ours, peer } = await sideBySide(3, sidesOf(broker, allAtOnce));
    return [
      [
        `A burst of ${whole(BURST)} GACT messages to committed differences`,
        `${whole(ours.rate)} messages/s`,
        `two bare hops: ${whole(peer.rate)}`,
        `${whole((100 * ours.rate) / peer.rate)}% of its rate`,
      ],
    ];
  });
