import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { retract } from '../../packages/books/commands/retract.js';
import { reconcile } from '../../packages/books/queries/reconcile.js';
import { withBooks } from '../../packages/books/queries/report.js';
import { encodeFile, encodeRecord } from '../../packages/sources/pershing/index.js';
import { user } from '../support/cli.js';
import { firm } from '../support/embedded.js';
import { gmonFile } from '../support/moneyline.js';
import { ACCOUNT, gactMessage, ledgerCsv } from '../support/records.js';

const [OTHER, THIRD] = ['7AB000002', '7AB000003'];

const RATES = `date,currency,rate
2025-01-30,EUR,1.05
2025-01-31,EUR,1.04
2025-01-31,GBP,1.25
`;

/** Worth 1040.00 on the 31st. */
const EUROS = ledgerCsv([['2025-01-02', 'D1', '1000.00', '1100.00']]);

async function holding(ledger = EUROS, options = {}) {
  const us = await firm({ partitions: 3, ...options });
  await us.drop(RATES);
  await us.drop(ledger);
  return us;
}

const reconciled = ({ pipeline }, options = {}) =>
  withBooks(pipeline, undefined, (books) => reconcile(pipeline, books, options));

/** Each break as its account, our figure and Pershing's. */
const breaksOf = async (us, options) =>
  (await reconciled(us, options)).breaks.map(({ account, ours, theirs }) => [
    account,
    ours?.value,
    theirs?.value,
  ]);

