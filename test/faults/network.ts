// Three brokers that reach each other, and are reached, only through proxies on loopback, which can be cut.
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect } from 'vitest';
import { freePorts, startLocalKafka, stopLocalKafka } from '../../packages/local-kafka/index.js';
import { readPlan } from '../../packages/local-kafka/plan.js';
import { Cluster } from '../../packages/streams/log/kafka/cluster.js';
import { eventually } from '../support/cli.js';

export const BROKERS = [1, 2, 3];

/** Which of a host's traffic a cut stops. */
export const WAYS = { 'both ways': ['from', 'to'], 'on the way out': ['from'], 'on the way in': ['to'] };

/**
 * A host is a broker, by its number, or a client, by its client id. Bytes wait at a cut and arrive when it heals,
 * as TCP would send them again, so that stale requests turn up late.
 */
class Network {
  #cuts = new Set();
  #links = new Set();
  #servers = [];

  /** Cuts `host` off from `others`, or from all. Returns what heals it. */
  cut(host, way, others) {
    const isPeer = (peer) => peer !== host && (others?.includes(peer) ?? true);
    const stops = (link) =>
      WAYS[way].some((end) => link[end] === host && isPeer(link[end === 'from' ? 'to' : 'from']));
    this.#cuts.add(stops);
    return () => {
      this.#cuts.delete(stops);
      for (const link of this.#links) this.#flush(link);
    };
  }

  async listen(port, broker, targetPort) {
    const server = createServer({ noDelay: true }, (near) => {
      near.on('error', () => undefined);
      near.once('data', (first) => {
        const far = connect({ port: targetPort(), host: '127.0.0.1', noDelay: true }).on(
          'error',
          () => undefined,
        );
        this.#link(near, far, senderOf(first), broker)(first);
        this.#link(far, near, broker, senderOf(first));
      });
    });
    this.#servers.push(server);
    await once(server.listen(port, '127.0.0.1'), 'listening');
  }

  close() {
    for (const server of this.#servers) server.close();
    for (const { sink } of this.#links) sink.destroy();
  }

  #link(source, sink, from, to) {
    const link = { from, to, sink, waiting: [] };
    const pass = (bytes) => {
      link.waiting.push(bytes);
      this.#flush(link);
    };
    this.#links.add(link);
    source.on('data', pass).on('close', () => pass(null));
    return pass;
  }

  #flush(link) {
    if ([...this.#cuts].some((stops) => stops(link))) return;
    for (const bytes of link.waiting.splice(0)) {
      if (bytes) link.sink.write(bytes);
      else if (this.#links.delete(link)) link.sink.destroySoon();
    }
  }
}

/** Every request names its client. A broker's own clients have its number in their names, and no other has a digit. */
function senderOf(request) {
  const id =
    request.length < 14 ? '' : request.toString('utf8', 14, 14 + Math.max(0, request.readInt16BE(12)));
  return /\d/.test(id) ? Number(/\d/.exec(id)[0]) : id;
}

/** After a cut has healed, its broker answers from its old view for a while, and kcat would believe it. */
export async function brokersAgree({ brokers, prefix }) {
  const topics = [
    'pershing.ft90',
    'pershing.gact',
    'fx.movements',
    'fx.differences',
    'gl.entries',
    'gl.lines',
    'gl.runs',
  ];
  async function viewOf(broker) {
    const cluster = new Cluster([broker], {}, 0);
    const answer = await cluster.lookUp(topics.map((name) => prefix + name)).finally(() => cluster.close());
    const leaders = answer.topics.flatMap(({ name, partitions }) =>
      partitions.map(({ partition, leader, leaderEpoch }) => `${name} ${partition} ${leader} ${leaderEpoch}`),
    );
    expect([answer.brokers.length, leaders.filter((each) => each.includes(' -1'))]).toEqual([
      brokers.length,
      [],
    ]);
    return leaders.sort().join();
  }
  await eventually(async () => new Set(await Promise.all(brokers.map(viewOf))).size).toBe(1);
}

/** For the enclosing `describe`, as `ownKafka` is. The result has the `network` too. */
export function kafkaOnNetwork() {
  const own = { nodes: BROKERS.length, network: new Network() };
  beforeAll(async () => {
    own.dir = mkdtempSync(join(tmpdir(), 'lotstream-kafka-'));
    own.proxies = { port: await freePorts(own.nodes), controllerPort: await freePorts(own.nodes) };
    for (const [kind, first] of Object.entries(own.proxies)) {
      for (const broker of BROKERS)
        await own.network.listen(first + broker - 1, broker, () => readPlan(own.dir)[kind] + broker - 1);
    }
    Object.assign(own, { port: await freePorts(own.nodes), registryPort: await freePorts() });
    Object.assign(own, await startLocalKafka(own));
  });
  afterAll(async () => {
    await stopLocalKafka(own);
    own.network.close();
    rmSync(own.dir, { recursive: true, force: true });
  });
  return own;
}
