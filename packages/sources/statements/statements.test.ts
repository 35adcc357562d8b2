import { describe, expect, test } from 'vitest';
import {
  WRITERS,
  linesIn,
  movementsIn,
  mt940,
  readText,
  refusalOf,
} from '../../../test/support/statements.js';
import { statementFormOf } from './recognise.js';

const day = (date, opening, closing, ...entries) => ({
  opening: [date, opening],
  closing: [date, closing],
  entries: entries.map((entry) => [date, ...[entry].flat()]),
});
const TENTH = day('2025-01-10', '100.00', '135.50', ['40.50', 'R1'], '-5.00');
const ELEVENTH = day('2025-01-11', '135.50', '-14.50', ['-150.00', 'R2']);
const BOTH = [
  '2025-01-10 100.00 opening',
  '2025-01-10 40.50 R1',
  '2025-01-10 -5.00',
  '2025-01-11 -150.00 R2',
  '2025-01-11 -14.50 closing',
];

describe.for(Object.entries(WRITERS))('%s', ([form, write]) => {
  test("a bank's credit is cash in, and a chain of statements has one opening and one closing balance", async () => {
    expect((await readText(write(TENTH))).form).toBe(form);
    expect(await linesIn(write(TENTH, ELEVENTH))).toEqual(BOTH);
  });

  test('statements may come newest first, or twice', async () => {
    expect(await linesIn(write(ELEVENTH, TENTH))).toEqual(BOTH);
    const twice = write(TENTH, ELEVENTH, TENTH, ELEVENTH);
    expect(await linesIn(twice)).toEqual(BOTH);
    expect((await readText(twice)).notices).toEqual([
      expect.stringContaining('counts once. The file has 2 more like it'),
    ]);
  });

  test('equal entries without a reference all count, also over two pages of one day', async () => {
    const pages = [
      day('2025-01-10', '15.00', '5.00', '-5.00', '-5.00'),
      day('2025-01-10', '5.00', '0.00', '-5.00'),
    ];
    expect((await linesIn(write(...pages))).filter((line) => line.endsWith('-5.00'))).toHaveLength(3);
  });

  test('a gap between two statements keeps both its balances, for the ledger to be held against', async () => {
    expect(await linesIn(write(TENTH, day('2025-01-13', '7.00', '7.00')))).toEqual([
      ...BOTH.slice(0, 3),
      '2025-01-10 135.50 closing',
      '2025-01-13 7.00 opening',
      '2025-01-13 7.00 closing',
    ]);
  });

  test('a statement that does not add up is refused with its gap', async () => {
    expect(await refusalOf(write({ ...TENTH, closing: ['2025-01-10', '135.49'] }))).toMatch(
      /^bank line \d+: .* opens with 100.00 and its booked entries come to 35.50, but it closes with 135.49, a gap of -0.01 EUR$/,
    );
  });

  test('a refusal lists twenty faults', async () => {
    const lines = (await refusalOf(write(...Array(23).fill(day('2025-01-10', '1.00', '2.00'))))).split('\n');
    expect(lines.slice(19)).toEqual([
      expect.stringContaining('a gap of 1.00 EUR'),
      'There are 3 more faults',
    ]);
  });

  test.for([
    ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
    ['CR', (text) => text.replaceAll('\n', '\r')],
    ['a byte-order mark and blank lines', (text) => `\uFEFF\n\n${text.replaceAll('\n', '  \n\n')}`],
    ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ])('it reads the same with %s', async ([, save]) => {
    expect(await linesIn(save(write(TENTH, ELEVENTH)))).toEqual(BOTH);
  });

  test('an account in the base currency gives no movements', async () => {
    expect(await linesIn(write({ ...TENTH, currency: 'USD' }))).toEqual([]);
  });

  test('a file over the limit is refused', async () => {
    expect(await refusalOf(write(TENTH), { maxBytes: 100 })).toContain('larger than 100 bytes');
  });
});

test('an entry has one identity in all three forms', async () => {
  const identities = await Promise.all(
    Object.values(WRITERS).map(async (write) =>
      (await movementsIn(write(TENTH))).map(({ identity }) => identity),
    ),
  );
  expect(identities).toEqual(Array(3).fill(identities[0]));
  expect(new Set(identities[0]).size).toBe(4);
});

test('of two statements that overlap, the later adds only what is new', async () => {
  const entries = [...TENTH.entries, ...ELEVENTH.entries];
  const later = { opening: ['2025-01-10', '140.50'], closing: ELEVENTH.closing, entries: entries.slice(1) };
  expect(await linesIn(mt940(TENTH, later))).toEqual(BOTH);
});

test('entries listed newest first are booked oldest first', async () => {
  const entries = [...TENTH.entries, ...ELEVENTH.entries].reverse();
  expect(await linesIn(mt940({ opening: TENTH.opening, closing: ELEVENTH.closing, entries }))).toEqual(BOTH);
});

test.for([
  'account,currency,date,amount\n01,EUR,250110,5\n02,EUR,250111,5\n',
  'date,text,amount\n2025-01-10,"see :20: and :61:",5\n',
  '<?xml version="1.0"?><gesmes:Envelope><Cube/></gesmes:Envelope>',
])('%j is not taken for a statement', (text) => {
  expect(statementFormOf(Buffer.from(text))).toBeUndefined();
});
