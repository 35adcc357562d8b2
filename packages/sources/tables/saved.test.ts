import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { movements, readAll, refusal } from '../../../test/support/tables.js';
import { encodingNotice } from './grid/text.js';

const HEADER = 'account,currency,date,document,amount,base_amount';
const [IN, OUT] = ['A1,EUR,2025-01-02,D1,1000.00,1100.00', 'A1,EUR,2025-01-15,D2,-1200.50,-1380.00'];
const CLEAN = `${HEADER}\n${IN}\n${OUT}\n`;
const MOVEMENTS = ['A1 EUR 2025-01-02 D1 1000.00 1100.00', 'A1 EUR 2025-01-15 D2 -1200.50 -1380.00'];

const under = (header, ...figures) =>
  `${header}\nA1,EUR,2025-01-02,D1,${figures[0]}\nA1,EUR,2025-01-15,D2,${figures[1]}\n`;
const KEYS = 'account,currency,date,document';

test.each([
  ['clean', CLEAN],
  ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
  ['bare CR', CLEAN.replaceAll('\n', '\r')],
  ['no last line end', CLEAN.trim()],
  ['a closing Ctrl-Z', `${CLEAN}\x1a`],
  ['a byte-order mark', `\uFEFF${CLEAN}`],
  ['two files joined', `\uFEFF${HEADER}\n${IN}\n\uFEFF${HEADER.toUpperCase()}\n${OUT}\n`],
  ...['utf-16le', 'utf-16be', 'utf-32le'].map((name) => [name, iconv.encode(CLEAN, name, { addBOM: true })]),
  ...['utf-16le', 'utf-16be'].map((name) => [`${name} without a mark`, iconv.encode(CLEAN, name)]),
  ['semicolons and decimal commas', CLEAN.replaceAll(',', ';').replaceAll('.', ',')],
  ['tabs', CLEAN.replaceAll(',', '\t')],
  ['bars', CLEAN.replaceAll(',', '|')],
  ['a declared separator', `sep=~\n${CLEAN.replaceAll(',', '~')}`],
  ['every cell quoted', CLEAN.replace(/[^,\n]+/g, '"$&"')],
  ['quotes and semicolons', CLEAN.replace(/[^,\n]+/g, '"$&"').replaceAll(',', ';')],
  ['spaces around quoted cells', CLEAN.replace(/[^,\n]+/g, ' "$&" ')],
  ['text guarded as formulas', CLEAN.replace(/D\d/g, '="$&"')],
  ['lower-case currencies', CLEAN.replaceAll('EUR', ' eur')],
  ['a separator after each row', `${HEADER}\n${IN},\n${OUT},\n`],
  ['a separator after the header', `${HEADER},\n${IN}\n${OUT}\n`],
  ['empty last cells left out', `${HEADER},voided,memo\n${IN}\n${OUT}`],
  ['an index column', `,${HEADER}\n0,${IN}\n1,${OUT}\n`],
  ['titles and empty rows', `Cash ledger\nPrinted:,2025-02-01\n\n${HEADER}\n,,,,,\n${IN}\n \n${OUT}\n\n`],
  ['page breaks', `Ledger,2025\n${HEADER}\n${IN}\nPage 1 of 2\nLedger,2025\n${HEADER}\n-----,---\n${OUT}\n`],
  [
    'totals',
    `${HEADER}\n${IN}\nA1 Total,EUR,,,1000,1100\n${OUT}\n,,Grand total:,,"-200,5",\nTotal,-200.50\n`,
  ],
  ['synonyms', CLEAN.replace(HEADER, 'Account No.,CCY,Posting Date,Voucher #,Foreign Amount,Amount (USD)')],
  ['German titles', CLEAN.replace(HEADER, 'Konto,Währung,Datum,Beleg,Betrag,Betrag Hauswährung')],
  [
    'a clear title beside a vague one',
    under('account,currency,GL date,doc,amount,base,value date', '1000,1100,x', '-1200.5,-1380,x'),
  ],
  ['debit and credit, base unsigned', under(`${KEYS},Debit,Credit,base`, '1000,,1100', '0.00,1200.50,1380')],
  ['debit and credit, base signed', under(`${KEYS},Debit,Credit,base`, '1000,-,1100', '-,1200.50,-1380')],
  ['a negative debit', under(`${KEYS},Debit,Credit,base`, '1000,,1100', '-1200.50,,1380')],
  ['debit and credit twice', under(`${KEYS},Dr,Cr,Debit USD,Credit USD`, '1000,,1100,', ',1200.50,,1380')],
  ['a column for the side', under(`${KEYS},amount,base,D/C`, '1000,1100,D', '1200.50,1380,Credit')],
])('reads %s, however the bytes arrive', async (_, content) => {
  for (const chunkBytes of [65_536, 1, 7]) {
    expect(await movements(content, { baseCurrency: 'USD' }, chunkBytes)).toEqual(MOVEMENTS);
  }
});

