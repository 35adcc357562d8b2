import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { POSTING, eventually } from '../support/cli.js';
import { count, hasKcat, produce } from './kcat.js';
import {
  PARTITIONS,
  TRADES,
  audit,
  bigFile,
  cleanMessages,
  cleanRun,
  isReadyOn,
  messages,
  newLog,
  serve,
  tripped,
  tripwire,
} from './stage.js';

const BOTH = ['lot-engine', 'journal-writer'];

describe.skipIf(!hasKcat)('processes that compete', () => {
  test('two engines and two writers come and go while messages and final runs keep coming', async () => {
    const log = newLog();
    const [me, ...machines] = [log.machine(), log.machine(), log.machine()];
    await serve(me, ['ingestor']);
    const servers = [await serve(machines[0], BOTH)];
    let [sent, runs, isOver] = [0, 0, false];
    const load = Promise.all([
      (async () => {
        for (; !isOver; sent += 10)
          await Promise.all([produce(log, 'pershing.gact.raw', 0, messages(sent, 10)), sleep(200)]);
      })(),
      (async () => {
        for (; !isOver; runs++) await me.ok('run', ...POSTING);
      })(),
    ]);
    load.catch(() => undefined);
    try {
      for (const [round, signal] of ['SIGTERM', 'SIGKILL', 'SIGTERM'].entries()) {
        servers.push(await serve(machines[(round + 1) % 2], BOTH));
        for (const server of servers) await isReadyOn(server, PARTITIONS);
        const runsBefore = runs;
        await eventually(() => runs).toBeGreaterThan(runsBefore);
        const leaver = servers.shift();
        leaver.child.kill(signal);
        expect((await leaver.ended).code).toBe(signal === 'SIGTERM' ? 0 : null);
        await isReadyOn(servers[0], 2 * PARTITIONS);
      }
    } finally {
      isOver = true;
      await load;
    }
    await me.ok('run', ...POSTING);
    expect(await audit(log, 'pershing.gact')).toEqual(await cleanMessages(sent));
  });

  test.for([
    ['lot-engine', 'fx.differences', 'in mid-send'],
    ['lot-engine', 'fx.differences', 'before its commit'],
    ['journal-writer', 'gl.entries', 'in mid-send'],
    ['journal-writer', 'gl.entries', 'before its commit'],
  ])('a %s that froze on %s %s wakes after another has done its work', async ([service, topic, moment]) => {
    const [log, file] = [newLog(), bigFile()];
    const sleeper = await serve(log.machine(), [service], tripwire(topic, moment, 'SIGSTOP'));
    await isReadyOn(sleeper, PARTITIONS);
    const run = log.machine().ok('run', file, ...POSTING);
    await tripped(sleeper);
    expect((await count(log, topic)).hidden).toBeGreaterThan(0);
    const successor = await serve(log.machine(), [service]);
    await run;

    sleeper.child.kill('SIGCONT');
    for (const server of [successor, sleeper]) await isReadyOn(server, 1);
    const late = bigFile({ day: '2025-02-03', trades: 400 });
    await log.machine().ok('run', late, ...POSTING);
    expect(await audit(log)).toEqual(await cleanRun(file, late));
  });

  test('an ingest that froze before its commit wakes after another has published the file', async () => {
    const [log, file] = [newLog(), bigFile()];
    const sleeper = log
      .machine()
      .start(['ingest', file], tripwire('pershing.ft90', 'before its commit', 'SIGSTOP'));
    await tripped(sleeper);
    await log.machine().ok('run', file, ...POSTING);
    sleeper.child.kill('SIGCONT');
    expect(await sleeper.ended).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('already ingested'),
    });
    expect(await audit(log)).toEqual(await cleanRun(file));
  });

  test('two final runs at once post each entry once', async () => {
    const [log, file] = [newLog(), bigFile()];
    await log.machine().ok('ingest', file);
    const runs = await Promise.all([1, 2].map(() => log.machine().json('run', ...POSTING)));
    expect(runs.map(({ entries }) => entries.length).sort()).toEqual([0, TRADES - 8]);
    expect(await audit(log)).toEqual(await cleanRun(file));
  });

  test.for([
    ['the same big file', ['7AB', '7AB']],
    ['two big files', ['7AB', '7CD']],
  ])('two machines run %s at once', async ([, branches]) => {
    const [log, files] = [newLog(), branches.map((branch) => bigFile({ branch, trades: 3 * TRADES }))];
    // The first is held in mid-file until the second is there too, so that they do meet.
    const runs = [];
    for (const file of files) {
      const options = tripwire('pershing.ft90', 'in mid-send', 'SIGSTOP');
      runs.push(log.machine().start(['run', file, ...POSTING], options));
      await tripped(runs.at(-1));
    }
    for (const { child } of runs) child.kill('SIGCONT');
    for (const { code, stderr } of await Promise.all(runs.map(({ ended }) => ended)))
      expect(code, stderr).toBe(0);
    expect(await audit(log)).toEqual(await cleanRun(...files));
    expect(runs[0].stderr).toContain('another process has taken over as this writer');
  });
});
