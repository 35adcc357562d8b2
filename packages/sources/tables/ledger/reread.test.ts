import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { brief, readAll, workbookParts } from '../../../../test/support/tables.js';
import { zipOf } from '../../../../test/support/zip.js';
import { rereadRow } from '../index.js';

const HEADER = 'account;currency;date;document;amount;other\n';

async function reread(content, first, then) {
  const { table, rows } = await readAll(content, first);
  const read = rereadRow(JSON.parse(JSON.stringify(table.dialect())), then);
  return rows.map(({ raw, line }) => read(raw, { file: 'f', line }));
}

test('a corrected setting changes what a setting had decided, and none keeps it', async () => {
  const [file, first] = [
    `${HEADER}A;EUR;01/02/2025;D;1.234;\n`,
    { dateOrder: 'day-first', decimalMark: '.' },
  ];
  const corrected = { dateOrder: 'month-first', decimalMark: ',' };
  expect((await reread(file, first, corrected)).map(brief)).toEqual(['A EUR 2025-01-02 D 1234.00 -']);
  expect((await reread(file, first, {})).map(brief)).toEqual(['A EUR 2025-02-01 D 1.234 -']);
});

test('what the file proved stays', async () => {
  const file = `${HEADER}Ż;EUR;01/02/2025;D;1.234;\nŻ;EUR;13/02/2025;D;0.5;\n`;
  const rows = await reread(file, {}, { dateOrder: 'month-first', decimalMark: ',', encoding: 'cp1251' });
  expect(brief(rows[0])).toBe('Ż EUR 2025-02-01 D 1.234 -');
});

test("a workbook's numbers stay numbers under any decimal mark", async () => {
  const parts = workbookParts({ S: [HEADER.trim().split(';'), ['A', 'KWD', 45659, 'D', 1.234]] });
  expect((await reread(zipOf(parts), {}, { decimalMark: ',' })).map(brief)).toEqual([
    'A KWD 2025-01-02 D 1.234 -',
  ]);
});

test('a column can be mapped afterwards, and a row that then fails is named', async () => {
  const columns = { base_amount: 'other' };
  const rows = await reread(`${HEADER}A;EUR;2025-01-02;D;1;2,5\n`, {}, { columns });
  expect(rows.map(brief)).toEqual(['A EUR 2025-01-02 D 1.00 2.50']);
  await expect(reread(`${HEADER}A;EUR;2025-01-02;D;1;x\n`, {}, { columns })).rejects.toThrow(
    'f line 2 (other)',
  );
});

test.each([
  ['windows-1250', 'Łódź, Ťuk', undefined],
  ['windows-1251', 'Счёт', 'windows-1250'],
  ['shift_jis', '現金　表', undefined],
])('text in %s is repaired by the right code page', async (encoding, text, wrong) => {
  const file = iconv.encode(`${HEADER.replace('other', 'memo')}A;EUR;2025-01-02;D;1;${text}\n`, encoding);
  expect((await reread(file, { encoding: wrong }, { encoding }))[0].description).toBe(text);
});

test('a row that version 1 stored is read as it was then, whatever its titles and words mean today', () => {
  const dialect = {
    format: 'csv',
    header: [
      'Konto',
      'Currency',
      'Date',
      'Text',
      'Debit',
      'Credit',
      'Fee',
      'Status',
      'Gegenwert',
      'Transaction no',
    ],
    columns: {},
    origin: { kind: 'text', delimiter: ',', encoding: { value: 'utf-8', by: 'file' } },
    dateOrder: null,
    decimalMark: null,
    f0911Units: null,
  };
  const raw = 'A,EUR,2025-01-02 09:00,Opening balance,,10,1,Pending,11,T1';
  expect(rereadRow(dialect, { signs: 'bank', columns: { fee: 'Fee' } })(raw, { file: 'f', line: 2 })).toEqual(
    {
      ...{ line: 2, raw, account: 'A', currency: 'EUR', date: '2025-01-02', document: null, rowId: null },
      ...{ amount: -10_0000_0000n, baseAmount: null, rate: null, voided: false, posted: true },
      ...{ reference2: null, description: 'Opening balance' },
    },
  );
});
