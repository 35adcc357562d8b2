import { expect, test } from 'vitest';
import { refusal } from '../../../test/support/tables.js';
import { zipOf } from '../../../test/support/zip.js';

const KEYS = 'account,currency,date,document';
const HEADER = `${KEYS},amount,base_amount,description`;
const GOOD = 'A1,EUR,2025-01-02,D1,10.00,11.00,';
const START = 'A1,EUR,2025-01-03,D2';

test.each([
  [',EUR,2025-01-03,D2,1,1,', ' (account): is empty'],
  [`${'A'.repeat(65)},EUR,2025-01-03,D2,1,1,`, ' (account): has 65 characters, and the limit is 64'],
  ['a1,EUR,2025-01-03,D2,1,1,', ' (account): differs only in letter case from the account on line 2'],
  ['A\x1b1,EUR,2025-01-03,D2,1,1,', ' (account): holds a control character'],
  ['#N/A,EUR,2025-01-03,D2,1,1,', ' (account): holds the spreadsheet error #N/A'],
  ['A1,E1,2025-01-03,D2,1,1,', ' (currency): expected a currency code of three letters, found "E1"'],
  ['A1,EUR,2025-02-30,D2,1,1,', ' (date): "2025-02-30" is not a day of the calendar'],
  ['A1,EUR,2025-01-03,1.23457E+15,1,1,', ' (document): a spreadsheet has cut this number short'],
  [`A1,EUR,2025-01-03,${'D'.repeat(201)},1,1,`, ' (document): has 201 characters'],
  [`${START},1,1,${'x'.repeat(1001)}`, ' (description): has 1001 characters'],
  [`${START},,,`, ' (amount): has no amount'],
  [`${START},1O.00,1,`, ' (amount): expected a number, found "1O.00"'],
  [`${START},0.123456789,1,`, ' (amount): "0.123456789" has more than 8 decimal places'],
  [`${START},${'9'.repeat(19)},1,`, ' (amount): has over 18 whole digits'],
  [`${START},GBP 1,1,`, ' (amount): expected an amount in EUR, found GBP'],
  [`${START},-1,1,`, ' (base_amount): the amount and the base amount have opposite signs'],
  [`${START},1,200.00,1300.00,x`, ': has 8 cells where the header has 7'],
  [`${START},1,200.00,900.00,`, ': has 8 cells where the header has 7'],
  [`${START},1,50,2,`, ': has 8 cells where the header has 7'],
  ['A1,EUR,2025-01-03,10.00,11.00,', ': has 6 cells where the header has 7'],
  [`${START},10.00`, ': has 5 cells where the header has 7'],
  [`${START},1,1,"open`, ': a quote opens here and is not closed'],
  [`${START},1,1,"a"b`, ': a quoted cell goes on after its closing quote'],
  [`${START},1,1,"\n${START},2,2,"`, ': a quote opens here and closes on line 4'],
  [`${START},1,1,${'x'.repeat(70_000)}`, ': is longer than the limit of 65536 characters'],
  // Each of these could be a movement, so none may pass for a total or a remark.
  [',,,,10.00,11.00,', ': has an amount and no date'],
  ['A1,EUR,,,1,1,Total Energies dividend', ': has an amount and no date'],
  ['A1,EUR,,D2,1,1,Total', ' (date): expected a date'],
  ['A1;EUR;2025-01-03;D2;1;1;a fee', ': has 1 cells'],
  ['A1 EUR 2025-01-03 D2 1.00', ': has 1 cells'],
  ['account,currency,date,document,base_amount,amount,description', ' (date): expected a date'],
])('refuses row %#, naming its place', async (row, message) => {
  expect(await refusal(`${HEADER}\n${GOOD}\n${row}\n${GOOD}\n`)).toContain(`f line 3${message}`);
});

test.each([
  ['debit,credit', '1,2', 'has both a debit and a credit'],
  ['debit,credit,base', '1,,-1', 'opposite signs'],
  ['amount,side', '1,X', 'expected D or C'],
  ['amount,side', `-1,D\n${START},1,D`, 'marks a negative amount as a debit'],
  ['amount,rate', '1,0.0', 'a rate cannot be zero'],
  ['amount,rate', '1,-1.5', 'a rate cannot be negative'],
  ['amount,voided', '1,maybe', 'expected yes, no or an empty cell'],
  ['sum', '1', 'line 1: the header has no column for amount (or debit and credit)'],
  ['debit', '1', 'line 1: the header has no column for credit'],
  ['amount,base debit', '1,1', 'no column for base_credit'],
  ['amount,Foreign amount', '1,1', 'columns 5 ("amount") and 6 ("Foreign amount") could both be the amount'],
  ['amount,debit,credit', '1,2,', 'name those to use in tables.columns'],
])('refuses the columns %s with %s', async (titles, cells, message) => {
  expect(await refusal(`${KEYS},${titles}\n${START},${cells}\n`)).toContain(message);
});

test.each([
  [
    'a last row cut short',
    `${HEADER}\n${GOOD}\n${START},10.00,1`,
    'f line 3: has 6 cells where the header has 7, and no line end',
  ],
  ['a header sorted below rows', `${GOOD}\n${HEADER}\n${GOOD}\n`, 'f line 1: looks like data'],
  ['rows without a header', `${GOOD}\n`, 'f: is not a file we know'],
  ['binary', Buffer.alloc(100_000, 'a\0\0\0\x01\x02\x03'), 'f: is not a file we know'],
  ['one endless line', 'x'.repeat(1e6), 'f line 1: is longer than the limit'],
  ['.xls', Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'save it as .xlsx or CSV'],
  ['HTML', '<html><table>', 'is HTML or XML'],
  ['PDF', '%PDF-1.7', 'is a PDF'],
  ['.ods', zipOf({ 'content.xml': '<a/>' }), 'is not an .xlsx workbook'],
])('refuses %s', async (_, content, message) => {
  expect(await refusal(content)).toContain(message);
});

test('refuses a mapping that seems misspelt, rather than lose the column', async () => {
  const message = await refusal(`${KEYS},amount,Bilanzwert\n${START},1,1\n`, {
    columns: { base_amount: 'Bilanzwrt' },
  });
  expect(message).toContain('no column "Bilanzwrt", which tables.columns names as base_amount');
});

test('lists the first twenty faults, in their order', async () => {
  const places = async (rows) =>
    (await refusal(`${HEADER}\n${rows}`)).split('\n').map((line) => line.split(':')[0]);
  const bad = `${START},x,1,\n`;
  expect(await places(`${bad}${GOOD}\n${START},1,1,"a"b\n${bad}`)).toEqual(['f line 2 (amount)', 'f line 4']);
  expect((await places(bad.repeat(30))).slice(19)).toEqual([
    'f line 21 (amount)',
    'These are the first 20 faults, and there are more',
  ]);
  expect(await places('A1,EUR,01/02/2025,D,1,1,\n'.repeat(3))).toEqual(['f line 2 (date)']);
});

test.each(['Jane Example', '123456789012', 'DE00 1234 5678 9012'])(
  'never quotes a cell like %s',
  async (cell) => {
    expect(await refusal(`${HEADER}\nA1,${cell},2025-01-03,D2,1,1,\n`)).toContain('found other text');
  },
);
