import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fixture } from '../../../../test/support/scratch.js';
import { readAll, refusal } from '../../../../test/support/tables.js';

const file = (name) => readFileSync(fixture('rates', name));

async function summary(content, settings = {}) {
  const { table, rows } = await readAll(content, settings);
  const quote = ({ currency, rate, units }) => `${units}${currency}=${rate}`;
  const days = rows.map(({ line, date, quotes }) => [line, date, ...quotes.map(quote)].join(' '));
  return [table.table, rows[0].tableCurrency, rows[0].inverse, ...days];
}

test("the ECB's history", async () => {
  expect(await summary(file('ecb-history.csv'))).toEqual([
    ...['ECB', 'EUR', true],
    '2 2025-01-15 1USD=1.11 1JPY=150.25 1CZK=24.125 1GBP=0.81234 1IDR=17001.5',
    '3 2025-01-14 1USD=1.1205 1JPY=151 1CZK=24.25 1GBP=0.8125 1IDR=17020.75',
    '4 2025-01-02 1USD=1.1 1JPY=149.5 1CZK=24.002 1GBP=0.8 1IDR=16990',
  ]);
});

test("the ECB's daily file keeps its trailing zeros", async () => {
  expect(await summary(file('ecb-daily.csv'))).toEqual([
    ...['ECB', 'EUR', true],
    '2 2025-01-16 1USD=1.1250 1JPY=152.50 1CZK=24.300 1GBP=0.81000',
  ]);
});

test("NBP's archive, without its legends and with its units", async () => {
  expect(await summary(file('nbp-table-a.csv'))).toEqual([
    ...['NBP', 'PLN', false],
    '3 2025-01-02 1USD=4.0000 1EUR=4.4000 100HUF=1.1111 1RUB=0.0400 10000IDR=2.6000',
    '4 2025-01-14 1USD=3.9500 1EUR=4.4250 100HUF=1.1200 10000IDR=2.6125',
  ]);
});

test('a plain file', async () => {
  expect(await summary(file('own.csv'))).toEqual([
    ...['own', null, false],
    ...['2 2025-01-02 1EUR=1.100', '3 2025-01-02 1JPY=0.00735', '4 2025-01-15 1EUR=1.11'],
  ]);
});

test.each([
  ['Datum;Währung;Kurs;Units\n14.01.2025;jpy;0,735;100\n', '2 2025-01-14 100JPY=0.735'],
  ['date,currency,rate\n2025-01-14,EUR,1.085\n', '2 2025-01-14 1EUR=1.085'],
  ['Date;USD;\n2025-01-14;1.085;\n', '2 2025-01-14 1USD=1.085'],
  ['date,currency,rate\n2025-01-14,EUR,1.1\n2025-01-14,EUR,1.10\n', '3 2025-01-14 1EUR=1.10'],
])('reads %j, though the firm writes decimal commas', async (content, day) => {
  expect((await summary(content, { decimalMark: ',' })).at(-1)).toBe(day);
});

test.each([
  [
    'date,currency,rate\n2025-01-02,EUR,1.1\n2025-01-02,eur,1.2\n',
    'line 3: EUR on 2025-01-02 is 1.2 here and 1.1 on line 2',
  ],
  ['date;currency;rate\n2025-01-02;EUR;1.085\n', 'tables.decimalMark'],
  ['date,currency,rate\n2025-01-02,EUR,0\n', 'line 2 (rate): a rate cannot be zero'],
  ['date,currency,rate\n2025-01-02,EUR,\n', 'line 2 (rate): is empty'],
  ['date,currency,rate,note\n2025-01-02,EUR,1,08,\n', 'line 2: has 5 cells'],
  ['date,currency,rate,units\n2025-01-02,EUR,1,3\n', 'line 2 (units)'],
  ['date,currency,rate,against\n2025-01-02,EUR,1.1,GBP\n', 'A rate file has the columns'],
  ['account,date,currency,rate\nA,2025-01-02,EUR,1.1\n', 'no column for amount'],
  ['Date,USD,GBP\n2025-01-02,4.1,5.1\n', 'is no rate per euro'],
  ['Date,USD,JPY,GBP,\n2025-01-02,1.1,15', 'the file may be cut short'],
  ['data;1USD;1EUR\n20250102;4,0;4,4\ndata;1EUR;1USD\n20250103;4,4;4,0\n', 'line 3 (data)'],
])('refuses %j', async (content, message) => expect(await refusal(content)).toContain(message));
