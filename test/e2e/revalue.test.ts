import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { retract } from '../../packages/books/commands/retract.js';
import { POSTING, user } from '../support/cli.js';
import { FINAL, firm } from '../support/embedded.js';
import { ledgerCsv } from '../support/records.js';
import { hasProgram } from '../support/tools.js';

const RATES = `date,currency,rate
2025-01-31,EUR,1.20
2025-01-31,GBP,1.30
2025-02-03,EUR,1.50
2025-02-28,EUR,1.00
2025-02-28,GBP,1.25
`;

/** At the end of January: EUR 600.00 that cost 660.00, and GBP 100.00 owed, taken up at 125.00. */
const CASH = ledgerCsv([
  ['2025-01-02', 'D1', '1000.00', '1100.00'],
  ['2025-01-15', 'D2', '-400.00', '-450.00'],
  ['2025-01-20', 'D3', '-100.00', '-125.00', { currency: 'GBP' }],
  ['2025-02-10', 'D4', '-100.00', '-115.00'],
]);

const PROOF = { kind: 'unrealized', cutOff: '2025-01-31', gainsAccount: '7530', lossesAccount: '7540' };
const POST = { ...PROOF, mode: 'final' };

async function holding() {
  const us = await firm({ partitions: 2 });
  await us.drop(RATES);
  await us.drop(CASH);
  return us;
}

/** Each entry on a line, a debit positive. */
const entriesOf = ({ entries }) =>
  entries.map(({ glDate, kind, currency, lines }) =>
    [
      `${glDate} ${kind} ${currency}`,
      ...lines.map(({ glAccount, debit, credit }) => `${glAccount} ${Number(debit) ? debit : `-${credit}`}`),
    ].join(', '),
  );

const JANUARY = [
  '2025-01-31 unrealized EUR, 7AB000001 60.00, 7530 -60.00',
  '2025-02-01 reversal EUR, 7530 60.00, 7AB000001 -60.00',
  '2025-01-31 unrealized GBP, 7540 5.00, 7AB000001 -5.00',
  '2025-02-01 reversal GBP, 7AB000001 5.00, 7540 -5.00',
];

test('a proof values the lots of that day at its rate, and posts nothing', async () => {
  const us = await holding();
  const proof = await us.run(PROOF);
  expect(proof).toMatchObject({
    totals: { gain: '60.00', loss: '5.00', net: '55.00' },
    ledgers: [
      {
        balance: '600.00',
        baseBalance: '660.00',
        value: '720.00',
        unrealized: '60.00',
        rateSource: 'own 2025-01-31',
      },
      { balance: '-100.00', baseBalance: '-125.00', value: '-130.00', unrealized: '-5.00', rate: '1.3' },
    ],
  });
  expect(entriesOf(proof)).toEqual(JANUARY);
  expect(await us.journal()).toEqual([]);
});

test("a final run posts once, and leaves the lots' cost and the realized differences alone", async () => {
  const us = await holding();
  const realized = await us.run();
  expect(entriesOf(await us.run(POST))).toEqual(JANUARY);
  expect(entriesOf(await us.run(POST))).toEqual([]);
  const after = await us.run(FINAL);
  expect(after.ledgers).toEqual(realized.ledgers);
  expect(after.entries).toHaveLength(2);
  expect(entriesOf(await us.run(POST))).toEqual([]);
});

test('a late movement or a corrected rate posts only the change, and its reversal', async () => {
  const us = await holding();
  await us.run(POST);
  await us.drop(ledgerCsv([['2025-01-25', 'LATE', '-200.00', '-230.00']]));
  expect(entriesOf(await us.run(POST))).toEqual([
    '2025-01-31 unrealized EUR, 7530 20.00, 7AB000001 -20.00',
    '2025-02-01 reversal EUR, 7AB000001 20.00, 7530 -20.00',
  ]);
  await us.drop('date,currency,rate\n2025-01-31,EUR,1.05\n');
  expect(entriesOf(await us.run(POST))[0]).toBe(
    '2025-01-31 unrealized EUR, 7530 40.00, 7540 20.00, 7AB000001 -60.00',
  );
});

test('a revaluation is taken back when the file behind it is', async () => {
  const us = await firm();
  await us.drop(RATES);
  const id = await us.drop(CASH);
  await us.run({ ...POST, currency: 'EUR' });
  await retract(us.pipeline, id);
  expect(entriesOf(await us.run(POST))).toEqual([
    '2025-01-31 unrealized EUR, 7530 60.00, 7AB000001 -60.00',
    '2025-02-01 reversal EUR, 7AB000001 60.00, 7530 -60.00',
  ]);
});

