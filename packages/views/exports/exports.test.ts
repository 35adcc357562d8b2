import { execFileSync } from 'node:child_process';
import { text } from 'node:stream/consumers';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ENTRIES, entry } from '../../../test/support/sample-report.js';
import { hasProgram } from '../../../test/support/tools.js';
import { UsageError } from '../../domain/errors/index.js';
import { checkF0911z1Account, checkJdeSettings, exportJournal } from './index.js';

const exported = (entries, format, settings?) => text(exportJournal(entries, format, settings));

/** The records of a CSV whose fields have no line breaks, by column. */
function records(csv) {
  const fields = (line) =>
    [...`${line},`.matchAll(/"((?:[^"]|"")*)",|([^,]*),/g)].map(
      ([, quoted, bare]) => bare ?? quoted.replaceAll('""', '"'),
    );
  const [titles, ...rows] = csv.trimEnd().split(/\r?\n/).map(fields);
  return rows.map((row) => Object.fromEntries(row.map((field, index) => [titles[index], field])));
}

test('JSON is an array of the entries, from a stream or from none', async () => {
  async function* stream() {
    yield* ENTRIES;
  }
  expect(JSON.parse(await exported(stream(), 'json'))).toEqual(ENTRIES);
  expect(JSON.parse(await exported([], 'json'))).toEqual([]);
});

describe('CSV', () => {
  test('has a row per line', async () => {
    expect((await exported([entry('-12.00')], 'csv')).split('\r\n')).toEqual([
      'entry_id,run_id,kind,gl_date,account,currency,document,description,line,gl_account,role,base_currency,debit,credit',
      'R1-1,R1,realized,2025-01-15,7AB000001,EUR,D3,Realized FX difference EUR,1,7520,losses,USD,12.00,0.00',
      'R1-1,R1,realized,2025-01-15,7AB000001,EUR,D3,Realized FX difference EUR,2,7AB000001,cash,USD,0.00,12.00',
      '',
    ]);
  });

  test.each([
    ['=1+1', "'=1+1"],
    ['+1', "'+1"],
    ['-1', "'-1"],
    ['@SUM(A1)', "'@SUM(A1)"],
    ['\t=1', "' =1"],
    ['a;=1', "a;'=1"],
    ['a\r\n=1', 'a =1'],
    ['FV "7", 1-2', 'FV "7", 1-2'],
  ])('writes %j as %j', async (given, expected) => {
    const [row] = records(await exported([entry('1.00', { account: given, document: given }, given)], 'csv'));
    expect(row).toMatchObject({ account: expected, document: expected, gl_account: expected, debit: '1.00' });
  });
});

describe('F0911Z1', () => {
  const batch = async (given, jde?) => records(await exported([given], 'f0911z1', { jde }));

  test('has every column, in the base currency, debit positive', async () => {
    expect((await exported([entry('56.00', { glDate: '2024-12-31' })], 'f0911z1')).split('\r\n')).toEqual([
      'VNEDUS,VNEDBT,VNEDTN,VNEDLN,VNEDSP,VNEDTC,VNEDTR,VNDGJ,VNCO,VNDCT,VNANI,VNAM,VNLT,VNAA,VNCRCD,VNCRRM,VNEXA,VNEXR,VNR1',
      'LOTSTREAM,R1,R1-1,1000,0,A,J,124366,00001,JX,7AB000001,2,AA,5600,USD,D,Realized FX difference EUR,7AB000001 EUR D3,D3',
      'LOTSTREAM,R1,R1-1,2000,0,A,J,124366,00001,JX,7510,2,AA,-5600,USD,D,Realized FX difference EUR,7AB000001 EUR D3,D3',
      '',
    ]);
  });

  test.each([
    ['1200', '1200'],
    ['0.05', '5'],
    ['1.000', '1000'],
    ['9999999999999.99', '999999999999999'],
  ])('%s is %s minor units', async (amount, units) => {
    expect((await batch(entry(amount))).map((row) => row.VNAA)).toEqual([units, `-${units}`]);
  });

  test('takes its settings, keeps the century digit and leaves no column null', async () => {
    const jde = { user: 'FXBATCH', company: '70', documentType: 'JE', currencyMode: 'F' };
    const [row] = await batch(entry('1.00', { glDate: '1999-02-01', document: null }), jde);
    expect(row).toMatchObject({
      VNEDUS: 'FXBATCH',
      VNCO: '00070',
      VNDCT: 'JE',
      VNCRRM: 'F',
      VNDGJ: '099032',
      VNR1: ' ',
    });
  });

  test('cuts free text between characters, after making it safe', async () => {
    const [row] = await batch(entry('1.00', { document: '=A\nBCD💶E', description: 'x'.repeat(40) }));
    expect(row).toMatchObject({ VNR1: "'=A BCD", VNEXA: 'x'.repeat(30) });
  });

  test.each([
    [entry('10000000000000.00'), /Entry R1-1: amount 10000000000000.00 .* 15 digits/],
    [entry('1.00', {}, '1'.repeat(30)), /Entry R1-1: G\/L account .* 30 characters and the column holds 29/],
    [entry('1.00', {}, '=1'), /Entry R1-1: .* formula/],
    [entry('1.00', {}, '1\n2'), /Entry R1-1: .* control character/],
    [entry('1.00', {}, null), /Entry R1-1 .* no cash account/],
    [entry('1.00', { glDate: '1899-12-31' }), /Entry R1-1: date 1899-12-31/],
  ])('refuses what it would have to change (%#)', async (given, message) => {
    await expect(batch(given)).rejects.toThrow(message);
    await expect(batch(given)).rejects.toBeInstanceOf(UsageError);
  });

  test('accounts and settings can be checked before anything is posted', () => {
    expect(() => checkF0911z1Account('1'.repeat(29))).not.toThrow();
    expect(() => checkF0911z1Account('1'.repeat(30))).toThrow(UsageError);
    expect(() => checkJdeSettings({ company: '123456' })).toThrow('jde.company');
  });
});