describe('foreign cash against GMON', () => {
  test('all currencies and account types add up, and a credit is cash held', async () => {
    const us = await holding(
      ledgerCsv([
        ['2025-01-02', 'D1', '1000.00', '1100.00'],
        ['2025-01-03', 'D2', '-200.00', '-260.00', { currency: 'GBP' }],
        ['2025-02-03', 'later', '77.00', '80.00'],
      ]),
    );
    const types = { 0: '-10.00', 1: '-1000.00', 4: '250.00', 5: '-20.00', 8: '-10.00' };
    await us.drop(gmonFile('2025-01-31', { [ACCOUNT]: types }));
    expect(await reconciled(us, { asOf: '2025-01-31' })).toEqual({
      tolerance: '0.01',
      checked: 2,
      breaks: [],
      notices: [],
    });
  });

  test('a break names both figures and where they come from', async () => {
    const us = await holding();
    await us.drop(gmonFile('2025-01-31', { [ACCOUNT]: { 1: '1040.00' } }), '013125.GMON');
    expect((await reconciled(us)).breaks).toEqual([
      {
        check: 'gmon-balance',
        date: '2025-01-31',
        account: ACCOUNT,
        subject: 'foreign cash in USD by settlement date',
        ours: { value: '1040.00', source: '1000.00 EUR at 1.04, own 2025-01-31' },
        theirs: { value: '-1040.00', source: '013125.GMON line 4' },
        difference: '2080.00',
        message:
          'We have 1040.00 (1000.00 EUR at 1.04, own 2025-01-31) and Pershing has -1040.00 (013125.GMON line 4).',
      },
    ]);
  });

  test.for([
    ['0', 1],
    ['39.99', 1],
    ['40', 0],
    ['3.99%', 1],
    ['4%', 0],
  ])('1040.00 against 1000.00 with a tolerance of %s gives %i breaks', async ([tolerance, count]) => {
    const us = await holding();
    await us.drop(gmonFile('2025-01-31', { [ACCOUNT]: { 1: '-1000.00' } }));
    expect(await breaksOf(us, { tolerance })).toHaveLength(count);
  });

  test('the basis picks the trade-date or the settlement-date figures', async () => {
    const us = await holding();
    await us.drop(gmonFile('2025-01-31', { [ACCOUNT]: { 1: { settlement: '-1040.00', trade: '-40.00' } } }));
    expect(await breaksOf(us)).toEqual([]);
    expect(await breaksOf(us, { basis: 'trade' })).toEqual([[ACCOUNT, '1040.00', '40.00']]);
  });

  test("without records of account types, the summary's dollars are taken from its total", async () => {
    const us = await holding();
    const summary = {
      accountNumber: ACCOUNT,
      settlementBalanceUsde: '-1000.00',
      settlementBalanceUsd: '40.00',
    };
    await us.drop(encodeFile('GMON', { dataDate: '2025-01-31' }, [encodeRecord('GMON', 'B', summary)]));
    expect(await reconciled(us)).toMatchObject({ checked: 2, breaks: [] });
  });

  test('an account that only one side has is a break, unless it is empty, ignored or not asked for', async () => {
    const us = await holding();
    await us.drop(gmonFile('2025-01-31', { [OTHER]: { 1: '-5.00' }, [THIRD]: {} }));
    expect(await breaksOf(us)).toEqual([
      [ACCOUNT, '1040.00', '0.00'],
      [OTHER, '0.00', '5.00'],
    ]);
    expect(await breaksOf(us, { ignoredAccounts: [ACCOUNT] })).toEqual([[OTHER, '0.00', '5.00']]);
    expect(await breaksOf(us, { account: ACCOUNT })).toEqual([[ACCOUNT, '1040.00', '0.00']]);
  });

  test('the latest day up to the as-of date counts, in whatever order the files came', async () => {
    const us = await holding();
    await us.drop(gmonFile('2025-01-31', { [ACCOUNT]: { 1: '-31.00' } }));
    await us.drop(gmonFile('2025-01-30', { [ACCOUNT]: { 1: '-30.00' } }));
    expect(await breaksOf(us)).toEqual([[ACCOUNT, '1040.00', '31.00']]);
    expect(await breaksOf(us, { asOf: '2025-01-30' })).toEqual([[ACCOUNT, '1050.00', '30.00']]);
    expect(await reconciled(us, { asOf: '2025-01-29' })).toMatchObject({ checked: 0, breaks: [] });
  });

  test('a file sent again replaces the first until it is retracted, and never counts twice', async () => {
    const us = await holding();
    await us.drop(gmonFile('2025-01-31', { [ACCOUNT]: { 1: '-1.00' }, [OTHER]: { 1: '-2.00' } }), 'first');
    const again = gmonFile('2025-01-31', { [ACCOUNT]: { 1: '-1000.00', 4: '-40.00' } });
    const id = await us.drop(again, 'second');
    expect(await breaksOf(us)).toEqual([]);
    expect((await reconciled(us)).notices[0]).toMatch(/^first .*second came later for 2025-01-31/);
    await retract(us.pipeline, id);
    expect(await breaksOf(us)).toHaveLength(2);
    await us.drop(again);
    expect(await breaksOf(us)).toEqual([]);
  });

  test('an update replaces the accounts it names; the others stand, at the rates of their day', async () => {
    const us = await holding(
      ledgerCsv(
        [ACCOUNT, OTHER, THIRD].map((account) => ['2025-01-02', 'D1', '1000.00', '1100.00', { account }]),
      ),
    );
    await us.drop(gmonFile('2025-01-31', { [ACCOUNT]: { 1: '-1040.00' } }, 'update'));
    expect(await reconciled(us, { asOf: '2025-01-31' })).toMatchObject({
      breaks: [],
      notices: [expect.stringContaining(`${OTHER}: no GMON update`), expect.stringContaining(THIRD)],
    });
    await us.drop(
      gmonFile('2025-01-30', { [ACCOUNT]: { 4: '-1050.00' }, [OTHER]: { 1: '-1050.00' } }, 'refresh'),
    );
    expect(await breaksOf(us)).toEqual([[THIRD, '1040.00', '0.00']]);
  });

  test('a missing rate is said, and not taken as 1', async () => {
    const us = await holding(ledgerCsv([['2025-01-02', 'D1', '100.00', '110.00', { currency: 'CHF' }]]));
    await us.drop(gmonFile('2025-01-31', { [ACCOUNT]: { 1: '-100.00' } }));
    expect(await reconciled(us, { asOf: '2025-01-31' })).toMatchObject({
      checked: 1,
      breaks: [],
      notices: [expect.stringContaining(`${ACCOUNT}: there is no rate from CHF into USD for 2025-01-31`)],
    });
  });

  test('a ledger that may lack movements says so', async () => {
    const us = await holding();
    await us.send(gactMessage({ date: '2025-01-10', reference: 'R1', amount: '50.00' }));
    await us.drop(gmonFile('2025-01-31', { [ACCOUNT]: { 1: '-1092.00' } }));
    expect((await reconciled(us)).breaks[0].ours.source).toContain('blocked by an exception');
  });

  test('under another base currency the figure is in dollars all the same, and leaves dollars out', async () => {
    const us = await firm({ baseCurrency: 'PLN' });
    await us.drop('date,currency,rate\n2025-01-31,EUR,4.20\n2025-01-31,USD,4.00\n');
    await us.drop(
      ledgerCsv([
        ['2025-01-02', 'D1', '1000.00', '4300.00'],
        ['2025-01-02', 'D2', '500.00', '2050.00', { currency: 'USD' }],
      ]),
    );
    await us.drop(gmonFile('2025-01-31', { [ACCOUNT]: { 1: '-1050.00' } }));
    expect(await reconciled(us, { asOf: '2025-01-31' })).toMatchObject({
      checked: 2,
      breaks: [],
      notices: [expect.stringContaining('Cash in PLN has no ledger')],
    });
  });
});

