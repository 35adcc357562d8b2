import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { POSTING, eventually } from '../support/cli.js';
import { ledgerCsv } from '../support/records.js';
import { hasKcat, produce } from './kcat.js';
import { adminOf, newLog, serve } from './stage.js';

/** One account on each partition. */
const ACCOUNTS = ['7AB000001', '7AB000005'];

/** For each account, a gain of 10.00 on that day. */
const day = (date, accounts = ACCOUNTS) =>
  ledgerCsv(
    accounts.flatMap((account) => [
      [date, `IN ${date}`, '100.00', '110.00', { account }],
      [date, `OUT ${date}`, '-100.00', '-120.00', { account }],
    ]),
  );

const posted = (entries) => entries.map(({ account, glDate }) => `${account} ${glDate}`).sort();

async function haltOf(server) {
  await eventually(server.states).toContain('halted');
  const halted = (await server.readiness()).partitions.filter(({ state }) => state === 'halted');
  expect(halted).toMatchObject([{ service: 'lot-engine', partition: 0 }]);
  const { reason } = halted[0];
  expect((await server.get('/readyz')).status).toBe(503);
  expect((await server.get('/healthz')).status).toBe(200);
  expect(await (await server.get('/metrics')).text()).toContain(
    'lotstream_partition_state{service="lot-engine",partition="0",state="halted"} 1',
  );
  await eventually(server.logs).toContainEqual(expect.objectContaining({ level: 50, msg: reason }));
  return reason;
}

describe.skipIf(!hasKcat)('a partition halts, and the other goes on,', () => {
  test('at a record that cannot be decoded, until it is set aside by name', async () => {
    const log = newLog();
    const me = log.machine();
    await me.ok('run', me.write('1.csv', day('2025-01-10')), ...POSTING);
    await produce(log, 'fx.movements', 0, 'hello from another program\n');
    await me.ok('ingest', me.write('2.csv', day('2025-01-11')));
    const server = await serve(me, ['lot-engine', 'journal-writer']);
    const reason = await haltOf(server);
    expect(reason).toMatch(/^fx.movements partition 0 offset \d+ cannot be decoded.*docs\/operations.md/);

    const refused = await me.attempt(['run', ...POSTING]);
    expect(refused).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining(reason) });
    await eventually(async () => (await me.events('gl.entries')).length).toBe(3);

    const offset = Number(/offset (\d+)/.exec(reason)[1]);
    const setAside = (at) =>
      me.attempt(['set-aside', 'fx.movements', '--partition=0', `--offset=${at}`, '--reason=a stray test']);
    expect(await setAside(offset + 1)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('one of ours'),
    });
    expect((await setAside(offset)).code).toBe(0);
    server.child.kill('SIGTERM');
    await server.ended;
    rmSync(join(me.dir, '.lotstream/stores'), { recursive: true });

    const { entries, exceptions } = await me.json('run', ...POSTING);
    expect(entries).toEqual([]); // The run that was refused an answer has come first.
    expect(exceptions).toMatchObject([{ message: expect.stringMatching(`offset ${offset} .*a stray test`) }]);
    expect(posted(await me.journal())).toEqual(
      ACCOUNTS.flatMap((a) => [`${a} 2025-01-10`, `${a} 2025-01-11`]),
    );
  });

  test('when its start has been deleted; a new log takes over without posting anything again', async () => {
    const log = newLog();
    const me = log.machine();
    const archived = join(me.dir, me.write('1.csv', day('2025-01-10')));
    const before = await me.json('run', archived, ...POSTING);
    const admin = await adminOf(log);
    const topic = `${log.prefix}fx.movements`;
    await admin.fetchTopicOffsets(topic); // kafkajs cannot delete from a topic that it has not looked up.
    await admin.deleteTopicRecords({ topic, partitions: [{ partition: 0, offset: '2' }] });
    const configEntries = [{ name: 'retention.ms', value: '604800000' }];
    await admin.alterConfigs({ resources: [{ type: 2, name: topic, configEntries }] });

    // While the stores last the work goes on, but not in silence.
    await eventually(async () => (await me.attempt(['run'])).stderr).toMatch(
      /fx.movements has retention.ms=604800000[^]*partition 0 now starts at offset 2/,
    );
    rmSync(join(me.dir, '.lotstream/stores'), { recursive: true });
    const server = await serve(me, ['lot-engine', 'journal-writer']);
    const reason = await haltOf(server);
    expect(reason).toMatch(/partition 0 now starts at offset 2.*"Records have been deleted" in docs/);
    expect(server.logs()).toContainEqual(
      expect.objectContaining({ level: 40, msg: expect.stringContaining('retention.ms=604800000') }),
    );
    expect(await me.attempt(['run'])).toMatchObject({ code: 1, stderr: expect.stringContaining(reason) });

    // The steps of "Moving to a new log" in docs/operations.md.
    const successor = newLog().machine();
    const takeOver = await successor.json('run', archived, ...POSTING);
    const figures = (entries) => entries.map(({ account, glDate, lines }) => [account, glDate, lines]);
    expect(figures(takeOver.entries)).toEqual(figures(await me.journal()));
    expect(takeOver.entries).toHaveLength(before.entries.length);
    const next = await successor.json('run', successor.write('2.csv', day('2025-01-11')), ...POSTING);
    expect(posted(next.entries)).toEqual(ACCOUNTS.map((account) => `${account} 2025-01-11`));
  });
});
