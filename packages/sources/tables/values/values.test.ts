import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readAll, refusal } from '../../../../test/support/tables.js';
import { formatAmount, parseAmount } from '../../../domain/money/index.js';
import { quickAmount } from './numbers.js';

const HEADER = 'account;currency;date;amount';
const withAmounts = (...cells) => [HEADER, ...cells.map((cell) => `A;EUR;2025-01-02;${cell}`)].join('\n');
const withDates = (...cells) => [HEADER, ...cells.map((cell) => `A;EUR;${cell};1`)].join('\n');
const amounts = async (...args) => (await readAll(...args)).rows.map((row) => formatAmount(row.amount, 0));
const dates = async (...args) => (await readAll(...args)).rows.map((row) => row.date);

describe('numbers', () => {
  test.each([
    [
      '1234567.5',
      [
        '1,234,567.50',
        '1.234.567,5',
        '1 234 567,50',
        '1\u202F234\u00A0567.5',
        "1'234'567.5",
        '12,34,567.50',
        '1.23456750E+06',
      ],
    ],
    [
      '-1200.5',
      [
        '(1,200.50)',
        '1200,50-',
        '\u22121200.5',
        '- 1 200,5',
        '1200.50 CR',
        '-€1,200.50',
        '€ (1,200.50)',
        '-1.200,50 EUR',
      ],
    ],
    ['12', ['+12', '12.', '012', '12 DR', '$12', '１２', '12.000000000']],
    ['0.125', ['.125', '0,125', '1.25e-1']],
    ['1234.567', ['1234,567', '1 234.567', '1.234567E+03']],
    ['1234000', ['1.234.000', '1,234,000']],
  ])('%s in each spelling', async (value, cells) => {
    for (const cell of cells) expect([cell, await amounts(withAmounts(cell))]).toEqual([cell, [value]]);
  });

  test.each([
    '1,23,4',
    '1.2.3',
    '12 34',
    '1,234.567,8',
    '--1',
    '(-1)',
    '-1-',
    '(1',
    '.',
    '1.2E+11',
    '5%',
    'NaN',
    'EUR',
    '0x10',
  ])('%s is no number', async (cell) =>
    expect(await refusal(withAmounts(cell))).toContain('expected a number'),
  );

  test('1.234 is settled by any other number, however far on, and else by the setting', async () => {
    const far = withAmounts('1.234', ...Array(9000).fill('5'), '0,5');
    expect((await amounts(far, { decimalMark: '.' }))[0]).toBe('1234');
    expect(await amounts(withAmounts('1.234', '0.5'))).toEqual(['1.234', '0.5']);
    expect(await amounts(withAmounts('1.234', '2,000'), { decimalMark: ',' })).toEqual(['1234', '2']);
    expect(await refusal(withAmounts('5', '1,234'))).toBe(
      'f line 3 (amount): "1,234" could be 1234 or 1.234, and no other number tells which; ' +
        'set tables.decimalMark (--decimal-mark) to "." or ","',
    );
  });

  test('a file keeps to one mark', async () => {
    expect(await refusal(withAmounts('1.50', '1,50'))).toContain(
      'line 3 (amount): "1,50" and "1.50" (amount) differ',
    );
  });

  test('the quick way agrees with the general one', () => {
    const cells = fc.oneof(fc.stringMatching(/^-?\d{1,9}\.\d{1,9}$/), fc.stringMatching(/^[-\d.]{0,17}$/));
    const agrees = (cell) => {
      const quick = quickAmount(cell, '.');
      return quick === null || quick === parseAmount(cell);
    };
    fc.assert(fc.property(cells, agrees), { seed: 1, numRuns: 5000 });
    expect(quickAmount('-1200.50', '.')).toBe(-1200_5000_0000n);
  });
});

describe('dates', () => {
  test.each([
    ...[
      '2025/3/14',
      '2025.03.14',
      '20250314',
      '14/03/2025',
      '3/14/25',
      '14.3.2025',
      '03-14-2025',
      '14-Mar-25',
    ],
    ...[
      '14MAR2025',
      '14 March 2025',
      'Mar 14, 2025',
      'Friday, March 14th, 2025',
      '14. März 2025',
      '14 marca 2025',
    ],
    ...['2025-03-14T23:30:00-05:00', '2025-03-14 00:00:00.000', '3/14/2025 9:05 PM', '2025-03-14T00:00Z'],
  ])('%s', async (cell) => expect(await dates(withDates(cell))).toEqual(['2025-03-14']));

  test.each([
    ['31/04/2025', 'not a day of the calendar'],
    ['13/13/2025', 'not a day of the calendar'],
    ['3025-01-01', 'not in the years'],
    ['25-03-14', 'write the year in full'],
    ['45730', 'format the column as dates'],
    ['14 Foo 2025', 'expected a date'],
  ])('%s is refused', async (cell, message) => expect(await refusal(withDates(cell))).toContain(message));

  test('01/02 is settled by any other date, and else by the setting', async () => {
    const [open, dayFirst] = [withDates('01/02/2025', '03/03/2025'), withDates('01/02/2025', '13/02/2025')];
    expect(await dates(dayFirst, { dateOrder: 'month-first' })).toEqual(['2025-02-01', '2025-02-13']);
    expect(await dates(open, { dateOrder: 'month-first' })).toEqual(['2025-01-02', '2025-03-03']);
    expect(await refusal(open)).toContain('could be 2025-02-01 or 2025-01-02');
    expect(await refusal(`Printed;;01/31/2025\n${open}`)).toContain('tables.dateOrder (--date-order)');
  });

  test('a file keeps to one order', async () => {
    expect(await refusal(withDates('13/01/2025', '01/13/2025'))).toContain(
      'differ in their order of day and month',
    );
  });
});
