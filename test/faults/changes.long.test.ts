import { describe, expect, test } from 'vitest';
import { POSTING, eventually } from '../support/cli.js';
import { ledgerCsv } from '../support/records.js';
import { count, hasKcat, produce } from './kcat.js';
import { PARTITIONS, adminOf, isReadyOn, messages, newLog, serve } from './stage.js';

const RAW = 'pershing.gact.raw';
const SEE = 'See "A topic has changed" in docs/operations.md.';

const rows = (account) =>
  ledgerCsv([
    ['2025-01-10', 'IN', '100.00', '110.00', { account }],
    ['2025-01-11', 'OUT', '-100.00', '-120.00', { account }],
  ]);

/** A log that has taken a file and three messages, and posted; and what an operator can do to its topics. */
async function inUse() {
  const log = newLog();
  const [me, admin] = [log.machine(), await adminOf(log)];
  await me.ok('ingest', me.write('1.csv', rows('7CD000001')));
  await produce(log, RAW, 0, messages(0, 3));
  await me.ok('run', ...POSTING);
  const ours = async () => (await admin.listTopics()).filter((name) => name.startsWith(log.prefix));
  const remove = async (...names) => {
    const topics = names.map((name) => log.prefix + name);
    await admin.deleteTopics({ topics });
    await eventually(async () => (await ours()).filter((name) => topics.includes(name))).toEqual([]);
  };
  const makeAnew = async (name) => {
    await remove(name);
    await admin.createTopics({
      topics: [{ topic: log.prefix + name, numPartitions: PARTITIONS }],
      waitForLeaders: false,
    });
    await eventually(ours).toContain(log.prefix + name);
  };
  const addPartitions = async () => {
    const { topics } = await admin.fetchTopicMetadata({ topics: await ours() });
    const many = topics.filter(({ partitions }) => partitions.length === PARTITIONS);
    await admin.createPartitions({ topicPartitions: many.map(({ name }) => ({ topic: name, count: 3 })) });
  };
  const refusal = async () => {
    const before = await ours();
    const { code, stdout, stderr } = await me.attempt(['run', ...POSTING]);
    expect({ code, stdout }, stderr).toEqual({ code: 1, stdout: '' });
    expect(stderr).toContain(SEE);
    expect((await ours()).sort()).toEqual(before.sort());
    return stderr;
  };
  return { log, me, remove, makeAnew, addPartitions, refusal };
}

// The first release kept no list of its topics, which is how a log is left without lotstream.identity.
describe.skipIf(!hasKcat).for([
  ['a log', []],
  ['a log that has no list of its topics', ['lotstream.identity']],
])('%s halts', ([, unlisted]) => {
  async function setUp() {
    const found = await inUse();
    if (unlisted.length > 0) await found.remove(...unlisted);
    return found;
  }

  test('when partitions are added to all its topics, and can still be read', async () => {
    const { me, addPartitions, refusal } = await setUp();
    await addPartitions();
    expect(await refusal()).toMatch(
      /has 3 partitions, but the log was made with 2|Partition 2 of \S+ was added/,
    );
    expect(await me.journal()).toMatchObject([{ account: '7CD000001', document: 'OUT' }]);
  });

  test('when gl.entries is deleted, and when it is made anew', async () => {
    const { log, me, makeAnew, remove, refusal } = await setUp();
    await makeAnew('gl.entries');
    expect(await refusal()).toMatch(/gl.entries .*made anew/);
    await remove('gl.entries');
    expect(await refusal()).toMatch(/gl.entries has been deleted\./);
    expect((await me.attempt(['adopt', 'gl.entries', '--reason', 'x'])).code).toBe(2);
    expect((await count(log, 'gl.runs')).committed).toBe(PARTITIONS);
  });

  test('when fx.movements is deleted', async () => {
    const { remove, refusal } = await setUp();
    await remove('fx.movements');
    expect(await refusal()).toMatch(/fx.movements has been deleted/);
  });

  test("when the ingestor's checkpoints are deleted, until it is told where to go on", async () => {
    const { log, me, remove, refusal } = await setUp();
    await remove('lotstream.checkpoints.ingestor');
    expect(await refusal()).toMatch(/checkpoints.ingestor has been deleted|its checkpoints are gone/);
    await produce(log, RAW, 0, messages(3, 2));
    await me.ok('adopt', RAW, '--from', '3,0', '--reason', 'deleted by mistake');
    await me.ok('run');
    expect((await count(log, 'pershing.gact')).committed).toBe(5);
  });

  test('when the raw topic is made anew, and skips none of its messages', async () => {
    const { log, me, makeAnew, refusal } = await setUp();
    await makeAnew(RAW);
    await produce(log, RAW, 0, messages(3, 8));
    expect(await refusal()).toMatch(/pershing.gact.raw .*made anew/);
    await me.ok('adopt', RAW, '--from', 'beginning', '--reason', 'made anew by the bridge team');
    await me.ok('run');
    expect((await count(log, 'pershing.gact')).committed).toBe(11);
    expect(await me.ok('audit')).toContain('made anew by the bridge team');
  });
});

