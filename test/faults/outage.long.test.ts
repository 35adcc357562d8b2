import { Kafka, logLevel } from 'kafkajs';
import { describe, expect, test } from 'vitest';
import { killLocalServer, restartLocalServer } from '../../packages/local-kafka/index.js';
import { POSTING, eventually } from '../support/cli.js';
import { ownKafka } from '../support/kafka.js';
import { hasKcat } from './kcat.js';
import {
  PARTITIONS,
  audit,
  bigFile,
  cleanRun,
  isReadyOn,
  newLog,
  serve,
  tripped,
  tripwire,
} from './stage.js';

const BOTH = ['lot-engine', 'journal-writer'];
const TOPICS = ['pershing.ft90', 'fx.differences', 'gl.entries'];

describe.skipIf(!hasKcat)('one broker and its registry', () => {
  const own = ownKafka();

  test.for(TOPICS)('the broker is killed in the middle of a send to %s, and comes back', async (topic) => {
    const [log, file] = [newLog(own), bigFile()];
    const run = log.machine().start(['run', file, ...POSTING], tripwire(topic, 'in mid-send', 'SIGSTOP'));
    await tripped(run);
    await killLocalServer({ dir: own.dir, server: 1 });
    run.child.kill('SIGCONT');
    await restartLocalServer({ dir: own.dir, server: 1 });
    const { code, stderr } = await run.ended;
    // A command gives up if the broker takes too long to start, and is then simply repeated.
    if (code !== 0) expect(stderr).toMatch(/not reachable|Kafka answers/);
    if (code !== 0) await log.machine().ok('run', file, ...POSTING);
    expect(await audit(log)).toEqual(await cleanRun(file));
  });

  test('servers say that the broker is away, wait for it, and stop when told to meanwhile', async () => {
    const [log, file] = [newLog(own), bigFile()];
    const me = log.machine();
    const server = await serve(me, BOTH, tripwire('fx.differences', 'before its commit', 'SIGSTOP'));
    const other = await serve(log.machine(), ['ingestor']);
    await isReadyOn(other, PARTITIONS);
    await me.ok('ingest', file);
    await tripped(server);
    await killLocalServer({ dir: own.dir, server: 1 });
    server.child.kill('SIGCONT');
    try {
      expect(await server.readiness()).toMatchObject({ status: 'log unreachable' });
      expect(await (await server.get('/metrics')).text()).toContain('lotstream_log_reachable 0');
      other.child.kill('SIGTERM');
      expect((await other.ended).code).toBe(0);
      await eventually(() => server.stderr).toContain('Work is paused until Kafka is back');
    } finally {
      await restartLocalServer({ dir: own.dir, server: 1 });
    }
    await isReadyOn(server, 2 * PARTITIONS);
    await me.ok('run', ...POSTING);
    expect(await audit(log)).toEqual(await cleanRun(file));
  });

  test('a writer that needs the registry in mid-run waits until it is back', async () => {
    const [log, file] = [newLog(own), bigFile()];
    const me = log.machine();
    await me.ok('ingest', file);
    const writer = await serve(me, ['journal-writer']);
    await isReadyOn(writer, PARTITIONS);
    // Held with its request made. The writer has yet to look up the schema of its first event.
    const run = me.start(['run', ...POSTING], tripwire('fx.movements', 'after its commit', 'SIGSTOP'));
    await tripped(run);
    const engine = await serve(
      me,
      ['lot-engine'],
      tripwire('fx.differences', 'before its commit', 'SIGSTOP'),
    );
    await tripped(engine);
    await killLocalServer({ dir: own.dir, server: 'registry' });
    engine.child.kill('SIGCONT');
    try {
      await eventually(() => writer.stderr).toMatch(/schema registry at \S+ is not reachable.*Trying again/);
    } finally {
      await restartLocalServer({ dir: own.dir, server: 'registry' });
    }
    run.child.kill('SIGCONT');
    expect((await run.ended).code).toBe(0);
    expect(await audit(log)).toEqual(await cleanRun(file));
  });
});

describe.skipIf(!hasKcat)('three brokers', () => {
  const own = ownKafka({ nodes: 3 });

  /** A client of its own each time, as one remembers old answers. */
  async function partitionsOf(...topics) {
    const admin = new Kafka({ brokers: own.brokers, logLevel: logLevel.NOTHING }).admin();
    const found = await admin.fetchTopicMetadata({ topics }).finally(() => admin.disconnect());
    return found.topics.flatMap(({ partitions }) => partitions);
  }

  test.for(TOPICS)('the leader is killed in the middle of a send to %s, and stays away', async (topic) => {
    const [log, file] = [newLog(own), bigFile()];
    const run = log.machine().start(['run', file, ...POSTING], tripwire(topic, 'in mid-send', 'SIGSTOP'));
    await tripped(run);
    const { partition } = JSON.parse(/{"msg":"tripped".*/.exec(run.stderr)[0]);
    const { leader } = (await partitionsOf(log.prefix + topic)).find(
      (each) => each.partitionId === partition,
    );
    await killLocalServer({ dir: own.dir, server: leader });
    try {
      run.child.kill('SIGCONT');
      const { code, stderr } = await run.ended;
      expect(code, stderr).toBe(0);
      expect(await audit(log)).toEqual(await cleanRun(file));
    } finally {
      await restartLocalServer({ dir: own.dir, server: leader });
      const ours = TOPICS.map((name) => log.prefix + name);
      await eventually(async () => (await partitionsOf(...ours)).filter(({ isr }) => isr.length < 3)).toEqual(
        [],
      );
    }
  });
});
