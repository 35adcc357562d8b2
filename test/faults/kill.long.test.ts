import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { POSTING, eventually } from '../support/cli.js';
import { count, hasKcat, produce } from './kcat.js';
import {
  TRADES,
  adminOf,
  audit,
  bigFile,
  cleanMessages,
  cleanRun,
  messages,
  newLog,
  serve,
  tripwire,
} from './stage.js';

const MOMENTS = ['in mid-send', 'before its commit', 'after its commit'];
const DIFFERENCES = TRADES - 8;

/** What the broker holds shows that the kill landed where it was aimed. */
async function expectKilled(running, log, topic, moment) {
  expect((await running.ended).signal).toBe('SIGKILL');
  if (moment === 'after its commit')
    await eventually(async () => (await count(log, topic)).committed).toBeGreaterThan(0);
  else expect((await count(log, topic)).hidden).toBeGreaterThan(0);
}

function storesOf({ dir }, service) {
  const folder = join(dir, '.lotstream/stores');
  const names = readdirSync(folder, { recursive: true }).filter((name) => name.includes(service));
  return names.filter((name) => /\.db(-wal)?$/.test(name)).map((name) => join(folder, name));
}

describe.skipIf(!hasKcat)('kill -9', () => {
  test.for(MOMENTS)('of the ingestor %s of a dropped file', async (moment) => {
    const [log, file] = [newLog(), bigFile()];
    const me = log.machine();
    mkdirSync(join(me.dir, 'inbox'));
    copyFileSync(file, join(me.dir, 'inbox/night.FT90'));
    me.configure({ drop: { dir: 'inbox', settleSeconds: 0.1 } });
    const server = me.start(['serve', 'ingestor'], tripwire('pershing.ft90', moment));
    await expectKilled(server, log, 'pershing.ft90', moment);
    await serve(me, ['ingestor']);
    await eventually(() => existsSync(join(me.dir, 'inbox/archive/night.FT90'))).toBe(true);
    await me.ok('run', ...POSTING);
    expect(await audit(log)).toEqual(await cleanRun(file));
  });

  test.for(MOMENTS.slice(1))('of the ingestor %s of raw messages', async (moment) => {
    const log = newLog();
    const me = log.machine();
    await me.ok('run');
    await produce(log, 'pershing.gact.raw', 0, messages(0, 2000));
    const server = me.start(['serve', 'ingestor'], tripwire('pershing.gact', moment));
    await expectKilled(server, log, 'pershing.gact', moment);
    await me.ok('run', ...POSTING);
    expect(await audit(log, 'pershing.gact')).toEqual(await cleanMessages(2000));
  });

  test.for(MOMENTS)('of the engine %s of a file', async (moment) => {
    const [log, file] = [newLog(), bigFile()];
    const me = log.machine();
    await me.ok('ingest', file);
    const server = me.start(['serve', 'lot-engine'], tripwire('fx.differences', moment));
    await expectKilled(server, log, 'fx.differences', moment);
    await me.ok('run', ...POSTING);
    expect(await audit(log)).toEqual(await cleanRun(file));
  });

  test.for(MOMENTS)('of "run --final", and so of its writer, %s of the entries', async (moment) => {
    const [log, file] = [newLog(), bigFile()];
    const me = log.machine();
    const run = me.start(['run', file, ...POSTING], tripwire('gl.entries', moment));
    await expectKilled(run, log, 'gl.entries', moment);
    // The first request is still in the log, and it is that run which posts.
    expect((await me.json('run', ...POSTING)).entries).toEqual([]);
    expect(await audit(log)).toEqual(await cleanRun(file));
  });

  test('of an ingest that nobody repeats holds readers up for a while, and shows them nothing', async () => {
    const log = newLog();
    const me = log.machine();
    const ingest = me.start(['ingest', bigFile()], tripwire('pershing.ft90', 'before its commit'));
    await expectKilled(ingest, log, 'pershing.ft90', 'before its commit');
    expect((await me.json('status')).files).toEqual([]);
    expect((await count(log, 'pershing.ft90')).committed).toBe(0);
  });
});

describe.skipIf(!hasKcat)('between two final runs', () => {
  const scribble = (from) => (path) => {
    const bytes = readFileSync(path);
    for (let at = from; at < bytes.length; at += 997) bytes[at] ^= 0x55;
    writeFileSync(path, bytes);
  };

  test.for([
    ['deleted', rmSync],
    ['overwritten', (path) => writeFileSync(path, 'not a database'.repeat(5000))],
    ['cut in half', (path) => writeFileSync(path, readFileSync(path).subarray(0, 40_000))],
    ['scribbled on', scribble(33_000)],
  ])('every store is %s', async ([, damage]) => {
    const [log, first, second] = [newLog(), bigFile(), bigFile({ day: '2025-02-03', trades: 400 })];
    const me = log.machine();
    await me.ok('run', first, ...POSTING, '--account', '7AB000001');
    const stores = ['lot-engine', 'journal-writer'].flatMap((service) => storesOf(me, service));
    expect(stores.length).toBeGreaterThanOrEqual(4);
    for (const path of stores) damage(path);
    await me.ok('run', second, ...POSTING);
    expect(await audit(log)).toEqual(await cleanRun(first, second));
  });

  test('the consumer groups are deleted, and the stores with them', async () => {
    const [log, file] = [newLog(), bigFile()];
    expect((await log.machine().json('run', file, ...POSTING)).entries).toHaveLength(DIFFERENCES);
    const admin = await adminOf(log);
    const groups = async () =>
      (await admin.listGroups()).groups
        .map(({ groupId }) => groupId)
        .filter((id) => id.startsWith(log.prefix));
    expect(await groups()).toHaveLength(2);
    await admin.deleteGroups(await groups());
    expect(await groups()).toEqual([]);
    expect((await log.machine().json('run', ...POSTING)).entries).toEqual([]);
    expect(await audit(log)).toEqual(await cleanRun(file));
  });
});
