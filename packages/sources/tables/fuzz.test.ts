import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fixture } from '../../../test/support/scratch.js';
import { dateCell, readAll, workbookParts } from '../../../test/support/tables.js';
import { zipOf } from '../../../test/support/zip.js';
import { isIsoDate } from '../../domain/calendar/index.js';
import { InputError } from '../../domain/errors/index.js';
import { rereadRow } from './index.js';

const SEEDED = { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 1000) };

const TEXTS = [
  readFileSync(fixture('scenarios', 'five-rows.csv')),
  ...['ecb-history.csv', 'nbp-table-a.csv', 'own.csv'].map((name) => readFileSync(fixture('rates', name))),
  'Title\nKonto;ccy;Datum;Soll;Haben;Kurs;memo\nA;eur;01.02.2025;1.234;;1,5;"a;\nb"\nA;eur;13.02.2025;;2,50;1;é\n',
  'IBAN,DE001\nOpening balance,5\nDate,Text,Debit EUR,Credit EUR,Fee,Status,Balance\n2025-01-03 09:00,a,,10,1,Booked,14\n,b,2,,,Pending,\n2025-01-04,c,4,,,Booked,10\nTotal,,4,10,,,\nClosing balance,,,,,,10\n',
  '<a xmlns="eurofxref"><Cube time="2025-01-02"><Cube currency="USD" rate="1.1"/></Cube></a>',
  '{"table":"A","code":"EUR","rates":[{"effectiveDate":"2025-01-02","mid":4.2}]}',
  'GLKCO,GLDCT,GLDOC,GLJELN,GLDGJ,GLANI,GLLT,GLCRCD,GLACR,GLAA,GLPOST\n01,JE,7,1,125002,1.11,AA,EUR,100,110,P\n',
];
const PARTS = workbookParts({
  S: [
    ['account', 'currency', 'date', 'amount', 'rate'],
    ['A', 'EUR', dateCell(45659), 1.5, 1.25],
    [7, 'EUR', 45660, '1,5', null],
  ],
});

const piece = fc.oneof(
  fc
    .constantFrom(...',;"\n\r.-0 =e9<>', '', '""', '1e999', 'Total', '\uFEFF', ' t="s"')
    .map((text) => Buffer.from(text)),
  fc.uint8Array({ maxLength: 2 }),
);
const edits = fc.array(fc.tuple(fc.nat(), fc.nat(3), piece), { minLength: 1, maxLength: 4 });

function edited(content, changes) {
  return changes.reduce((bytes, [where, removed, added]) => {
    const at = where % (bytes.length + 1);
    return Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]);
  }, Buffer.from(content));
}

async function outcome(content, chunkBytes) {
  try {
    const { table, rows } = await readAll(content, {}, chunkBytes);
    return { rows, dialect: table.kind === 'ledger' ? table.dialect() : null };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { rows: [], dialect: null, refused: true };
  }
}

/** Sound rows or an InputError, the same for any size of chunk, and the same again from the stored rows. */
async function check(content) {
  const result = await outcome(content, 65_536);
  expect(await outcome(content, 13)).toEqual(result);
  const reread = result.dialect && rereadRow(result.dialect, {});
  for (const row of result.rows) {
    expect(isIsoDate(row.date)).toBe(true);
    for (const { currency, rate } of row.quotes ?? [row]) {
      expect(`${currency} ${rate ?? 1}`).toMatch(/^[A-Z]{3} \d+(\.\d+)?$/);
    }
    if (reread) expect(reread(row.raw, { file: 'f', line: row.line })).toEqual(row);
  }
}

test('damaged text', async () => {
  const damaged = fc.tuple(fc.constantFrom(...TEXTS), edits).map((args) => edited(...args));
  await fc.assert(fc.asyncProperty(damaged, check), SEEDED);
});

test('damaged workbooks', async () => {
  const inPart = fc
    .tuple(fc.constantFrom(...Object.keys(PARTS), ...Array(8).fill('xl/worksheets/0.xml')), edits)
    .map(([path, changes]) => zipOf({ ...PARTS, [path]: edited(PARTS[path], changes.slice(0, 1)) }));
  const inZip = edits.map((changes) => edited(zipOf(PARTS), changes));
  await fc.assert(fc.asyncProperty(fc.oneof(inPart, inZip), check), {
    ...SEEDED,
    numRuns: SEEDED.numRuns / 4,
  });
});

test('any description survives quoting, and the next row keeps its line number', async () => {
  const text = fc.string({ unit: fc.constantFrom(...'a ,;"\né\t'), maxLength: 8 });
  const property = fc.asyncProperty(text, fc.constantFrom(...',;\t'), async (memo, delimiter) => {
    const line = (...cells) => `${cells.join(delimiter)}\r\n`;
    const row = line('A', 'EUR', '2025-01-02', 'D', `"${memo.replaceAll('"', '""')}"`, '1');
    const { rows } = await readAll(line('account', 'ccy', 'date', 'doc', 'memo', 'amount') + row + row);
    expect(rows[1]).toMatchObject({ line: 2 + memo.split('\n').length, description: memo.trim() || null });
  });
  await fc.assert(property, SEEDED);
});