describe("FT60's totals against its lots", () => {
  const AMOUNTS = ['openAmount', 'marketValue', 'unrealizedProfit', 'tradeInterest', 'accruedInterest'];
  const record = (type, cusip, figure, more = {}) =>
    encodeRecord('FT60', type, {
      accountNumber: ACCOUNT,
      ...(cusip && { cusip }),
      ...Object.fromEntries(['quantity', ...AMOUNTS].map((field) => [field, figure])),
      ...more,
    });
  const lots = [
    record('A', 'G1234567B', '10'),
    record('A', 'G1234567B', '-2.5'),
    record('A', 'G7654321C', '1'),
  ];
  const totals = (security, account) => [
    record('B', 'G1234567B', '7.5', security),
    record('B', 'G7654321C', '1'),
    record('C', null, '8.5', account),
  ];
  async function footed(lines, options) {
    const us = await firm();
    await us.drop(encodeFile('FT60', { dataDate: '2025-01-31' }, lines), '013125.FT60');
    return reconciled(us, options);
  }

  test('totals that agree are no break', async () => {
    expect(await footed([...lots, ...totals()])).toMatchObject({ checked: 3 * 6 + 1, breaks: [] });
  });

  test.for(AMOUNTS)('%s is compared for the security and the account', async (field) => {
    const { breaks } = await footed([...lots, ...totals({ [field]: '7.52' }, { [field]: '-8.5' })], {
      tolerance: '1%',
    });
    expect(breaks).toMatchObject([
      {
        check: 'ft60-security',
        ours: { value: '7.50', source: 'sum of 2 lots, 013125.FT60 lines 2-3' },
        theirs: { value: '7.52', source: '013125.FT60 line 5' },
      },
      { check: 'ft60-account', difference: '17.00', theirs: { source: '013125.FT60 line 7' } },
    ]);
  });

  test('a quantity has no tolerance', async () => {
    const { breaks } = await footed([...lots, ...totals({ quantity: '7.50001' })], { tolerance: '100' });
    expect(breaks).toMatchObject([{ subject: 'G1234567B quantity', difference: '-0.00001' }]);
  });

  test('lots without a total and a total without lots are breaks', async () => {
    const { breaks } = await footed([...lots.slice(0, 2), ...totals().slice(1, 2), record('C', null, '7.5')]);
    expect(breaks.slice(0, 2)).toMatchObject([
      { subject: 'G1234567B total', message: expect.stringContaining('no total record') },
      { subject: 'G7654321C quantity', ours: { value: '0.00000', source: 'no lots in 013125.FT60' } },
    ]);
  });
});

