import { copyFileSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { POSTING, eventually, user } from '../support/cli.js';
import { controlCasesOn, lotstream, workIn } from '../support/control-cases.js';
import { fiveRows } from '../support/little-ledgers.js';
import { ledgerCsv } from '../support/records.js';
import { fixture } from '../support/scratch.js';

controlCasesOn(() => []);

const json = async (...args) => JSON.parse((await lotstream(...args, '--json')).stdout);

function userHere() {
  const me = user();
  workIn(me.dir);
  me.write('january.csv', fiveRows());
  return me;
}

test("a close reads the engine's store, and builds no second one", async () => {
  const me = userHere();
  await lotstream('run', 'january.csv', ...POSTING);
  await lotstream('close', '--through', '2025-01-31');
  const stores = readdirSync(join(me.dir, '.lotstream/stores'), { recursive: true }).join();
  expect([stores.includes('lot-engine-0.db'), stores.includes('reader')]).toEqual([true, false]);
});

test('the exports mark a prior period, and name the entry that is reversed', async () => {
  const me = userHere();
  await lotstream('run', 'january.csv', ...POSTING);
  await lotstream('close', '--through', '2025-01-31');
  const late = me.write('late.csv', ledgerCsv([['2025-01-28', 'D6', '-100.00', '-110.00']]));
  const { runId, entries } = await json('run', late, ...POSTING);
  await lotstream('reverse', runId, '--reason', 'too soon', '--final');
  const exported = async (format) =>
    (await lotstream('journal', '--from', '2025-02-01', '--format', format)).stdout;
  expect(JSON.parse(await exported('json'))).toMatchObject([
    { priorPeriod: true, reverses: null },
    { priorPeriod: true, reverses: entries[0].id },
  ]);
  for (const format of ['csv', 'f0911z1'])
    expect(await exported(format)).toMatch(
      new RegExp(`Prior-period FX difference EUR[^]*Reverses ${entries[0].id}`),
    );
  expect(await exported('hledger')).toContain(`period:prior, reverses:${entries[0].id}`);
});

test('the audit trail says who did what and why, and a proof says that it is one', async () => {
  const me = userHere();
  me.configure({ ft90: { plus: 'cash-in' }, gainsAccount: '7510', lossesAccount: '7520' });
  await lotstream('ingest', 'january.csv', '--reason', 'from the bank');
  await lotstream('refresh', '--same-day', 'receipts-first', '--reason', 'policy');
  const { runId } = await json('run', '--reason', 'January');
  expect((await lotstream('journal', '--run', runId)).stderr).toContain('is a proof');
  await lotstream('run', '--post', runId);
  const { files, runs } = await json('status');
  expect(runs.map(({ proofId }) => proofId)).toEqual([null, runId]);
  await lotstream('retract', files[0].fileId, '--reason', 'wrong firm');

  const trail = await json('audit');
  expect(trail.map(({ action, reason }) => `${action}: ${reason}`)).toEqual([
    'setting: from the bank',
    'ingest: from the bank',
    'refresh: policy',
    'run: January',
    'run: January',
    'retract: wrong firm',
  ]);
  expect(new Set(trail.map(({ by }) => by))).toEqual(new Set([runs[0].requestedBy]));
  expect((await lotstream('audit')).stdout).toContain("to a day's receipts first");
});

test('a running server follows a setting that another command changes', async () => {
  const me = userHere();
  const sample = (name) => fixture('controls/settings-stay-in-force', name);
  mkdirSync(join(me.dir, 'drop'));
  me.configure({ ft90: { netAmountIn: 'foreign' }, drop: { dir: 'drop', settleSeconds: 1 } });
  const server = me.start(['serve', 'ingestor']);
  await eventually(() => server.stderr).toContain('"started"');

  const config = ['--config', sample('lotstream.config.json')];
  const { stderr } = await lotstream('run', sample('0114.FT90'), ...config);
  expect(stderr).toContain('The setting ft90.netAmountIn is now "usd", and was "foreign".');
  copyFileSync(sample('0115.FT90'), join(me.dir, 'drop/0115.FT90'));
  await eventually(async () => (await json('status')).files).toHaveLength(2);
  expect((await json('run', ...config)).ledgers).toMatchObject([{ balance: '5000.00', net: '500.00' }]);
});

test('feeds by date must not overlap', async () => {
  const me = userHere();
  me.configure({
    feeds: {
      '*': [
        { feed: 'ft90', through: '2025-01-31' },
        { feed: 'gact', from: '2025-01-31' },
      ],
    },
  });
  expect(await lotstream('run')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('do not overlap'),
  });
});
