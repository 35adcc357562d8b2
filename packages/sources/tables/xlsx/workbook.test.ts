import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fixture } from '../../../../test/support/scratch.js';
import { dateCell, movements, readAll, refusal, workbookParts } from '../../../../test/support/tables.js';
import { zipOf } from '../../../../test/support/zip.js';

const HEADER = ['account', 'currency', 'date', 'document', 'amount', 'base_amount'];
const ROW = ['A', 'EUR', dateCell(45659), 'D', 1, 2];
const book = (sheets, options = {}) => zipOf(workbookParts(sheets, options));
const withCell = (column, cell) => book({ S: [HEADER, ROW.with(HEADER.indexOf(column), cell)] });

test('a workbook written by XlsxWriter reads as the same rows in CSV do', async () => {
  const workbook = readFileSync(fixture('ledgers', 'five-rows.xlsx'));
  expect(await movements(workbook)).toEqual(
    await movements(readFileSync(fixture('scenarios', 'five-rows.csv'))),
  );
  expect((await readAll(workbook)).rows.map(({ line }) => line)).toEqual([4, 5, 6, 7, 8]);
});

test.each([
  ['date', 45659, 'A EUR 2025-01-02 D 1.00 2.00'],
  ['date', dateCell(45659.99), 'A EUR 2025-01-02 D 1.00 2.00'],
  ['date', dateCell(45659.999999999), 'A EUR 2025-01-03 D 1.00 2.00'],
  ['date', 20250102, 'A EUR 2025-01-02 D 1.00 2.00'],
  ['date', { xml: 't="d"><v>2025-01-02T00:00:00Z</v>' }, 'A EUR 2025-01-02 D 1.00 2.00'],
  ['amount', 0.1 + 0.2, 'A EUR 2025-01-02 D 0.30 2.00'],
  ['amount', 1000000.1 - 1000000, 'A EUR 2025-01-02 D 0.10 2.00'],
  ['amount', 1e-7, 'A EUR 2025-01-02 D 0.0000001 2.00'],
  ['amount', 1.234, 'A EUR 2025-01-02 D 1.234 2.00'],
  ['amount', '1.234,50', 'A EUR 2025-01-02 D 1234.50 2.00'],
  ['amount', { xml: 's="3"><f>1+2</f><v>3</v>' }, 'A EUR 2025-01-02 D 3.00 2.00'],
  ['base_amount', { xml: '><v>1.0049999999999999</v>' }, 'A EUR 2025-01-02 D 1.00 1.005'],
  ['base_amount', { xml: 't="str"><f>""</f><v></v>' }, 'A EUR 2025-01-02 D 1.00 -'],
  ['document', null, 'A EUR 2025-01-02 - 1.00 2.00'],
  ['document', '=1', 'A EUR 2025-01-02 =1 1.00 2.00'],
  ['document', { xml: 's="2"><v>42</v>' }, 'A EUR 2025-01-02 000042 1.00 2.00'],
  [
    'document',
    { xml: 't="inlineStr"><is><r><t>a&amp;</t></r> <r><t>_x0062_</t></r><rPh><t>c</t></rPh></is>' },
    'A EUR 2025-01-02 a&b 1.00 2.00',
  ],
])('reads the %s %j', async (column, cell, movement) => {
  expect(await movements(withCell(column, cell))).toEqual([movement]);
});

test.each([
  ['amount', 1 / 3, 'more than 8 decimal places'],
  ['amount', '1.234', 'tables.decimalMark'],
  ['amount', dateCell(45659), 'expected a number'],
  ['amount', 1e16, 'may have lost digits'],
  ['document', 1234567890123456, 'cut this number short'],
  ['date', 2025, 'expected a date'],
  ['base_amount', { xml: 't="e"><v>#REF!</v>' }, 'the spreadsheet error #REF!'],
  ['base_amount', { xml: '><f>E2*2</f><v/>' }, 'a formula without its result'],
])('refuses the %s %j', async (column, cell, message) => {
  expect(await refusal(withCell(column, cell))).toMatch(
    new RegExp(`^f line 2 \\(${column}\\): .*${message}`),
  );
});

test('counts days from 1904 where the workbook says so', async () => {
  const workbook = book(
    { S: [HEADER, ROW.with(2, dateCell(44197)), ROW.with(2, 44197)] },
    { date1904: true },
  );
  expect((await readAll(workbook)).rows.map(({ date }) => date)).toEqual(['2025-01-02', '2025-01-02']);
});

test('of several sheets that could be meant, the setting picks one', async () => {
  const workbook = book({ Jan: [HEADER, ROW], Feb: [HEADER, ROW.with(4, 'x')] });
  expect(await refusal(workbook)).toContain('name one in tables.sheet: "Jan", "Feb"');
  expect(await movements(workbook, { sheet: 'jan' })).toEqual(['A EUR 2025-01-02 D 1.00 2.00']);
  expect(await refusal(workbook, { sheet: 'Feb' })).toContain('f[Feb] line 2 (amount)');
  expect(await refusal(workbook, { sheet: 'Mar' })).toContain('has no sheet "Mar"');
});

test('a sheet with one title wrong is not passed over', async () => {
  const workbook = book({ Jan: [HEADER, ROW], Feb: [HEADER.with(2, 'dtae'), ROW] });
  expect(await refusal(workbook)).toContain('name one in tables.sheet');
});

test('refuses a workbook that is damaged or unpacks to too much', async () => {
  const parts = workbookParts({ S: [HEADER, ROW] });
  const { 'xl/worksheets/0.xml': sheet, ...rest } = parts;
  expect(await refusal(zipOf(rest))).toContain('xl/worksheets/0.xml is missing');
  expect(await refusal(zipOf({ ...rest, 'xl/worksheets/0.xml': sheet.slice(0, -30) }))).toContain(
    'not well-formed',
  );
  expect(await refusal(zipOf(parts, { declaredSize: 2 ** 30 }))).toContain('more than the limit of 2 GiB');
});
