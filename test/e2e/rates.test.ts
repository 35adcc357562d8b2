import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { retract } from '../../packages/books/commands/retract.js';
import { POSTING, eventually, user } from '../support/cli.js';
import { FINAL, firm } from '../support/embedded.js';
import { ft90File, gactMessage, ledgerCsv } from '../support/records.js';

// Made-up rates in the publishers' shapes.
const ECB = `Date,USD,JPY,CYP,PLN,
2025-03-10,1.125,160,N/A,4.5,
2025-03-07,1.1,161,N/A,4.4,
2025-03-03,1.08,162,N/A,4.32,
`;
const NBP = `data;1USD;1EUR;100JPY;nr tabeli;
20250228;4,0000;4,2000;2,6000;41;
20250303;4,0500;4,2500;2,6500;42;
20250307;4,1000;4,3000;2,7000;46;
20250310;4,1500;4,3500;2,7500;47;
`;
const own = (...rows) => ['date,currency,rate', ...rows, ''].join('\n');

/** Bought on one Monday and partly sold on the next, with no base amounts. */
const UNVALUED = ledgerCsv([
  ['2025-03-03', 'IN', '1000.00', ''],
  ['2025-03-10', 'OUT', '-400.00', ''],
]);

/** Each ledger's sale and open lot: what they were valued at, and by which rate. */
const valued = ({ ledgers }) =>
  ledgers.map(({ currency, net, differences, openLots }) =>
    [
      currency,
      net,
      ...[...differences, ...openLots].map((each) => `${each.baseAmount} ${each.rateSource}`),
    ].join(', '),
  );

test("NBP's rate is the last before the movement, until the setting says otherwise", async () => {
  const us = await firm({ baseCurrency: 'PLN', partitions: 2 });
  await us.drop(NBP);
  await us.drop(UNVALUED);
  const polish = ['EUR, 40.00, -1720.00 NBP 2025-03-07, 2520.00 NBP 2025-02-28'];
  expect(valued(await us.run())).toEqual(polish);
  us.configure({ rateRule: 'on-or-before' });
  expect(valued(await us.run())).toEqual(['EUR, 40.00, -1740.00 NBP 2025-03-10, 2550.00 NBP 2025-03-03']);
  us.configure({ rateRule: 'auto' });
  await us.drop(ECB);
  expect(valued(await us.run())).toEqual(polish);
  us.configure({ rateTable: 'ECB' });
  expect(valued(await us.run())).toEqual(['EUR, 72.00, -1800.00 ECB 2025-03-10, 2592.00 ECB 2025-03-03']);
});

test('a movement that brings its own base amount takes none from the table', async () => {
  const us = await firm();
  await us.drop(ECB);
  await us.drop(
    ledgerCsv([
      ['2025-03-03', 'IN', '1000.00', '1000.00'],
      ['2025-03-10', 'OUT', '-400.00', ''],
    ]),
  );
  expect(valued(await us.run())).toEqual(['EUR, 50.00, -450.00 ECB 2025-03-10, 600.00 null']);
});

test('a corrected rate revises the difference, and retracting it brings the first back', async () => {
  const us = await firm({ partitions: 2 });
  const first = await us.drop(own('2025-03-03,EUR,1.08', '2025-03-10,EUR,1.10'));
  await us.drop(UNVALUED);
  const posted = async () => {
    const { ledgers, entries } = await us.run(FINAL);
    const lines = entries.flatMap((entry) => entry.lines).filter(({ role }) => role !== 'cash');
    return [
      ledgers[0].differences[0].revision,
      ...lines.map(({ role, debit, credit }) => `${role} ${debit} ${credit}`),
    ];
  };
  expect(await posted()).toEqual([1, 'gains 0.00 8.00']);
  const correction = await us.drop(own('2025-03-10,EUR,1.07'));
  expect(await posted()).toEqual([2, 'gains 8.00 0.00', 'losses 4.00 0.00']);
  await retract(us.pipeline, correction);
  expect(await posted()).toEqual([3, 'gains 0.00 8.00', 'losses 0.00 4.00']);
  await retract(us.pipeline, first);
  expect(await us.run(FINAL)).toMatchObject({ ledgers: [{ blocked: true }], entries: [] });
  await us.drop(own('2025-03-03,EUR,1.08', '2025-03-10,EUR,1.10'));
  expect(await us.run(FINAL)).toMatchObject({ ledgers: [{ blocked: false, net: '8.00' }], entries: [] });
});

