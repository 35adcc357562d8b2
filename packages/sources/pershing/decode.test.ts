import { describe, expect, test } from 'vitest';
import { overwrite, readWhole, sampleOf } from '../../../test/support/forms.js';
import { decodeRecord, encodeFile, encodeRecord } from './index.js';

/** The fields of a blank record with this text at this position. */
function decode(form, type, position, text) {
  const raw = overwrite(encodeRecord(form, type, {}), position, text);
  return decodeRecord(form, raw, { file: '031425', line: 212 }).fields;
}

describe('values', () => {
  test.each([
    ['FT90', 'A', 197, '999999999999999999-', { netAmount: '-9999999999999999.99' }],
    ['FT90', 'A', 197, '000000000000000005+', { netAmount: '0.05' }],
    ['FT90', 'A', 197, '000000000000001250 ', { netAmount: '12.50' }],
    ['FT90', 'A', 197, '000000000000000000-', { netAmount: '0.00' }],
    ['FT90', 'A', 197, '                  +', { netAmount: null }],
    ['FT60', 'A', 97, '000000000001250000-', { quantity: '-12.50000' }],
    ['GACT', 'message', 332, '000000001500000000     -', { price: '-1.500000000' }],
    ['GACT', 'message', 359, '000000000001100005-', { netAmountUsd: '-1100.005' }],
    ['DESC', 'B', 21, '000012}', { bidPrice: '-0.120' }],
    ['DESC', 'B', 21, '001200{', { bidPrice: '12.000' }],
    ['DESC', 'B', 21, '000000R', { bidPrice: '-0.009' }],
    ['DESC', 'B', 21, '000000}', { bidPrice: '0.000' }],
    ['DESC', 'B', 21, '0012345', { bidPrice: '12.345' }],
    ['DESC', 'B', 70, '2024366', { previousPriceDate: '2024-12-31' }],
    ['CAPS', '5', 11, '990115', { expirationDate: '2099-01-15' }],
    ['FT90', 'A', 44, '00000000', { tradeDate: null }],
    ['FT90', 'A', 52, 'WI      ', { settlementDate: null, whenIssued: true }],
    ['FT90', 'A', 52, '      WI', { settlementDate: null, whenIssued: true }],
    ['FT90', 'A', 52, '        ', { settlementDate: null, whenIssued: false }],
    ['FT90', 'A', 52, '20240229', { settlementDate: '2024-02-29', whenIssued: false }],
    ['FT90', 'A', 43, '?', { buySell: '?' }],
    ['FT90', 'A', 148, '  TWO  WORDS\0\0', { customerDetails: 'TWO  WORDS' }],
    ['RDM1', 'A', 457, '0443', { dtcBroker: '0443' }],
    ['AMSI', 'E', 391, 'D021000018', { secondBankAbaNumber: '021000018', foreignBank1: null }],
    ['AMSI', 'E', 391, 'FBANK ABROAD', { secondBankAbaNumber: null, foreignBank1: 'BANK ABROAD' }],
  ])('%s %s at %i: "%s"', (form, type, position, text, expected) => {
    expect(decode(form, type, position, text)).toMatchObject(expected);
  });
});

describe('faults name the place and the cause', () => {
  test.each([
    ['FT90', 'A', 197, '00000000O000001250+', '197-214 (netAmount): expected digits, found "O" at 205'],
    ['FT90', 'A', 197, '00000000 000001250+', '197-214 (netAmount): expected digits, found a blank at 205'],
    ['FT90', 'A', 197, '              1250+', '197-214 (netAmount): expected digits, found a blank at 197'],
    [
      'FT90',
      'A',
      197,
      '00000000000000125İ+',
      '197-214 (netAmount): expected digits, found character U+0130 at 214',
    ],
    ['FT90', 'A', 197, '000000000000001250C', '197-214 (netAmount): expected a sign, found "C" at 215'],
    ['FT90', 'A', 4, '0000000:', '4-11 (sequenceNumber): expected digits, found ":" at 11'],
    ['DESC', 'B', 21, '000012S', '21-27 (bidPrice): expected digits, found "S" at 27'],
    ['DESC', 'B', 21, '      {', '21-27 (bidPrice): expected digits, found a blank at 21'],
    ['FT90', 'A', 44, '20250229', '44-51 (tradeDate): expected a date, but 20250229 is no calendar day'],
    ['FT90', 'A', 44, 'WI      ', '44-51 (tradeDate): expected digits, found "W" at 44'],
    ['DESC', 'B', 91, '2025366', '91-97 (recordDate): expected a date, but 2025366 is no calendar day'],
    ['SETD', 'A', 57, '19610230', '57-64 (birthDate): expected a date, but this is no calendar day'],
    ['FT90', 'A', 1, 'TI', '1-2: expected the transaction code, "CT", found "T" at 1'],
    ['FT90', 'A', 250, 'Y', '250-250: expected the end of the record, "X", found "Y" at 250'],
    ['GACT', 'message', 920, 'A', '918-920: expected the start of record B, "GAB", found "A" at 920'],
    ['GACT', 'message', 929, '7AB0000021', '929-938 (accountNumber): expected the same as at 179-188'],
  ])('%s %s at %i: "%s"', (form, type, position, text, message) => {
    expect(() => decode(form, type, position, text)).toThrow(`031425 line 212, positions ${message}`);
  });
});

describe('keys', () => {
  const keys = async (content) => (await readWhole(content)).records.map(({ key }) => key);

  test('CAPS records 2 to 5 stay with the trade they continue', async () => {
    expect(await keys(sampleOf('CAPS'))).toEqual([
      ...Array(5).fill('7AB000001'),
      ...Array(5).fill('7AB000002'),
    ]);
  });

  test('without an account it is the CUSIP, and in a list of codes the record type', async () => {
    const noAccount = encodeRecord('BAAM', 'A', { cusip: 'G0000001B' });
    expect(await keys(encodeFile('BAAM', { dataDate: '2025-03-14' }, [noAccount]))).toEqual(['G0000001B']);
    expect(await keys(sampleOf('GMCO'))).toEqual(['G0000001B', 'G0000002B']);
    expect((await keys(sampleOf('APPX'))).join('')).toBe('CEHIMNQRCEHIMNQR');
  });

  test('a record of a new type is kept raw, with its account', async () => {
    const lines = sampleOf('GMON').split('\n');
    lines[10] = overwrite(lines[10], 3, '9');
    expect((await readWhole(lines.join('\n'))).records[9]).toEqual({
      form: 'GMON',
      recordType: '9',
      line: 11,
      key: '7AB000002',
      raw: lines[10],
      fields: null,
    });
  });
});

test.each([
  { netAmount: '1.005' },
  { netAmount: '10000000000000000' },
  { netAmount: '1e3' },
  { netAmount: '' },
  { tradeDate: '2025-02-30' },
  { cusip: 'TEN LETTERS' },
  { sequenceNumber: -1 },
  { netAmuont: '1' },
])('the encoder refuses %j rather than write something else', (fields) => {
  expect(() => encodeRecord('FT90', 'A', fields)).toThrow(RangeError);
});