describe.skipIf(!hasKcat)('a running server', () => {
  test('reads partitions that are added to the raw topic, and says when a topic that it never reads is deleted', async () => {
    const { log, me, remove } = await inUse();
    const server = await serve(me, ['ingestor']);
    await isReadyOn(server, PARTITIONS);
    await (await adminOf(log)).createPartitions({ topicPartitions: [{ topic: log.prefix + RAW, count: 3 }] });
    await isReadyOn(server, 3);
    await produce(log, RAW, 2, messages(3, 1));
    await eventually(async () => (await count(log, 'pershing.gact')).committed).toBe(4);

    await remove('gl.proofs');
    await eventually(server.readiness).toMatchObject({
      status: 'not ready',
      reason: expect.stringContaining('gl.proofs has been deleted'),
    });
    await produce(log, RAW, 2, messages(4, 1));
    await eventually(server.states).toContain('halted');
    expect((await count(log, 'pershing.gact')).committed).toBe(4);
    expect((await me.attempt(['status'])).stderr).toContain('gl.proofs has been deleted');
    server.child.kill('SIGTERM');
    await server.ended;
    await me.ok('adopt', 'gl.proofs', '--reason', 'deleted by mistake');
    await me.ok('run');
    expect((await count(log, 'pershing.gact')).committed).toBe(5);
  });
});

describe.skipIf(!hasKcat)('topics that a firm has made beforehand', () => {
  test('as `topics` lists them are all that is needed, and older raw messages can be left out', async () => {
    const log = newLog();
    const [me, admin] = [log.machine(), await adminOf(log)];
    const { topics, subjects } = await me.json('topics');
    await admin.createTopics({
      waitForLeaders: false,
      topics: topics.map(({ name, partitions, settings }) => ({
        topic: name,
        numPartitions: partitions,
        configEntries: Object.entries({ ...settings, 'min.insync.replicas': '1' }).map(([name, value]) => ({
          name,
          value,
        })),
      })),
    });
    const ours = async () => (await admin.listTopics()).filter((name) => name.startsWith(log.prefix));
    await eventually(ours).toHaveLength(topics.length);
    await produce(log, RAW, 1, messages(0, 3));
    await me.ok('adopt', RAW, '--from', 'end', '--reason', 'already in the opening balances');
    await produce(log, RAW, 1, messages(3, 1));

    expect(await me.attempt(['run', me.write('1.csv', rows('7CD000001')), ...POSTING])).toMatchObject({
      code: 0,
      stderr: expect.not.stringContaining('Topic '),
    });
    expect((await count(log, 'pershing.gact')).committed).toBe(1);
    expect(await ours()).toHaveLength(topics.length);
    const registered = (await (await fetch(`${log.registry}/subjects`)).json()).filter((name) =>
      name.startsWith(log.prefix),
    );
    expect(subjects.map(({ name }) => name)).toEqual(expect.arrayContaining(registered));
  });
});
