import { expect, test } from 'vitest';
import { rederive } from '../../services/ingestor/rederive.js';
import { user } from '../support/cli.js';
import { firm } from '../support/embedded.js';

const RATES = 'date,currency,rate\n2025-01-02,EUR,1.10\n2025-01-20,EUR,1.30\n';
const figures = ({ ledgers }) => ledgers.map(({ account, balance, net }) => `${account} ${balance} ${net}`);

test('a G/L export and two banks share a config, and flags serve a file without a source', async () => {
  const me = user();
  me.configure({
    sources: {
      savings: {
        columns: { date: 'Tag', debit: 'Soll', credit: 'Haben' },
        account: 'B1',
        currency: 'EUR',
        signs: 'bank',
      },
      treasury: { files: 'treasury-*', columns: { date: 1, amount: 2 }, account: 'B2', currency: 'EUR' },
    },
  });
  const files = [
    me.write('rates.csv', RATES),
    me.write('a.csv', 'Tag;Soll;Haben\n02.01.2025;;1000,00\n20.01.2025;400,00;\n'),
    me.write('treasury-01.csv', '2025-01-02,1000\n2025-01-20,-300\n'),
    me.write(
      'gl.csv',
      'account,currency,date,document,debit,credit\nGL,EUR,2025-01-02,1,1000,\nGL,EUR,2025-01-20,2,,200\n',
    ),
  ];
  await me.ok('ingest', ...files);
  const other = me.write('b.csv', 'Date,Debit,Credit\n2025-01-02,,1000\n2025-01-20,100,\n');
  const report = await me.json(
    'run',
    other,
    '--signs',
    'bank',
    '--as-account',
    'MAIN',
    '--as-currency',
    'eur',
  );
  expect(figures(report)).toEqual([
    'B1 600.00 80.00',
    'B2 700.00 60.00',
    'GL 800.00 40.00',
    'MAIN 900.00 20.00',
  ]);

  const { code, stderr } = await me.attempt(['inspect', other, '--source', 'saving']);
  expect([code, stderr]).toEqual([
    2,
    expect.stringContaining('no source "saving", only "savings", "treasury"'),
  ]);
});

test('what a statement proved reaches the books, and holds when its rows are derived again without its flags', async () => {
  const books = await firm({ settings: { tables: { asAccount: 'MAIN' } } });
  await books.drop(RATES);
  await books.drop(`Opening balance:,500.00
Closing balance:,1100.00
Date,Currency,Debit,Credit,Fee,State,Balance
2025-01-20,EUR,30.00,,,Declined,1100.00
2025-01-20,EUR,,1000.00,,Completed,1100.00
2025-01-20,EUR,390.00,,10.00,Completed,100.00
2025-01-02,EUR,0.00,,,Completed,500.00
`);
  const report = await books.run();
  expect([figures(report), report.exceptions]).toEqual([['MAIN 1100.00 80.00'], []]);
  await rederive(books.pipeline, {});
  expect((await books.run()).ledgers).toEqual(report.ledgers);
});

test('a balance carried forward restates the ledger, and one that differs from it is a question', async () => {
  const header = 'account,currency,date,description,amount,base_amount\n';
  const december = `${header}A,EUR,2024-12-02,Receipt,1000,1100\n`;
  const january = (opening) =>
    `${header}A,EUR,2025-01-01,Opening balance,${opening},1100\nA,EUR,2025-01-20,Payment,-400,-520\n`;
  const reportWith = async (opening) => {
    const books = await firm();
    for (const file of [december, january(opening)]) await books.drop(file);
    return books.run();
  };
  const right = await reportWith(1000);
  expect([figures(right), right.exceptions]).toEqual([['A 600.00 80.00'], []]);
  expect((await reportWith(990)).exceptions).toHaveLength(1);
});

test("H.10's two directions meet in one day, though they come in two files", async () => {
  const books = await firm();
  await books.drop('observation_date,DEXUSEU\n2025-01-02,1.1000\n');
  await books.drop('observation_date,DEXJPUS\n2025-01-02,160.00\n');
  await books.drop(
    'account,currency,date,document,amount\nA,EUR,2025-01-02,1,1000\nA,JPY,2025-01-02,2,16000\n',
  );
  expect((await books.run()).ledgers.map(({ baseBalance }) => baseBalance)).toEqual(['1100.00', '100.00']);
});
