import { join } from 'node:path';
import { Writable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import yauzl from 'yauzl';
import {
  DIFFERENCES,
  ledger,
  question,
  report,
  reportSaying,
  revaluation,
} from '../../../test/support/sample-report.js';
import { scratch } from '../../../test/support/scratch.js';
import { Money } from '../../domain/money/index.js';
import { writeReportXlsx } from './xlsx.js';
import { cellXml } from './xlsx/cells.js';
import { workbookParts } from './xlsx/workbook.js';

async function unzipped(given) {
  const path = join(scratch(), 'report.xlsx');
  await writeReportXlsx(given, path);
  const zip = await promisify(yauzl.open)(path, { autoClose: false });
  const entries = [];
  await new Promise((resolve) => zip.on('entry', (entry) => entries.push(entry)).on('end', resolve));
  const files = {};
  for (const entry of entries)
    files[entry.fileName] = await text(await promisify(zip.openReadStream).call(zip, entry));
  zip.close();
  return sheetsIn(files);
}

/** Each sheet's rows of filled cells: a number where the cell is one, else its text as XML. */
function sheetsIn(files) {
  const all = (xml, pattern) => [...xml.matchAll(pattern)];
  const cells = (row) =>
    all(row, /<v>(.*?)<\/v>|<t [^>]*>(.*?)<\/t>/gs).map(([, number, words]) => words ?? Number(number));
  return Object.fromEntries(
    all(files['xl/workbook.xml'], /<sheet name="(.*?)" sheetId="(\d+)"/g).map(([, name, id]) => {
      const rows = all(files[`xl/worksheets/sheet${id}.xml`], /<row .*?<\/row>/gs);
      return [name, rows.map(([row]) => cells(row))];
    }),
  );
}

const amount = Money.parse;
const date = (value) => ({ kind: 'date', value });

const JANUARY_15 = 45672;

test('figures are numbers and dates are dates', async () => {
  const sheets = await unzipped(report());
  expect(Object.keys(sheets)).toEqual([
    'Summary',
    'Exceptions',
    'Ledgers',
    'By GL account',
    'Differences',
    'Lots used',
    'Open lots',
    'Entries due',
  ]);
  expect(sheets.Ledgers[1]).toEqual(['7AB000001', 'EUR', 400, 420, 62, 12, 50, 50, 370, 'FIFO']);
  expect(sheets.Differences[1].slice(2, -2)).toEqual([
    JANUARY_15,
    'D3',
    'five-rows.csv',
    4,
    -1200,
    1.15,
    -1380,
    56,
  ]);
  expect(sheets['Lots used'][4].slice(5, 13)).toEqual(['D4', 'five-rows.csv', 5, -200, 1.08, -216, -210, 6]);
  expect(sheets['Entries due'][2].slice(-3)).toEqual(['7510', 'gains', 56]);
});

test('a revaluation leaves blank what had no rate', async () => {
  expect((await unzipped(revaluation())).Ledgers.slice(1)).toEqual([
    ['7AB000001', 'CHF', 400, 420, 'no rate', 'BLOCKED', 'FIFO'],
    ['7AB000001', 'EUR', 400, 420, 1.0393, 'ECB 2025-01-31', 415.72, -4.28, -4.28, 'FIFO'],
  ]);
});

test('a question has its candidates and its choices, a row each', async () => {
  const { Candidates, Choices } = await unzipped(report({ exceptions: [question()] }));
  expect(Candidates[2]).toEqual([
    'Q7',
    '7AB000001',
    'EUR',
    'Wire',
    4,
    JANUARY_15,
    'D3',
    'Wire',
    -1200,
    'EUR',
  ]);
  expect(Choices[1].slice(3)).toEqual([
    'replaces',
    'The later row counts.',
    'lotstream resolve Q7 --as replaces --reason TEXT',
  ]);
});

test('a filter covers every row and column', () => {
  const columns = ['a', 'b'].map((title) => ({ title, width: 9 }));
  const parts = workbookParts([
    {
      name: 'Rows',
      columns,
      rows: [
        [1, 2],
        [3, 4],
      ],
      hasFilter: true,
    },
  ]);
  expect([...parts.next().value[1]].join('')).toContain('</sheetData><autoFilter ref="A1:B3"/>');
});

test('text that looks like a formula, markup or an escape stays text', async () => {
  const sheets = await unzipped(reportSaying('=1+1</t><f>_x0041_\0'));
  expect(sheets.Differences[1][3]).toBe('=1+1&lt;/t&gt;&lt;f&gt;_x005F_x0041_\uFFFD');
});

test.each([
  [amount('-9999999999999.99'), '<v>-9999999999999.99</v>'],
  [amount('99999999999999.90'), '<v>99999999999999.90</v>'],
  [amount('10000000000000.01'), '>10000000000000.01</t>'],
  [date('1900-03-01'), '<v>61</v>'],
  [date('1899-12-31'), '>1899-12-31</t>'],
])('what a spreadsheet would change stays text: %j', (cell, expected) => {
  expect(cellXml(cell, 'A1')).toContain(expected);
});

test.each([
  [[1, 2], { Rows: [['n'], [1], [2]] }],
  [[1, 2, 3], { Rows: [['n'], [1], [2]], 'Rows 2': [['n'], [3]] }],
])('rows past the limit of a sheet continue under the same titles: %j', (numbers, expected) => {
  const sheet = {
    name: 'Rows',
    columns: [{ title: 'n', width: 9 }],
    rows: numbers.map((number) => [number]),
  };
  const files = {};
  for (const [path, chunks] of workbookParts([sheet], 3)) files[path] = [...chunks].join('');
  expect(sheetsIn(files)).toEqual(expected);
});

test('a destination that fails is reported, and the cursor is closed', async () => {
  let state = 'unread';
  function* differences() {
    try {
      for (state = 'open'; ;) yield DIFFERENCES[0];
    } finally {
      state = 'closed';
    }
  }
  const disk = new Writable({
    write: (_, __, done) => done(state === 'open' ? new Error('disk full') : null),
  });
  await expect(writeReportXlsx(report({ ledgers: [ledger({ differences })] }), disk)).rejects.toThrow(
    'disk full',
  );
  expect(state).toBe('closed');
  await expect(writeReportXlsx(report(), join(scratch(), 'missing', 'a.xlsx'))).rejects.toThrow('ENOENT');
});

test('a ledger that cannot be read fails the workbook rather than shortening it', async () => {
  const openLots = () => {
    throw new Error('store is gone');
  };
  await expect(unzipped(report({ ledgers: [ledger({ openLots })] }))).rejects.toThrow('store is gone');
});
