import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { program } from '../../packages/cli/program.js';
import { POSTING, user } from '../support/cli.js';
import { fiveRows } from '../support/little-ledgers.js';
import { ledgerCsv } from '../support/records.js';
import { fixture, root } from '../support/scratch.js';

const ft90 = readFileSync(fixture('scenarios/012725.FT90'), 'latin1');

test('a bad file gets one error with its place, exit code 2, and nothing published or posted', async () => {
  const me = user();
  const lines = ft90.split('\n');
  lines[9] = `${lines[9].slice(0, 204)}O${lines[9].slice(205)}`;
  const { code, stdout, stderr } = await me.attempt([
    'run',
    me.write('good.csv', fiveRows()),
    me.write('bad.FT90', lines.join('\n')),
    ...POSTING,
  ]);
  expect([code, stdout]).toEqual([2, '']);
  expect(stderr).toContain(
    'bad.FT90 line 10, positions 197-214 (netAmount): expected digits, found "O" at 205. Nothing of this file was published.',
  );
  expect([await me.events('pershing.ft90'), await me.journal()]).toEqual([[], []]);
  expect((await me.json('status')).files.map(({ name, status }) => [name, status])).toEqual([
    ['good.csv', 'accepted'],
    ['bad.FT90', 'refused'],
  ]);
  expect(await me.attempt(['decode', 'bad.FT90'])).toMatchObject({ code: 2, stdout: '' });
});

test('the same file twice changes nothing, under any name', async () => {
  const me = user();
  await me.ok('ingest', me.write('a.FT90', ft90));
  const before = await me.events('fx.movements');
  expect(await me.ok('ingest', me.write('b.FT90', ft90))).toContain('already ingested as a.FT90');
  expect([await me.events('fx.movements'), (await me.events('pershing.ft90')).length]).toEqual([before, 10]);
});

test('a blocked ledger gives exit code 3 and shows in status, while the others post; retracting clears it', async () => {
  const me = user();
  const files = [
    me.write('eur.csv', fiveRows()),
    me.write('gbp.csv', fiveRows({ currency: 'GBP' })),
    me.write('odd.csv', ledgerCsv([['2025-01-03', 'X', '1.005', '1.10']])),
  ];
  const { code, stdout } = await me.attempt(['run', ...files, ...POSTING, '--summarize', '--json']);
  expect([code, JSON.parse(stdout).entries.map(({ currency }) => currency)]).toEqual([3, ['GBP']]);
  const status = await me.json('status');
  expect(status.exceptions).toMatchObject([
    { code: 'too-many-places', currency: 'EUR', blocking: true, source: { file: 'odd.csv', line: 2 } },
  ]);
  await me.ok('retract', status.files[2].fileId.slice(0, 8));
  expect((await me.json('run', ...POSTING, '--summarize')).entries.map(({ currency }) => currency)).toEqual([
    'EUR',
  ]);
});

test('lots are shown as of a day, straight after an ingest', async () => {
  const me = user();
  await me.ok('ingest', me.write('five.csv', fiveRows()));
  const { ledgers } = await me.json('lots', '--as-of', '2025-01-15', '--currency', 'eur');
  expect(ledgers).toMatchObject([
    { balance: '300.00', openLots: [{ document: 'D2', amount: '300.00', baseAmount: '336.00' }] },
  ]);
});

test('a flag beats the environment, which beats a run version, which beats the config', async () => {
  const me = user();
  me.write('five.csv', fiveRows());
  me.configure({
    gainsAccount: 'CONFIG',
    lossesAccount: 'CONFIG',
    refreshVersions: { OPENING: { startDate: '2025-01-10' } },
    runVersions: {
      JAN: { gainsAccount: 'VERSION', glDate: '2025-01-31', cutOff: '2025-01-15', refresh: 'OPENING' },
    },
  });
  const env = {
    LOTSTREAM_GL_DATE: '2025-02-01',
    LOTSTREAM_CUT_OFF: '2025-01-16',
    LOTSTREAM_FINAL: 'true',
    LOTSTREAM_SUMMARIZE: '0',
  };
  const report = JSON.parse(
    (
      await me.attempt(['run', 'five.csv', '--run-version', 'JAN', '--cut-off', '2025-01-20', '--json'], {
        env,
      })
    ).stdout,
  );
  expect(report).toMatchObject({
    mode: 'proof',
    options: {
      lossesAccount: 'CONFIG',
      gainsAccount: 'VERSION',
      glDate: '2025-02-01',
      cutOff: '2025-01-20',
      summarize: false,
    },
    totals: { gain: '52.00', loss: '8.00' },
  });
});

test('an unknown key or a bad value in the config names itself', async () => {
  const me = user();
  me.configure({ gainAccount: '1', refreshVersions: { A: { startDate: '2025-02-30' } } });
  const { code, stderr } = await me.attempt(['status']);
  expect(code).toBe(2);
  expect(stderr).toContain('unknown key "gainAccount"');
  expect(stderr).toContain('refreshVersions.A.startDate: expected a date');
});

test.for([
  [['run', '--cut-off', '31/01/2025'], /YYYY-MM-DD/],
  [['run', '--final'], /--gains-account/],
  [['run', '--refresh', 'NONE'], /no "NONE" under refreshVersions/],
  [['run', '--html', 'no/such/folder/a.html'], /Cannot write the report/],
  [['events', 'nonsense'], /There is no topic nonsense/],
  [['serve', 'nonsense'], /lot-engine/],
  [['lots', '--brokers', '127.0.0.1:9092'], /--registry/],
])('%j is refused with exit code 2 before anything is written', async ([args, message]) => {
  const me = user();
  const { code, stderr } = await me.attempt(args);
  expect([code, readdirSync(me.dir)]).toEqual([2, []]);
  expect(stderr).toMatch(message);
});

test('the base currency is fixed when the log is first written', async () => {
  const me = user();
  await me.ok('ingest', me.write('five.csv', fiveRows()), '--base-currency', 'PLN');
  expect((await me.json('run', '--html', 'proof.html', '--xlsx', 'proof.xlsx')).baseCurrency).toBe('PLN');
  expect([
    readFileSync(join(me.dir, 'proof.html'), 'utf8').includes('five.csv'),
    existsSync(join(me.dir, 'proof.xlsx')),
  ]).toEqual([true, true]);
  expect(await me.attempt(['run', '--base-currency', 'USD'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('kept in PLN'),
  });
});

test('the manual names every command', () => {
  const manual = readFileSync(join(root, 'docs/commands.md'), 'utf8');
  expect(
    program()
      .commands.map((command) => command.name())
      .filter((name) => !manual.includes(`| \`${name}`)),
  ).toEqual([]);
});

test('--help loads nothing that only the log or a report needs', async () => {
  const me = user();
  const spy = me.write('spy.cjs', "process.on('exit', () => console.error(process.moduleLoadList.join()));");
  const loadedBy = async (...args) => {
    const { stderr } = await me.attempt(args, { env: { NODE_OPTIONS: `--require ./${spy}` } });
    return ['crypto', 'worker_threads', 'zlib'].filter((name) => stderr.includes(`NativeModule ${name},`));
  };
  expect([await loadedBy('--help'), await loadedBy('status')]).toEqual([
    [],
    ['crypto', 'worker_threads', 'zlib'],
  ]);
});