describe.runIf(hasProgram('hledger', ['--version'], 'apt-get install hledger'))('hledger', () => {
  async function hledger(entries, ...args) {
    const input = await exported(entries, 'hledger');
    const env = { ...process.env, LC_ALL: 'C.UTF-8' };
    return execFileSync('hledger', ['-f', '-', ...args], {
      input,
      env,
      encoding: 'utf8',
      maxBuffer: 2 ** 26,
    });
  }
  const transactions = async (entries) => JSON.parse(await hledger(entries, 'print', '-O', 'json'));

  test('finds the balances by ledger and run', async () => {
    const entries = [...ENTRIES, entry('9.00', { currency: 'GBP' }), entry('8.00', { runId: 'R2' })];
    const balances = await hledger(
      entries,
      'balance',
      'tag:ledger=7AB000001/EUR',
      'tag:run=R1',
      '-N',
      '-O',
      'csv',
    );
    expect(records(balances)).toEqual([
      { account: '7510', balance: '-62.00 USD' },
      { account: '7520', balance: '12.00 USD' },
      { account: '7AB000001', balance: '50.00 USD' },
    ]);
  });

  test('reads 1.000 KWD as one dinar, even within books that use a decimal comma', async () => {
    const input = `commodity 1.000,000 KWD\n${await exported([entry('1.000', { baseCurrency: 'KWD' })], 'hledger')}`;
    const [{ tpostings }] = JSON.parse(
      execFileSync('hledger', ['-f', '-', 'print', '-O', 'json'], { input, encoding: 'utf8' }),
    );
    expect(tpostings[0].pamount[0].aquantity.floatingPoint).toBe(1);
  });

  test('keeps subaccounts and ordinary names as they are', async () => {
    const [{ tpostings }] = await transactions([entry('1.00', {}, 'assets:Środki (EUR) 1.1110')]);
    expect(tpostings[0].paccount).toBe('assets:Środki (EUR) 1.1110');
  });

  test('no text adds a line, comment, tag, status or virtual posting, or joins two accounts', async () => {
    const pieces = [
      ...'()[]*!#;:,|%=@" \t\n\r\0a\u00a0\u2028\u202e',
      '%20',
      'date:2020-01-01',
      '\n    x  1 USD',
    ];
    const texts = fc
      .array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 5 })
      .map((parts) => parts.join(''));
    const given = [
      ...new Set(['(a)', '[a]', 'a b', 'a  b', 'a ', ...fc.sample(texts, { seed: 1, numRuns: 500 })]),
    ];
    const read = await transactions(
      given.map((saying) => entry('1.00', { account: saying, document: saying }, saying)),
    );

    expect(read.map(({ tpostings }) => decodeURIComponent(tpostings[0].paccount))).toEqual(given);
    for (const [index, { tcode, tdescription, ttags, tpostings }] of read.entries()) {
      const saying = given[index];
      expect([tcode, decodeURIComponent(tdescription)]).toEqual([
        'R1-1',
        `Realized FX difference EUR ${saying}`,
      ]);
      expect(ttags.map(([name, value]) => `${name}=${decodeURIComponent(value)}`)).toEqual([
        'run=R1',
        `ledger=${saying}/EUR`,
        'kind=realized',
        `document=${saying}`,
      ]);
      expect(tpostings).toMatchObject(
        Array(2).fill({ ptype: 'RegularPosting', pstatus: 'Unmarked', pcomment: '', pdate: null }),
      );
    }
  });
});
