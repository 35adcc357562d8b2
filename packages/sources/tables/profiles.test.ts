import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { cashOf, ledgerFile, refusalOf, withProfile } from '../../../test/support/ledger-files.js';
import { brief, readAll } from '../../../test/support/tables.js';
import { rereadRow } from './index.js';

const BANK = 'Day,Text,Dt,Ct\n2025-01-02,Sale,,1000\n2025-01-20,Rent,400,';
const LEDGER = 'account,currency,date,debit,credit\nGL,EUR,2025-01-02,7,';
const bank = {
  columns: { date: 'Day', debit: 'Dt', credit: 'Ct' },
  account: 'B1',
  currency: 'EUR',
  signs: 'bank',
};

test('a source is chosen by its titles, and leaves other files alone', async () => {
  const settings = { sources: { bank } };
  expect(await ledgerFile(BANK, settings)).toMatchObject({ ledgers: ['B1 EUR'], cash: '1000.00, -400.00' });
  expect(await ledgerFile(LEDGER, settings)).toMatchObject({ ledgers: ['GL EUR'], cash: '7.00' });
});

test('two sources of one header are told apart by name or flag, and never by chance', async () => {
  const other = { ...bank, account: 'B2' };
  expect(await refusalOf(BANK, { sources: { bank, other } })).toContain(
    'fits the sources "bank" and "other"',
  );
  const ledgersWith = async (settings) => (await ledgerFile(BANK, settings)).ledgers;
  expect(await ledgersWith({ sources: { bank, other }, source: 'other' })).toEqual(['B2 EUR']);
  expect(await ledgersWith({ sources: { bank, other: { ...other, files: 'F*' } } })).toEqual(['B2 EUR']);
  expect(await ledgersWith({ sources: { bank, other: { ...other, files: '*.csv' } } })).toEqual(['B1 EUR']);
});

test('a file that a source claims must have its columns, unless it holds rates', async () => {
  const settings = { sources: { bank: { ...bank, files: '*' } } };
  expect(await refusalOf(LEDGER, settings)).toContain(
    'no column "Day", which sources.bank.columns names as date',
  );
  expect((await readAll('date,currency,rate\n2025-01-02,EUR,1.1\n', settings)).table.kind).toBe('rates');
});

test.each([
  ['without a header', ''],
  ['under any header', 'Our statement\na;b;c\n'],
])('columns by position, %s', async (_, above) => {
  const profile = { columns: { date: 1, description: 2, amount: 3 }, account: 'B1', currency: 'EUR' };
  expect(await cashOf(`${above}02.01.2025;Sale;1000,00\n20.01.2025;Rent;-400,00`, withProfile(profile))).toBe(
    '1000.00, -400.00',
  );
});

test('without a header, a first row with a faulty date is not taken for one', async () => {
  const profile = { columns: { date: 1, amount: 2 }, account: 'B1', currency: 'EUR' };
  expect(await refusalOf('2025-O1-02,10\n2025-01-03,20', withProfile(profile))).toContain(
    'line 1 (column 1): expected a date',
  );
});

test('a source has its own code page and overlap, and a flag beats it', async () => {
  const file = iconv.encode('Dzień;Kwota\n2025-01-02;1,50\n', 'windows-1250');
  const sources = {
    pl: {
      columns: { date: 'Dzień' },
      account: 'P',
      currency: 'PLN',
      encoding: 'windows-1250',
      overlap: 'replaces',
    },
  };
  expect((await ledgerFile(file, { sources })).dialect.end.overlap).toBe('replaces');
  expect((await ledgerFile(file, { sources, overlap: 'adds' })).dialect.end.overlap).toBe('adds');
});

test('the source that is offered keeps the signs for a file that has only receipts', async () => {
  const header = 'Account,Currency,Date,Amount,D/C';
  const { explanation } = await ledgerFile(`${header}\nA,EUR,2025-01-02,10,C\nA,EUR,2025-01-03,-4,D`);
  expect(await cashOf(`${header}\nA,EUR,2025-02-02,7,C`, withProfile(explanation.sourceEntry))).toBe('7.00');
});

test('a fixed account does not merge the accounts of a column', async () => {
  expect(await refusalOf(`${LEDGER}\nGL2,EUR,2025-01-02,1,`, withProfile({ account: 'B1' }))).toContain(
    'has several accounts',
  );
});

test('a replay applies what has changed in the source, but not against proof or a flag', async () => {
  async function replayed(file, flags, now) {
    const { rows, dialect } = await ledgerFile(file, { sources: { bank }, ...flags });
    return brief(
      rereadRow(dialect, { sources: { bank: { ...bank, ...now } } })(rows[0].raw, { file: 'f', line: 2 }),
    );
  }
  expect(await replayed(BANK, {}, { signs: 'ledger', account: 'B9' })).toBe('B9 EUR 2025-01-02 - -1000.00 -');
  expect(await replayed(BANK, { signs: 'ledger' }, {})).toBe('B1 EUR 2025-01-02 - -1000.00 -');
  const proven = 'Day,Dt,Ct,Balance\n2025-01-02,,1000,1000\n2025-01-20,400,,600';
  expect(await replayed(proven, {}, { signs: 'ledger' })).toBe('B1 EUR 2025-01-02 - 1000.00 -');
});