describe('business days without a file', () => {
  async function receiving(files, now = '2030-06-03') {
    const us = await firm({ now: () => new Date(`${now}T12:00`) });
    const ids = [];
    for (const [form, dataDate, delivery] of files)
      ids.push(await us.drop(encodeFile(form, { dataDate, delivery }, [])));
    return { ...us, ids };
  }
  const daily = (form, ...days) => days.map((day) => [form, `2025-01-${day}`]);
  const missing = async (us, options) =>
    (await reconciled(us, options)).breaks.map(({ subject, date }) => `${subject} ${date}`);

  test('each feed is due from its first file to the newest of any, but not on weekends or holidays', async () => {
    const us = await receiving([...daily('FT90', 16, 17, 22, 23), ...daily('GMON', 21, 22)]);
    expect(await missing(us)).toEqual(['FT90 file 2025-01-21', 'GMON file 2025-01-23']);
    expect((await reconciled(us)).notices).toEqual([expect.stringContaining('up to 2025-01-23')]);
    expect(await missing(us, { holidays: ['2025-01-21'] })).toEqual(['GMON file 2025-01-23']);
    expect(await missing(us, { since: '2025-01-22' })).toEqual(['GMON file 2025-01-23']);
    expect(await missing(us, { dailyFeeds: ['FT90', 'FT60'] })).toEqual([
      'FT60 file 2025-01-23',
      'FT90 file 2025-01-21',
    ]);
  });

  test('an as-of date looks further, but not at today, and a long silence is one break', async () => {
    const us = await receiving(daily('FT90', 22), '2025-03-04');
    expect(await missing(us, { asOf: '2025-01-26' })).toEqual([
      'FT90 file 2025-01-23',
      'FT90 file 2025-01-24',
    ]);
    expect((await reconciled(us, { asOf: '2025-12-31' })).breaks).toMatchObject([
      { message: expect.stringContaining('the 27 business days from 2025-01-23 to 2025-03-03') },
    ]);
  });

  test('a retracted file leaves its day without one', async () => {
    const us = await receiving(daily('FT90', 21, 22, 23));
    await retract(us.pipeline, us.ids[1]);
    expect(await missing(us)).toEqual(['FT90 file 2025-01-22']);
  });

  test('weekly files, intraday messages and ledger files are no daily feeds', async () => {
    const us = await receiving([
      ...['SETF', 'DESC', 'AMSI'].map((form) => [form, '2025-01-10', 'refresh']),
      ['AMSI', '2025-01-22', 'update'],
    ]);
    await us.drop(gactMessage({ date: '2025-01-10', reference: 'R1', amount: '50.00', usd: '55.00' }));
    await us.drop(RATES);
    expect(await missing(us, { asOf: '2025-01-23' })).toEqual(['AMSI file 2025-01-23']);
  });
});

test('the command writes nothing, fails only if told to, and the reports carry what it finds', async () => {
  const me = user();
  const gmon = gmonFile('2025-01-31', { [ACCOUNT]: { 1: { settlement: '-1000.00', trade: '-1040.00' } } });
  await me.ok('run', me.write('rates.csv', RATES), me.write('cash.csv', EUROS), '--html', 'plain.html');
  await me.ok('ingest', me.write('013125.GMON', gmon));
  const before = await me.events('fx.movements');
  expect(await me.ok('reconcile')).toMatch(/Pershing +1,000\.00 +013125\.GMON line 4/);
  expect((await me.attempt(['reconcile', '--strict'])).code).toBe(3);
  await me.ok('reconcile', '--strict', '--tolerance', '4%');
  expect((await me.attempt(['reconcile', '--tolerance', '1,5'])).code).toBe(2);
  const found = await me.json('reconcile');
  expect(await me.events('fx.movements')).toEqual(before);

  expect(await me.json('run', '--html', 'proof.html')).not.toHaveProperty('reconciliation');
  const page = (name) => readFileSync(join(me.dir, name), 'utf8');
  expect(page('proof.html')).toContain('013125.GMON line 4');
  expect(page('plain.html')).not.toContain('Reconciliation to Pershing');
  const revalued = await me.json('revalue', '--as-of', '2025-01-31', '--reconcile');
  expect(revalued.reconciliation.breaks).toEqual(found.breaks);

  me.configure({ gact: { date: 'trade' }, reconcile: { tolerance: '0' } });
  expect(await me.json('reconcile')).toMatchObject({ tolerance: '0', breaks: [] });
});