test('a mapping beats our own names, and does not hinder a file that has no need of it', async () => {
  const columns = { account: 'Depot', amount: 'Nominal', base_amount: 'amount' };
  const file = CLEAN.replace(HEADER, 'DEPOT,currency,date,document,nominal,amount');
  expect(await movements(file, { columns })).toEqual(MOVEMENTS);
  expect(await movements(CLEAN, { columns: { account: 'Depot', voided: 'Gone' } })).toEqual(MOVEMENTS);
});

test('yields every field, and the line on which each row starts', async () => {
  const { rows, table } = await readAll(
    'account;currency;date;amount;rate;voided;Ref 2;memo\r\n\r\n' +
      'A1;JPY;2025-01-02;300;0,0066;Yes;H1;"two\r\nlines, ""quoted"""\r\nA1;JPY;2025-01-03;-1;;;;5" disk\r\n',
  );
  expect(table).toMatchObject({ kind: 'ledger', format: 'csv' });
  expect(rows[0]).toEqual({
    line: 3,
    raw: 'A1,JPY,2025-01-02,300,"0,0066",Yes,H1,"two\nlines, ""quoted"""',
    account: 'A1',
    currency: 'JPY',
    date: '2025-01-02',
    document: null,
    rowId: null,
    amount: 300_0000_0000n,
    baseAmount: null,
    rate: '0.0066',
    voided: true,
    posted: true,
    reference2: 'H1',
    description: 'two lines, "quoted"',
  });
  expect(rows[1]).toMatchObject({ line: 5, rate: null, voided: false, description: '5" disk' });
});

test('a base-only row has the amount zero, and a base amount keeps its places', async () => {
  expect(await movements(under(HEADER, ',-5.00', '1,1.123456789'))).toEqual([
    'A1 EUR 2025-01-02 D1 0.00 -5.00',
    'A1 EUR 2025-01-15 D2 1.00 1.12345678',
  ]);
  const { rows } = await readAll(under(`${KEYS},debit,credit,base`, '0,,5', ',0,5'));
  expect(rows.map((row) => row.baseAmount)).toEqual([5_0000_0000n, -5_0000_0000n]);
});

test('a movement that mentions a total is a movement', async () => {
  expect(await movements(`${HEADER}\nTotal,EUR,2025-01-02,Total,1,2\n`)).toEqual([
    'Total EUR 2025-01-02 Total 1.00 2.00',
  ]);
});

test('reads a clean file once', async () => {
  const file = `${HEADER}\n${`${IN}\n`.repeat(20_000)}`;
  const { rows, source } = await readAll(file);
  expect([rows.length, rows.at(-1).line]).toEqual([20_000, 20_001]);
  // The first chunk is also read to find the header, and to tell what the columns hold.
  expect(source.bytesRead).toBe(file.length + 2 * source.head.length);
});

describe('code pages', () => {
  const row = (account, document, memo) =>
    `account,currency,date,document,amount,memo\n${account},EUR,2025-01-02,${document},1,${memo}\n`;

  test.each([
    ['windows-1250', 'SPÓŁKA żółć'],
    ['windows-1251', 'Счёт'],
    ['cp852', 'Łódź'],
    ['shift_jis', '現金表'],
  ])('%s is read by the setting, which never spoils UTF-8', async (encoding, name) => {
    for (const content of [iconv.encode(row(name, 'D', ''), encoding), row(name, 'D', '')]) {
      const { rows, table } = await readAll(content, { encoding }, 3);
      expect([rows[0].account, encodingNotice(table.dialect())]).toEqual([name, null]);
    }
  });

  test('a description is taken as Windows-1252, with a notice', async () => {
    const { rows, table } = await readAll(iconv.encode(row('A', 'D', 'Café €5'), 'windows-1252'));
    expect(rows[0].description).toBe('Café €5');
    expect(encodingNotice(table.dialect())).toContain('read as windows-1252');
  });

  test('a stray byte spoils only itself', async () => {
    const content = Buffer.concat([Buffer.from(row('A', 'D', 'żółć é').trim()), Buffer.of(0xe9)]);
    expect((await readAll(content)).rows[0].description).toBe('żółć é\uFFFD');
  });

  test.each([
    ['account', row('Café', 'D', '')],
    ['document', row('A', 'Nº1', '')],
    ['memo', row('A', '', 'Café')],
  ])('identity is never guessed: %s', async (column, text) => {
    expect(await refusal(iconv.encode(text, 'windows-1252'))).toMatch(
      new RegExp(`^f line 2 \\(${column}\\): .*tables.encoding \\(--encoding\\)`),
    );
  });

  test('an account is the same however its letters are composed and spaced', async () => {
    expect((await readAll(row('\u200BCafe\u0301\u00A01', 'D', ''))).rows[0].account).toBe('Caf\u00E9 1');
  });

  test('an unknown encoding names the setting', async () => {
    const content = iconv.encode(row('é', 'D', ''), 'windows-1252');
    await expect(readAll(content, { encoding: 'ansi' })).rejects.toThrow(
      'tables.encoding (--encoding): "ansi"',
    );
  });
});
