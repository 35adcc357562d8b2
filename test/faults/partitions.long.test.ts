import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { Cluster } from '../../packages/streams/log/kafka/cluster.js';
import { POSTING, eventually } from '../support/cli.js';
import { hasKcat } from './kcat.js';
import { BROKERS, brokersAgree, kafkaOnNetwork } from './network.js';
import { audit, bigFile, cleanRun, newLog, tripped, tripwire } from './stage.js';

const REQUEST_MS = 15_000;
const MOMENTS = { 'a file': 'pershing.ft90', 'a final run': 'gl.entries' };
const CASES = Object.keys(MOMENTS).flatMap((moment, i) => [
  ['both ways', moment],
  [i === 0 ? 'on the way out' : 'on the way in', moment],
]);

describe.skipIf(!hasKcat)('a network partition', () => {
  const own = kafkaOnNetwork();

  /** What these brokers say now. */
  async function ask(brokers, question) {
    const cluster = new Cluster(
      brokers.map((broker) => own.brokers[broker - 1]),
      {},
      60_000,
    );
    return question(cluster).finally(() => cluster.close());
  }
  const brokerAt = (brokers, routeOf) =>
    ask(brokers, async (cluster) => {
      const address = await cluster.persist('find a broker', () => routeOf(cluster).find());
      return own.brokers.indexOf(address) + 1;
    });

  /** A run of a file, frozen between two sends. */
  async function inMidSend(moment) {
    const [log, file, topic] = [newLog(own), bigFile({ trades: 4000 }), MOMENTS[moment]];
    const me = log.machine({ clientId: 'victim' });
    const run = me.start(['run', file, ...POSTING], tripwire(topic, 'in mid-send', 'SIGSTOP'));
    await tripped(run);
    const { partition } = JSON.parse(/{"msg":"tripped".*/.exec(run.stderr)[0]);
    const writer = moment === 'a file' ? 'publisher.0' : `journal-writer.${partition}`;
    const routes = {
      leader: (cluster) => cluster.leader({ topic: log.prefix + topic, partition }),
      coordinator: (cluster) => cluster.coordinator('transaction', `${log.prefix}lotstream.${writer}`),
    };
    return { log, file, run, routes };
  }

  /** A command gives up if Kafka stays away for too long, and is then simply repeated. It never halts. */
  async function finish(ending, log, file) {
    for (let { code, stderr } = await ending; code !== 0;) {
      expect(stderr).toMatch(/not reachable|Kafka answers|has not moved/);
      expect(stderr).not.toContain('docs/operations.md');
      ({ code, stderr } = await log.machine().attempt(['run', file, ...POSTING]));
    }
  }

  // Clients still reach the broker, which goes on answering as if nothing had changed.
  describe.for(['leader', 'coordinator'])('cuts the %s off from the other brokers', (role) => {
    test.for(CASES)('%s, during %s', async ([way, moment]) => {
      const { log, file, run, routes } = await inMidSend(moment);
      const victim = await brokerAt(BROKERS, routes[role]);
      const others = BROKERS.filter((broker) => broker !== victim);
      const heal = own.network.cut(victim, way, others);
      try {
        run.child.kill('SIGCONT');
        // A broker whose heartbeats still get out keeps its office, so this cut outlasts a request and then heals.
        if (way === 'on the way in') await sleep(REQUEST_MS + 1000).then(heal);
        else await eventually(() => brokerAt([others[0]], routes[role])).not.toBe(victim);
        await finish(run.ended, log, file);
      } finally {
        heal();
      }
      await brokersAgree(log);
      expect(await audit(log)).toEqual(await cleanRun(file));
    });
  });

  test.for(CASES)(
    'cuts a service off %s during %s, and another takes over before it heals',
    async ([way, moment]) => {
      const { log, file, run } = await inMidSend(moment);
      const heal = own.network.cut('victim', way);
      try {
        run.child.kill('SIGCONT');
        await finish(log.machine().attempt(['run', file, ...POSTING]), log, file);
      } finally {
        heal();
      }
      await finish(run.ended, log, file);
      expect(await audit(log)).toEqual(await cleanRun(file));
    },
  );
});
