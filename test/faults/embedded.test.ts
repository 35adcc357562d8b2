import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { DIFFERENCES } from '../../packages/streams/events/differences.js';
import { FILES, LEDGER_ROWS } from '../../packages/streams/events/ingest.js';
import { ENTRIES } from '../../packages/streams/events/journal.js';
import { openEmbeddedLog } from '../../packages/streams/log/embedded/index.js';
import { indexes, readAll } from '../../packages/streams/pipeline/index.js';
import { CLI, POSTING, user } from '../support/cli.js';
import { ledgerCsv } from '../support/records.js';

const ROWS = 4_400;

/** Several batches of purchases, each sold at once for a gain of 0.10. */
const LEDGER = ledgerCsv(
  indexes(ROWS).map((i) => {
    const cash = i % 2 === 0 ? ['10.00', '11.00'] : ['-10.00', '-11.10'];
    return ['2025-01-15', `D${i}`, ...cash, { account: `7AB00000${Math.floor(i / 2) % 4}` }];
  }),
);

const RUN = ['run', 'ledger.csv', ...POSTING, '--partitions', '2', '--json'];

function clerk() {
  const me = user();
  me.write('ledger.csv', LEDGER);
  return me;
}

/** Every row, difference and entry of the ledger is in the log, once. */
async function expectAllOnce(me) {
  const log = await openEmbeddedLog(join(me.dir, '.lotstream'));
  const documents = async (topic) =>
    (await readAll(log, topic)).flatMap(({ document }) => document ?? []).sort();
  const all = indexes(ROWS).map((i) => `D${i}`);
  const sales = all.filter((_, i) => i % 2 === 1).sort();
  try {
    expect(await readAll(log, FILES)).toMatchObject([{ status: 'accepted', records: ROWS }]);
    expect(await documents(LEDGER_ROWS)).toEqual(all.sort());
    expect(await documents(DIFFERENCES)).toEqual(sales);
    expect(await documents(ENTRIES)).toEqual(sales);
    expect(new Set((await readAll(log, ENTRIES)).map(({ gain }) => gain))).toEqual(new Set([10_000_000n]));
  } finally {
    await log.close();
  }
}

async function expectRecovery(me) {
  expect(JSON.parse(await me.ok(...RUN)).totals).toMatchObject({ gain: '220.00', loss: '0.00' });
  await expectAllOnce(me);
}

test('after kill -9 at any point of a final run, the same command finishes it', async () => {
  const preload = `--import=${new URL('kill-at-write.js', import.meta.url)}`;
  const runUntil = (me, write) => me.attempt(RUN, { env: { NODE_OPTIONS: preload, KILL_AT: String(write) } });
  const writes = Number(/(\d+) writes/.exec((await runUntil(clerk(), 0)).stderr)[1]);
  const KILLS = 10;
  for (const kill of indexes(KILLS)) {
    const me = clerk();
    expect((await runUntil(me, 3 + Math.floor((kill * writes) / KILLS))).signal).toBe('SIGKILL');
    await expectRecovery(me);
  }
});

test.for([
  ['in a brand-new folder', []],
  ['on a log that is already valued', ['run', 'ledger.csv']],
])('three final runs at once %s post each entry once between them', async ([, before]) => {
  const me = clerk();
  if (before.length > 0) await me.ok(...before);
  const reports = (await Promise.all(indexes(3).map(() => me.ok(...RUN)))).map((text) => JSON.parse(text));
  expect(reports.map(({ entries }) => entries.length).sort()).toEqual([0, 0, ROWS / 2]);
  expect(reports.map(({ totals }) => totals.gain)).toEqual(['220.00', '220.00', '220.00']);
  await expectAllOnce(me);
});

test('of two commands that start one log in different base currencies, one is refused', async () => {
  const me = clerk();
  const results = await Promise.all(
    ['USD', 'PLN'].map((code) => me.attempt([...RUN, '--base-currency', code])),
  );
  expect(results.map(({ code }) => code).sort()).toEqual([0, 2]);
  expect(results.find(({ code }) => code === 2).stderr).toMatch(
    /This log is kept in \w{3}, which cannot change/,
  );
  await expectAllOnce(me);
});

/** A small tmpfs where we may mount one; elsewhere, a limit on the size of a file. */
function smallDisk(me) {
  const data = join(me.dir, '.lotstream');
  mkdirSync(data);
  if (spawnSync('mount', ['-t', 'tmpfs', 'tmpfs', data]).status !== 0) {
    const runWithin = (kib) => {
      const args = ['-c', `ulimit -f ${2 * kib}; exec "$@"`, 'sh', process.execPath, CLI, ...RUN];
      const { status, stderr } = spawnSync('sh', args, { cwd: me.dir, encoding: 'utf8', maxBuffer: 1 << 26 });
      return { code: status, stderr };
    };
    return { runWithin, free: () => undefined };
  }
  onTestFinished(() => execFileSync('umount', ['-l', data]));
  const resize = (kib) => execFileSync('mount', ['-o', `remount,size=${kib}k`, data]);
  return { runWithin: (kib) => (resize(kib), me.attempt(RUN)), free: () => resize(100_000) };
}

test('a disk that fills at any point is said plainly, and with room the same command finishes', async () => {
  const me = clerk();
  const disk = smallDisk(me);
  let failures = 0;
  for (let kib = 16; ; kib = Math.ceil(1.5 * kib), failures++) {
    const { code, stderr } = await disk.runWithin(kib);
    if (code === 0) break;
    expect(stderr, `${kib} KiB`).toMatch(/^Cannot write the (log|store) .*Check that the disk has room/m);
    expect([code, stderr]).toEqual([1, expect.not.stringMatching(/^\s+at /m)]);
  }
  expect(failures).toBeGreaterThan(5);
  disk.free();
  await expectRecovery(me);
});
