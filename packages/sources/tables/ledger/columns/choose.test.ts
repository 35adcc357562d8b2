import { expect, test } from 'vitest';
import { cashOf, ledgerFile, refusalOf, withProfile } from '../../../../../test/support/ledger-files.js';
import { dateCell, workbookParts } from '../../../../../test/support/tables.js';
import { zipOf } from '../../../../../test/support/zip.js';

const table = (titles, first, second) =>
  `Account,Date,Currency,${titles}\nA,2025-01-02,EUR,${first}\nA,2025-01-20,EUR,${second}`;

test.each([
  ['Amount,Amount Currency', '1100,1000', '-520,-400'],
  ['Debit,Credit,Amount in currency of the entry', '1100,,1000', ',520,-400'],
  ['Amount,Amount 2', '1000,1100', '-400,-520'],
  ['Amount,Net amount', '1000,990', '-400,-404'],
  ['Amount,Base amount,Amount in transaction currency', '1100,1100,1000', '-520,-520,-400'],
  ['Debit,Credit,Amount (Foreign Currency),Balance', '1100,,1000,1100', ',520,-400,580'],
  ['Amount,Rate,Amount 2,Balance', '1100,1.1,1000,1100', '-520,1.3,-400,580'],
])('a second amount is refused: %s', async (...cells) => {
  expect(await refusalOf(table(...cells))).toContain(
    'look like the same money in two currencies, or before and after charges',
  );
});

test.each([
  ['Amount,Invoice amount', '1000,1000', '-400,400'],
  ['Amount,VAT amount', '1000,190', '-400,-76'],
  ['Amount,Discount amount', '1000,', '-400,5'],
  ['Amount,Original amount,Original currency', '1000,840,GBP', '-400,-336,GBP'],
  ['Amount,Amount 2,Balance', '1000,1100,1000', '-400,-520,600'],
  ['Amount,Amount in local currency,Local currency', '1000,4300,PLN', '-400,-1700,PLN'],
  ['Amount,Amount in local currency', '1000,1000', '-400,-400'],
])('a second amount that cannot be the amount or the base amount is passed over: %s', async (...cells) => {
  expect(await cashOf(table(...cells))).toBe('1000.00, -400.00');
});

test.each([
  ['Amount,Gegenwert', '1000,1100', '-400,-520'],
  ['Amount,Reporting amount,Reporting currency', '1000,1100,USD', '-400,-520,USD'],
])('a base amount is found, and the notice says so: %s', async (...cells) => {
  const { cash, notices } = await ledgerFile(table(...cells));
  expect(cash).toBe('1000.00/1100.00, -400.00/-520.00');
  expect(notices).toMatch(/^f has columns that were guessed: ".*" as base_amount\.$/);
});

test('a source may ignore a second amount', async () => {
  const file = table('Amount,Amount 2', '1000,1100', '-400,-520');
  expect(await ledgerFile(file, withProfile({ ignore: ['amount 2'] }))).toMatchObject({
    cash: '1000.00, -400.00',
    notices: '',
  });
});

test('a base amount in another currency than ours is refused', async () => {
  expect(await refusalOf(table('Amount,Base amount,Base currency', '1,1.1,USD', '1,0.8,GBP'))).toContain(
    'line 3 (Base currency): the row is valued in "GBP"',
  );
});

test.each([
  ['EUR,USD', '1.1'],
  ['EUR,GBP', null],
  ['USD,EUR', null],
])('a rate from and to %s is %s', async (pair, rate) => {
  const { rows } = await ledgerFile(table('Amount,From,To,Exchange rate', `1,${pair},1.1`, '1,,,'));
  expect(rows[0].rate).toBe(rate);
});

test("a card statement's currency and rate belong to its foreign amounts", async () => {
  const file = `Date (UTC),Amount,Foreign amount,Foreign currency,Exchange rate
    2025-01-02,1000,,,
    2025-01-03,-10,,,
    2025-01-20,-400,-336,GBP,0.84`;
  const { ledgers, rows } = await ledgerFile(file, { asAccount: 'A', asCurrency: 'EUR' });
  expect([ledgers, rows[2].rate]).toEqual([['A EUR'], null]);
});

test.each([
  ['Pending', 'false', 'true'],
  ['Posted', 'Yes', 'No'],
])('a column %s of yes and no is not passed over', async (title, counts, other) => {
  const file = table(`Amount,${title}`, `1,${counts}`, `2,${other}`);
  expect(await refusalOf(file)).toContain(`"${title}" may mark rows that moved no cash`);
  expect(await cashOf(file, withProfile({ columns: { status: title }, statuses: [counts] }))).toBe('1.00');
});

test('a source turns a rate round, without rounding it first', async () => {
  expect(
    await cashOf(
      table('Amount,Rate', '1000000,160', '-1000000,156.25'),
      withProfile({ rate: 'units-per-base' }),
    ),
  ).toBe('1000000.00/6250.00, -1000000.00/-6400.00');
});

test('another date is named, and other columns are not', async () => {
  const { notices, explanation } = await ledgerFile(
    table('Amount,Value date,Clerk', '1,2025-01-03,X', '1,2025-01-20,Y'),
  );
  expect(notices).toBe('f has columns that were passed over: "Value date" (another date).');
  expect(explanation.columns.at(-1)).toEqual({
    position: 6,
    title: 'Clerk',
    as: null,
    why: 'we have no use for it',
  });
});

test('a header of standard titles keeps its identities, whatever else it has', async () => {
  const { rows } = await ledgerFile(
    'Account,Currency,Value date,Buchungstag,Amount,Transaction no,Omschrijving\nA,EUR,2025-01-03,2025-01-02,1,T1,Rent',
  );
  expect(rows[0]).toMatchObject({ date: '2025-01-03', document: null, description: null });
});

test('--as-account serves only a file that names no account', async () => {
  const { ledgers, notices } = await ledgerFile(table('Amount', '1', '2'), {
    asAccount: 'MAIN',
    asCurrency: 'GBP',
  });
  expect(ledgers).toEqual(['A EUR']);
  expect(notices).toContain('--as-account does not apply');
  expect(await refusalOf('Date,Amount\n2025-01-02,1')).toContain(
    'or else give --as-account and --as-currency',
  );
});

test('dates that a spreadsheet has half converted are refused', async () => {
  const sheet = (...dates) =>
    zipOf(
      workbookParts({
        S: [['account', 'currency', 'date', 'amount'], ...dates.map((date) => ['A', 'EUR', date, 1])],
      }),
    );
  const [february1, january20] = [dateCell(45689), dateCell(45677)];
  expect(await refusalOf(sheet(february1, '14/01/2025'))).toContain(
    'line 2 (date): 2025-02-01 may have its day and month swapped',
  );
  expect(await cashOf(sheet(february1, january20, '14/01/2025'))).toBe('1.00, 1.00, 1.00');

  const text = (...dates) =>
    `account,currency,amount,date\n${dates.map((date) => `A,EUR,1,${date}`).join('\n')}`;
  expect(await refusalOf(text('2025-02-01', '14/01/2025', '2025-03-02'))).toContain('day and month swapped');
  expect(await cashOf(text('2025-01-02', '14/01/2025'))).toBe('1.00, 1.00');
});

test("a workbook's dates keep their times", async () => {
  const rows = [
    ['account', 'currency', 'date', 'amount'],
    ['A', 'EUR', dateCell(45677.75), 2],
    ['A', 'EUR', dateCell(45677.375), 1],
  ];
  expect(await cashOf(zipOf(workbookParts({ S: rows })))).toBe('1.00, 2.00');
});
