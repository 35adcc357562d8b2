import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { POSTING, user } from '../support/cli.js';
import { FIVE_ROWS, codesOf, fiveRows } from '../support/little-ledgers.js';
import { sum, units } from '../support/model.js';
import { ledgerCsv } from '../support/records.js';
import { hasProgram } from '../support/tools.js';

test.skipIf(!hasProgram('hledger', ['--version'], 'apt install hledger'))(
  "in hledger, each ledger's balance plus its movements' base is its open lots' base",
  async () => {
    const me = user();
    const late = ['2025-01-05', 'D0', '400.00', '480.00'];
    me.configure({ cashAccounts: { '7AB000001/EUR': 'cash:eur', '7AB000001/GBP': 'cash:gbp' } });
    await me.ok(
      'run',
      me.write('eur.csv', fiveRows()),
      me.write('gbp.csv', fiveRows({ currency: 'GBP' })),
      ...POSTING,
    );
    const { ledgers } = await me.json(
      'run',
      me.write('late.csv', ledgerCsv([late])),
      ...POSTING,
      '--summarize',
    );
    const input = await me.ok('journal', '--format', 'hledger');
    const balanceOf = (account) =>
      units(
        /-?\d+\.\d\d/.exec(
          execFileSync('hledger', ['-f-', 'balance', account, '-N'], { input }).toString(),
        )[0],
      );
    const baseOf = (rows) => sum(rows.map((row) => units(row[3])));
    expect([
      balanceOf('cash:eur') + baseOf([...FIVE_ROWS, late]),
      balanceOf('cash:gbp') + baseOf(FIVE_ROWS),
    ]).toEqual([85400n, 42000n]);
    expect(ledgers.map(({ openLots }) => sum(openLots.map(({ baseAmount }) => units(baseAmount))))).toEqual([
      85400n,
      42000n,
    ]);
  },
);

const F0911 = `GLANI,GLDCT,GLDOC,GLKCO,GLJELN,GLEXTL,GLDGJ,GLLT,GLCRCD,GLACR,GLAA,GLPOST,GLRE,GLR2
1.1110.EUR,JE,101,00001,1,,125002,AA,EUR,100000,110000,P,,
1.1110.EUR,JE,101,00001,1,,125002,CA,EUR,100000,100000,P,,
1.1110.EUR,JE,102,00001,1,,125010,AA,EUR,-20000,-99900,P,V,
1.1110.EUR,JE,102,00001,2,,125011,AA,EUR,20000,99900,P,V,
1.1110.EUR,PK,103,00001,1,,125015,AA,EUR,-40000,-46000,P,,
1.1110.EUR,PK,104,00001,1,,125016,AA,EUR,-10000,-12000,,,
`;

// Notes its arguments, and fails until a file named "mended" is there.
const PROCESSOR = `const fs = require('node:fs');
fs.appendFileSync('calls', JSON.stringify(process.argv.slice(2)) + '\\n');
process.exit(fs.existsSync('mended') ? 0 : 7);`;

test('an F0911 export comes back as an F0911Z1 batch, and a batch processor that fails can be run again', async () => {
  const me = user();
  me.configure({
    batchProcessor: { command: [process.execPath, me.write('processor.cjs', PROCESSOR), '$(not a shell)'] },
    jde: { company: '42' },
  });
  const calls = () =>
    readFileSync(join(me.dir, 'calls'), 'utf8')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));

  const failed = await me.attempt(['run', me.write('f0911.csv', F0911), ...POSTING, '--json']);
  const report = JSON.parse(failed.stdout);
  expect([failed.code, report.totals.gain, codesOf(report)]).toEqual([1, '20.00', ['unposted']]);
  expect(failed.stderr).toContain(
    `exit code 7. The entries stay posted. To try again: lotstream batch ${report.runId}`,
  );
  expect([await me.journal(), (await me.json('status')).runs[0].batch.status]).toEqual([
    report.entries,
    'failed',
  ]);

  me.write('mended', '');
  await me.ok('batch', report.runId, '--batch-version', 'ZJDE0009');
  expect((await me.attempt(['batch', report.runId])).code).toBe(2);
  await me.ok('run', ...POSTING);
  const [[, path]] = calls();
  expect(calls()).toEqual([
    ['$(not a shell)', path, 'ZJDE0002'],
    ['$(not a shell)', path, 'ZJDE0009'],
  ]);
  const batch = readFileSync(path, 'utf8');
  expect(batch).toBe(await me.ok('journal', '--format', 'f0911z1'));
  expect(batch).toContain(
    `${report.runId},${report.entries[0].id},1000,0,A,J,125015,00042,JX,1.1110.EUR,2,AA,2000,USD,D`,
  );
});
