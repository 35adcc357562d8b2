import { expect, test } from 'vitest';
import { linesIn, movementsIn, mt940, readText, refusalOf } from '../../../../test/support/statements.js';

const withEntry = (entry, closing) =>
  mt940({ opening: ['2024-12-01', '0.00'], closing: ['2025-03-31', closing], entries: [entry] });
const PLAIN = withEntry(':61:2501100110C12,50NTRFOURS//BANKS', '12.50');
const PLAIN_LINES = ['2024-12-01 0.00 opening', '2025-01-10 12.50 BANKS', '2025-03-31 12.50 closing'];

test.for([
  ['2501100110RC12,50NRTINONREF', '2025-01-10 -12.50'],
  ['2501100110RD12,50NRTINONREF', '2025-01-10 12.50'],
  ['2501100110CR12,50NTRFNONREF', '2025-01-10 12.50'],
  ['2501100110DR12,50NTRFNONREF', '2025-01-10 -12.50'],
  ['2501100110RCR12,50NTRFNONREF', '2025-01-10 -12.50'],
  ['2501100110DD12,NMSCNONREF//', '2025-01-10 -12.00'],
  ['2501100110C12NTRFINV 7', '2025-01-10 12.00 INV 7'],
  ['250110D000000000012,5N044', '2025-01-10 -12.50'],
  ['250110    C12,50S   X', '2025-01-10 12.50 X'],
  ['2501021231C12,50NTRFNONREF', '2024-12-31 12.50'],
  ['2412310102C12,50NTRFNONREF', '2025-01-02 12.50'],
  ['250230C12,50NTRFNONREF', '2025-02-28 12.50'],
  ['2502300303C12,50NTRFKREF+', '2025-03-03 12.50'],
])(':61:%s is %s', async ([field, line]) => {
  expect((await linesIn(withEntry(`:61:${field}`, line.split(' ')[1])))[1]).toBe(line);
});

test.for([
  ["SWIFT's blocks", `{1:F01BANKDEFFXXXX0000000000}{2:O940}{4:${PLAIN.replace(/-\n$/, '-}{5:{CHK:0A}}')}`],
  ['a line :940:', `:940:\n${PLAIN}`],
  ["the bank's own lines", `BANKNL2A\n940\nBANKNL2A\n${PLAIN.replace(/-\n$/, ':86:D0C1\n-XXX\n')}`],
  ['SOH and ETX', `\x01${PLAIN.trimEnd()}\x03`],
  ['no last dash', PLAIN.replace(/\n-\n$/, '')],
  ['lines broken anywhere', PLAIN.replace(':61:', ':\n61:').replace('C12,50N', 'C1\n2,50N')],
  ['@@ for line ends', PLAIN.replaceAll('\n', '@@')],
  ['a closing balance without a currency', PLAIN.replace('250331EUR', '250331')],
  ['text that looks like tags', PLAIN.replace('\n:62F', '\n:86:at 12\n:20:15 by\n-\n:25:00\n:62F')],
])('it reads a message with %s', async ([, text]) => {
  expect(await linesIn(text)).toEqual(PLAIN_LINES);
});

test('pages chain, also where the second does not name the account again', async () => {
  const paged = PLAIN.replace(':61:', ':62M:C250110EUR0,\n-\n:60M:C250110EUR0,\n:61:');
  expect(await linesIn(paged)).toEqual(PLAIN_LINES);
});

test('an opening balance without a date has that of the first entry', async () => {
  expect((await linesIn(PLAIN.replace('C241201', 'C000000')))[0]).toBe('2025-01-10 0.00 opening');
});

test('an entry valued outside the statement still lies between its balances', async () => {
  expect(await linesIn(withEntry(':61:250402C1,NTRF', '1.00'))).toEqual([
    '2024-12-01 0.00 opening',
    '2025-04-02 1.00',
    '2025-04-02 1.00 closing',
  ]);
});

test('the text is put together from its numbered parts, and in the code page given', async () => {
  const text = PLAIN.replace('\n:62F', '\n:86:166?00GUT\nSCHRIFT?109310?20Op\xb3ata\n:62F');
  const bytes = Buffer.from(text, 'latin1');
  expect((await movementsIn(bytes, { encoding: 'windows-1250' }))[1].description).toBe('GUTSCHRIFT Opłata');
  expect((await readText(bytes)).notices).toEqual([expect.stringContaining('--encoding')]);
});

test.for([
  [PLAIN.replace(/:62F.*/s, ''), 'line 1: the statement that starts here has no closing balance'],
  [PLAIN.replace(/:62F.*\n/, '') + PLAIN, 'line 1: the statement that starts here has no closing balance'],
  [`${PLAIN}:20:NEXT\n:25:1\n`, 'line 8: expected an opening balance'],
  [PLAIN.replace(/:60F.*/, ':34F:EUR0,\n:13D:2501101200+0100'), 'line 6: this is an MT942'],
  [PLAIN.replace('C12,50N', 'C1.2,50N'), 'line 5 (:61:): expected an amount such as 1234,56, found "1.2,50"'],
  [PLAIN.replace('2501100110', '2513100110'), 'line 5 (:61:): expected a value date'],
  [PLAIN.replace('250331EUR12,50', '250331EUR12,5O'), 'line 6 (:62F:): expected a balance'],
  [PLAIN.replace('250331EUR', '250331GBP'), 'opens in EUR and closes in GBP'],
  [PLAIN.replace(/:25:.*\n/, ''), 'names no account'],
])('refusal %#', async ([text, cause]) => {
  expect(await refusalOf(text)).toContain(cause);
});
