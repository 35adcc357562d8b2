import { expect, test } from 'vitest';
import { linesIn, movementsIn, readText, refusalOf } from '../../../../test/support/statements.js';

/** The trailers' totals are blank unless given. */
const file = (records, { group = '1,250110,2400,EUR,2', total = '' } = {}) =>
  [
    '01,BANK,FIRM,250111,0600,1,,,2/',
    `02,FIRM,BANK,${group}/`,
    ...records,
    `49,${total},9/`,
    '98,,1,9/',
    '99,,1,9/',
  ].join('\n');
const HEADER = '03,4711,,010,10000,,,015,11250,,/';
const PLAIN = [HEADER, '16,195,1250,Z,R1,,/'];
const PLAIN_LINES = ['2025-01-10 100.00 opening', '2025-01-10 12.50 R1', '2025-01-10 112.50 closing'];

test.for([
  ['funds type S', file([HEADER, '16,195,1250,S,250,500,500,R1,,/'])],
  ['funds type V', file([HEADER, '16,195,1250,V,250114,0900,R1,,/'])],
  ['funds type D', file([HEADER, '16,195,1250,D,2,0,250,1,1000,R1,,/'])],
  [
    'records split between any fields',
    file(['03,4711,,010/', '88,+10000,,,015,11250/', '88,,/', '16,195/', '88,1250,V,250114/', '88:,R1/']),
  ],
  ["a bank's own credit code", file([HEADER, '16,925,1250,,R1/'])],
  ['a message', file([...PLAIN, '16,890,,,,,closed on Monday'])],
  ['no line ends', file(PLAIN).replaceAll('\n', '')],
  ['two records on a line', file([PLAIN.join('  ')])],
  ['a line for the transfer', `$$ADD ID=FIRM\n${file(PLAIN)}`],
  [
    'a test group',
    file(PLAIN).replace('02,', `02,FIRM,BANK,4,250109,,EUR/\n${PLAIN.join('\n')}\n49,,3/\n98,,1,5/\n02,`),
  ],
  ['only a closing balance, and totals', file(['03,4711,,015,11250,,,100,1250,1,,400,0,0,/', PLAIN[1]])],
])('it reads a file with %s', async ([, text]) => {
  expect(await linesIn(text)).toEqual(PLAIN_LINES);
});

test('text keeps its slashes and commas, over several lines', async () => {
  const [, entry] = await movementsIn(
    file([HEADER, '16,195,1250,Z,R/1,,paid 01/16, in full', '88,A/B, C/', 'and more']),
  );
  expect(entry).toMatchObject({ document: 'R/1', description: 'paid 01/16, in full A/B, C and more' });
});

test("amounts are in the currency's minor units, and the currency is the account's, the group's or USD", async () => {
  expect((await linesIn(file([HEADER.replace('4711,', '4711,JPY'), PLAIN[1]])))[1]).toBe(
    '2025-01-10 1250.00 R1',
  );
  expect((await linesIn(file([HEADER.replace('4711,', '4711,KWD'), PLAIN[1]])))[1]).toBe(
    '2025-01-10 1.25 R1',
  );
  expect((await readText(file(PLAIN, { group: '1,250110,,,' }))).statements[0].currency).toBe('USD');
});

test('a wrong control total refuses an account, unless its balances prove it', async () => {
  expect((await readText(file(PLAIN, { total: '22500' }))).notices).toEqual([]);
  expect((await readText(file(PLAIN, { total: '1' }))).notices).toEqual([
    expect.stringContaining('control total'),
  ]);
  expect(await refusalOf(file(['03,4711/', PLAIN[1]], { total: '2250' }))).toContain(
    'line 3: the trailer (49) of this account has the control total 22.50, but its amounts add up to 12.50',
  );
});

test('a correction is taken only in place of what is known', async () => {
  const correction = file(PLAIN, { group: '3,250110,,EUR,' });
  expect(await refusalOf(correction)).toContain('ingest it with --replaces');
  expect(await linesIn(correction, { replaces: true })).toEqual(PLAIN_LINES);
});

test.for([
  [
    file(PLAIN, { group: '2,250110,,EUR,' }),
    'line 2: this group deletes what the bank reported for 2025-01-10',
  ],
  [file(PLAIN, { group: '4,250110,,EUR,' }), 'holds no account but in test groups'],
  [file(['03,4711/', PLAIN[1]], { group: '1,250110,1100,EUR,3' }), 'this is an intraday report'],
  [file(PLAIN, { group: '1,250110,,QQQ,' }), 'add it to "places"'],
  [file(PLAIN).replace(/\n99.*/, ''), 'line 6: the file ends without its trailer (99)'],
  [file(PLAIN).replace(/\n49.*/, ''), 'line 5: expected a record 16 or 49, found "98,"'],
  [
    file(PLAIN, { total: '22500' }).replace('98,,1', '98,30000,2'),
    'counts 2 accounts where there are 1, and has the control total',
  ],
  [file([HEADER, '16,721,1250,Z/']), 'line 4 (type code): expected a credit'],
  [file([HEADER, '16,195,-1250,Z/']), 'line 4 (amount): expected no sign'],
  [file([HEADER, '16,195,12,50,Z/']), 'line 4 (funds type)'],
])('refusal %#', async ([text, cause]) => {
  expect(await refusalOf(text)).toContain(cause);
});