const CASH = [
  { date: '2025-03-03', reference: 'R1', amount: '1000.00' },
  { date: '2025-03-10', reference: 'R2', amount: '-400.00' },
];

/** The same cash once in euros and once in dollars. Pershing's own dollar value, at par here, must not count. */
const FEEDS = {
  GACT: CASH.flatMap((cash) => [
    gactMessage({ ...cash, usd: cash.amount }),
    gactMessage({ ...cash, amount: '0', usd: cash.amount, settlementCurrency: null }),
  ]).join(''),
  FT90: ft90File(
    '2025-03-10',
    CASH.flatMap((trade) => [
      { ...trade, rate: '1' },
      { ...trade, sourceIndicator: null, c: null },
    ]),
  ),
};

test.for(Object.keys(FEEDS))(
  "under a base currency other than USD, %s's cash is valued from the table",
  async (feed) => {
    const report = async (baseCurrency, rates) => {
      const us = await firm({ baseCurrency });
      await us.drop(FEEDS[feed]);
      await us.drop(rates);
      return valued(await us.run());
    };
    expect(await report('PLN', NBP)).toEqual([
      'EUR, 40.00, -1720.00 NBP 2025-03-07, 2520.00 NBP 2025-02-28',
      'USD, 40.00, -1640.00 NBP 2025-03-07, 2400.00 NBP 2025-02-28',
    ]);
    expect(await report('EUR', ECB)).toEqual(['USD, -14.81, -355.56 ECB 2025-03-10, 555.56 ECB 2025-03-03']);
  },
);

test('a movement without a rate blocks its ledger until one arrives, and a replay sees the same rates', async () => {
  const me = user();
  await me.ok('rates', me.write('old.csv', own('2025-03-02,EUR,1.08')));
  const blocked = await me.attempt(['run', me.write('cash.csv', UNVALUED), ...POSTING, '--json']);
  expect(blocked.code).toBe(3);
  expect(JSON.parse(blocked.stdout)).toMatchObject({
    entries: [],
    exceptions: [{ code: 'no-rate', blocking: true, message: expect.stringContaining('cash.csv line 3') }],
  });
  expect((await me.attempt(['rates', me.write('no-rates.csv', `${UNVALUED}\n`)])).code).toBe(2);

  await me.ok('rates', me.write('ecb.csv', ECB));
  expect(await me.ok('run', ...POSTING)).toMatch(/ECB 2025-03-10[^]*own 2025-03-02/);
  const report = await me.json('run');
  expect(valued(report)).toEqual(['EUR, 18.00, -450.00 ECB 2025-03-10, 648.00 own 2025-03-02']);

  for (const gone of ['.lotstream/stores', 'old.csv', 'ecb.csv'])
    rmSync(join(me.dir, gone), { recursive: true });
  expect(await me.ok('replay', '--from', 'records')).toContain('Nothing differs');
  expect(await me.json('run', ...POSTING)).toMatchObject({ ledgers: report.ledgers, entries: [] });
});

test('the drop folder takes rates', async () => {
  const me = user();
  me.configure({ baseCurrency: 'PLN', drop: { settleSeconds: 0.05 } });
  mkdirSync(join(me.dir, 'inbox'));
  await me.ok('ingest', me.write('cash.csv', UNVALUED));
  me.start(['serve', 'ingestor', 'lot-engine', '--drop', 'inbox']);
  me.write('inbox/archiwum_tab_a_2025.csv', NBP);
  await eventually(async () => (await me.json('lots')).ledgers).toMatchObject([
    { blocked: false, openLots: [{ baseAmount: '2520.00', rateSource: 'NBP 2025-02-28' }] },
  ]);
});