test("the next month starts from the lots' cost, and leaves the month before as it is", async () => {
  const us = await holding();
  await us.run(POST);
  expect(entriesOf(await us.run({ ...POST, cutOff: '2025-02-28' }))).toEqual([
    '2025-02-28 unrealized EUR, 7540 50.00, 7AB000001 -50.00',
    '2025-03-01 reversal EUR, 7AB000001 50.00, 7540 -50.00',
  ]);
  expect(entriesOf(await us.run(POST))).toEqual([]);
});

test('in a closed period the entry moves to the first open day, and its reversal to the next', async () => {
  const us = await holding();
  const closed = { ...POST, currency: 'EUR', closedThrough: '2025-01-31' };
  const { entries } = await us.run(closed);
  expect(entries.map(({ glDate }) => glDate)).toEqual(['2025-02-01', '2025-02-02']);
  expect(entriesOf(await us.run(closed))).toEqual([]);
});

test("the closing rate is that of the day itself, even NBP's", async () => {
  const us = await firm({ baseCurrency: 'PLN' });
  await us.drop('data;1EUR;\n20250130;4,2000;\n20250131;4,3000;\n');
  await us.drop(ledgerCsv([['2025-01-31', 'D1', '100.00', '']]));
  expect((await us.run(PROOF)).ledgers).toMatchObject([
    { baseBalance: '420.00', unrealized: '10.00', rateSource: 'NBP 2025-01-31' },
  ]);
});

const REVALUE = ['revalue', '--as-of', '2025-01-31', '--final'];

async function bookkeeper(...rows) {
  const me = user();
  me.configure({ unrealizedGainsAccount: '7530', unrealizedLossesAccount: '7540' });
  await me.ok('ingest', me.write('rates.csv', RATES), me.write('cash.csv', CASH + rows.join('\n')));
  return me;
}

test('a ledger without a rate is kept out alone, and lost stores post nothing twice', async () => {
  const me = await bookkeeper(
    '7AB000001,CHF,2025-01-10,D5,100.00,110.00,,',
    '7AB000001,SEK,2025-01-10,D6,100.00,9.00,,',
    '7AB000001,SEK,2025-01-11,D7,-100.00,-9.00,,',
  );
  const { code, stdout } = await me.attempt([...REVALUE, '--json']);
  const first = JSON.parse(stdout);
  expect(code).toBe(3);
  expect(first.exceptions).toMatchObject([
    { code: 'no-closing-rate', currency: 'CHF', blocking: true },
    { code: 'realized-due', currency: 'EUR', blocking: false },
    { code: 'starts-overdrawn', currency: 'GBP', blocking: false },
  ]);
  expect(first.ledgers.map(({ unrealized }) => unrealized)).toEqual([null, '60.00', '-5.00', '0.00']);
  expect(entriesOf(first)).toEqual(JANUARY);

  rmSync(join(me.dir, '.lotstream/stores'), { recursive: true });
  await me.ok('rates', me.write('francs.csv', 'date,currency,rate\n2025-01-24,CHF,1.12\n'));
  const second = await me.json(...REVALUE);
  expect(entriesOf(second)).toEqual([
    '2025-01-31 unrealized CHF, 7AB000001 2.00, 7530 -2.00',
    '2025-02-01 reversal CHF, 7530 2.00, 7AB000001 -2.00',
  ]);
  expect(await me.ok('replay')).toContain('Nothing differs');
  expect((await me.json(...REVALUE)).entries).toEqual([]);
  expect(await me.journal()).toEqual([...first.entries, ...second.entries]);
});

test('a close says that a revaluation is stale, and the next close does not say so again', async () => {
  const me = await bookkeeper();
  await me.ok('run', ...POSTING);
  await me.ok(...REVALUE);
  await me.ok('rates', me.write('corrected.csv', 'date,currency,rate\n2025-01-31,EUR,1.05\n'));
  const january = await me.attempt(['close', '--through', '2025-01-31']);
  expect(january.stderr).toMatch(/EUR was revalued by 60\.00 at 2025-01-31 .* the books now give -30\.00/);
  const february = await me.attempt(['close', '--through', '2025-02-28']);
  expect([january.code, february.code, february.stderr]).toEqual([0, 0, '']);
});

test.runIf(hasProgram('hledger', ['--version'], 'apt-get install hledger'))(
  'revaluations and their reversals net to zero in hledger',
  async () => {
    const me = await bookkeeper();
    await me.ok(...REVALUE);
    await me.ok('rates', me.write('corrected.csv', 'date,currency,rate\n2025-01-31,EUR,1.05\n'));
    await me.ok(...REVALUE);
    const input = await me.ok('journal', '--format', 'hledger');
    const balances = (end) =>
      execFileSync(
        'hledger',
        ['-f', '-', 'balance', '--end', end, '--no-total', '--format', '%(account) %(total)'],
        {
          input,
          encoding: 'utf8',
        },
      ).trim();
    expect(balances('2025-02-01').split('\n')).toEqual(['7540 35.00 USD', '7AB000001 -35.00 USD']);
    expect(balances('2025-02-02')).toBe('');
  },
);
