// SOAK=200 SEED=7 npm run test:soak. The seed decides the faults and their lengths; where they land is up to timing.
import { copyFileSync, mkdirSync, readFileSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { killLocalServer, restartLocalServer } from '../../packages/local-kafka/index.js';
import { chanceFrom } from '../simulation/chance.js';
import { POSTING } from '../support/cli.js';
import { hasKcat, produce } from './kcat.js';
import { BROKERS, WAYS, brokersAgree, kafkaOnNetwork } from './network.js';
import { audit, bigFile, messages, newLog } from './stage.js';

const FAULTS = Number(process.env.SOAK ?? 10);
const SEED = Number(process.env.SEED ?? 1);
const RAW = 'pershing.gact.raw';

const SERVERS = {
  ingestor: ['ingestor', '--drop', 'inbox'],
  east: ['lot-engine', 'journal-writer'],
  west: ['lot-engine', 'journal-writer'],
};

const WEIGHTS = {
  'service killed': 4,
  'service restarted': 2,
  'stores lost': 2,
  'service frozen': 4,
  'service cut off': 5,
  'broker cut off from brokers': 3,
  'broker cut off from all': 2,
  'broker frozen': 2,
  'broker killed': 1,
};

const say = (text) => process.stderr.write(`${new Date().toISOString().slice(11, 19)} ${text}\n`);

/** Keeps `serve` running, as systemd or Kubernetes would. */
function supervise(log, name, stop, outputs) {
  const machine = log.machine({ clientId: name, sessionTimeoutSeconds: 6 });
  const server = { machine, beforeStart: undefined };
  server.ended = (async () => {
    while (!stop.aborted) {
      server.beforeStart?.();
      server.beforeStart = undefined;
      server.running = machine.start(['serve', ...SERVERS[name]]);
      outputs.push((await server.running.ended).stderr);
    }
  })();
  return server;
}

function faultsOn(own, servers) {
  /** Lasts until its successor has started, or on a slow machine most faults would hit a process that does nothing. */
  async function end(name, signal) {
    const { running } = servers[name];
    running.child.kill(signal);
    while (servers[name].running === running || !servers[name].running.stderr.includes('"started"'))
      await sleep(100);
  }
  const during = (ms, undo) => sleep(ms).then(undo);
  return {
    'service killed': ({ service }) => end(service, 'SIGKILL'),
    'service restarted': ({ service }) => end(service, 'SIGTERM'),
    'stores lost'({ service }) {
      const stores = join(servers[service].machine.dir, '.lotstream/stores');
      servers[service].beforeStart = () => rmSync(stores, { recursive: true, force: true });
      return end(service, 'SIGKILL');
    },
    'service frozen'({ service, ms }) {
      const { child } = servers[service].running;
      child.kill('SIGSTOP');
      return during(ms, () => child.kill('SIGCONT'));
    },
    'service cut off': ({ service, way, ms }) => during(ms, own.network.cut(service, way)),
    'broker cut off from brokers': ({ broker, way, ms }) => during(ms, own.network.cut(broker, way, BROKERS)),
    'broker cut off from all': ({ broker, way, ms }) => during(ms, own.network.cut(broker, way)),
    'broker frozen'({ broker, ms }) {
      const pid = parseInt(readFileSync(join(own.dir, `broker-${broker}/pid`), 'utf8'));
      process.kill(pid, 'SIGSTOP');
      return during(ms, () => process.kill(pid, 'SIGCONT'));
    },
    async 'broker killed'({ broker }) {
      await killLocalServer({ dir: own.dir, server: broker });
      await restartLocalServer({ dir: own.dir, server: broker });
    },
  };
}

/** Faults overlap, but each service has one at a time, and so have the brokers together. */
async function storm(faults) {
  const { between, pick, weighted } = chanceFrom(SEED);
  const [busy, tally] = [{}, {}];
  for (let n = 1; n <= FAULTS; n++) {
    const kind = weighted(WEIGHTS);
    const fault = {
      service: pick(Object.keys(SERVERS)),
      broker: pick(BROKERS),
      way: pick(Object.keys(WAYS)),
      ms: between(1000, 9000),
    };
    const target = kind.startsWith('broker') ? 'broker' : 'service';
    const lane = target === 'broker' ? target : fault.service;
    await Promise.all([busy[lane], sleep(between(1000, 4000))]);
    say(`${n}: ${kind}: ${fault[target]}${kind.includes('cut') ? `, ${fault.way}` : ''}`);
    busy[lane] = faults[kind](fault);
    tally[kind] = (tally[kind] ?? 0) + 1;
  }
  await Promise.all(Object.values(busy));
  return tally;
}

describe.skipIf(!hasKcat)('the soak', () => {
  const own = kafkaOnNetwork();

  test(
    `${FAULTS} faults of seed ${SEED} change nothing in the books`,
    { timeout: 900_000 + 60_000 * FAULTS },
    async () => {
      const log = newLog(own);
      const me = log.machine({ sessionTimeoutSeconds: 6 });
      await me.ok('run');
      const [stop, calm, outputs] = [new AbortController(), new AbortController(), []];
      const servers = Object.fromEntries(
        Object.keys(SERVERS).map((name) => [name, supervise(log, name, stop.signal, outputs)]),
      );
      const inbox = join(servers.ingestor.machine.dir, 'inbox');
      mkdirSync(inbox, { recursive: true });
      const stopServers = () => {
        stop.abort();
        for (const { running } of Object.values(servers)) running.child.kill('SIGKILL');
        return Promise.all(Object.values(servers).map(({ ended }) => ended));
      };

      const steadily = async (pauseMs, step) => {
        for (let n = 0; !calm.signal.aborted; n++) await step(n).then(() => sleep(pauseMs));
      };
      const [files, posted] = [[], []];
      let sent = 0;
      try {
        const load = Promise.all([
          steadily(1000, () => produce(log, RAW, 0, messages(sent, 8)).then(() => (sent += 8))),
          steadily(10_000, async (n) => {
            const file = bigFile({
              branch: `F${n.toString(36).padStart(2, '0').toUpperCase()}`,
              trades: 100,
            });
            copyFileSync(file, join(inbox, 'next.part'));
            renameSync(join(inbox, 'next.part'), join(inbox, basename(file)));
            files.push(file);
          }),
          steadily(5000, async () => {
            const { code, stderr } = await me.attempt(['run', ...POSTING]);
            outputs.push(stderr);
            posted.push(code === 0);
          }),
        ]);
        const tally = await storm(faultsOn(own, servers)).finally(() => calm.abort());
        await load;
        const waiting = () => readdirSync(inbox).filter((name) => name.endsWith('.FT90'));
        await expect.poll(waiting, { timeout: 300_000, interval: 500 }).toEqual([]);
        await me.ok('run', ...POSTING);
        say(
          `${JSON.stringify(tally)}; ${sent} messages, ${files.length} files, ${posted.filter(Boolean).length} of ${posted.length} final runs answered`,
        );
      } finally {
        await stopServers();
      }
      const alarms = /"level":50|"err":|docs\/operations.md|^ +at /;
      expect(
        outputs
          .join('')
          .split('\n')
          .filter((line) => alarms.test(line)),
      ).toEqual([]);

      const clean = newLog(own);
      const other = clean.machine();
      await other.ok('ingest', ...files);
      await produce(clean, RAW, 0, messages(0, sent));
      await other.ok('run', ...POSTING);
      for (const records of ['pershing.ft90', 'pershing.gact']) {
        await brokersAgree(log);
        const found = await audit(log, records);
        expect(found).toEqual(await audit(clean, records));
        expect(found.entries.count).toBe(sent - 8 + 92 * files.length);
      }
      say(`The audit is clean: ${sent - 8 + 92 * files.length} entries, each once.`);
    },
  );
});
