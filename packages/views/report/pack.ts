/** One zip from which an auditor can recompute a period without lotstream. */
import { createHash } from 'node:crypto';
import type { Writable } from 'node:stream';
import Papa from 'papaparse';
import type { Evidence, PeriodReport } from '../../books/queries/period/index.js';
import { periodHtml } from './html.js';
import { periodJson } from './json.js';
import { entriesTable } from './tables/entries.js';
import { differencesTable, lotsTable, lotsUsedTable } from './tables/lots.js';
import { flatRollForwardTable } from './tables/roll-forward.js';
import { type Table, column, flattened, tableOf } from './tables/table.js';
import { writeZip } from './zip.js';

type Item = readonly [path: string, about: string, chunks: Iterable<string>];

const MANIFEST = 'manifest.sha256';
const CHUNK = 1 << 16;

/** Writes to a path, or to a stream, which it ends. */
export function writePack(
  report: PeriodReport,
  evidence: Evidence,
  destination: string | Writable,
): Promise<void> {
  const items = itemsOf(report, evidence);
  const manifest: string[] = [];
  function* hashed(path: string, chunks: Iterable<string>): Iterable<string> {
    const hash = createHash('sha256');
    let pending = '';
    for (const chunk of chunks) {
      hash.update(chunk);
      if ((pending += chunk).length < CHUNK) continue;
      yield pending;
      pending = '';
    }
    yield pending;
    manifest.push(`${hash.digest('hex')}  ${path}\n`);
  }
  const all: Item[] = [['README.txt', '', [readme(report, items)]], ...items];
  return writeZip(
    [...all.map(([path, , chunks]) => [path, hashed(path, chunks)] as const), [MANIFEST, manifest]],
    destination,
  );
}

function itemsOf(report: PeriodReport, { files, settings, trail }: Evidence): Item[] {
  const { base, ledgers, entries } = report;
  const fileColumns = {
    name: column.text('Name'),
    fileId: column.label('SHA-256, first 32 digits'),
    form: column.label('Form'),
    status: column.label('Status'),
    records: column.figure('Records'),
    at: column.label('At'),
    cause: column.text('Refused because'),
  };
  const trailColumns = {
    at: column.label('At'),
    by: column.text('By'),
    action: column.label('Action'),
    subject: column.text('Subject'),
    detail: column.text('Detail'),
    reason: column.text('Reason'),
  };
  return [
    ['report.html', 'The report to sign.', periodHtml(report)],
    ['report.json', 'Its figures.', periodJson(report)],
    [
      'roll-forward.csv',
      'Each ledger from opening to closing, in both currencies.',
      csv(flatRollForwardTable(report)),
    ],
    [
      'opening-lots.csv',
      'The open lots before the period, and at each close within it. They include what was late.',
      csv(lotsTable('', ledgers, base, (ledger) => ledger.openingLots(), { asOf: column.date('As of') })),
    ],
    [
      'movements.csv',
      'Every movement that counts, in the order in which it was valued.',
      csv(lotsTable('', ledgers, base, (ledger) => ledger.movements())),
    ],
    ['differences.csv', 'Every realized difference.', csv(differencesTable(ledgers, base))],
    ['lots-used.csv', 'The lots behind each difference.', csv(lotsUsedTable(ledgers, base))],
    [
      'closing-lots.csv',
      "The open lots at the period's end.",
      csv(lotsTable('', ledgers, base, (ledger) => ledger.closingLots())),
    ],
    [
      'entries.csv',
      'Every journal line with a G/L date in the period.',
      csv(entriesTable('', entries, base)),
    ],
    [
      'files.csv',
      'The input files, each with the hash of its content.',
      csv(tableOf({ title: '' }, fileColumns, () => files)),
    ],
    ['settings.json', 'The settings in force.', [`${JSON.stringify(settings, null, 2)}\n`]],
    [
      'audit-trail.csv',
      'Who did what, when and why, up to the making of this pack.',
      csv(tableOf({ title: '' }, trailColumns, () => trail)),
    ],
  ];
}

function* csv(table: Table): Iterable<string> {
  const { columns, rows } = flattened(table);
  // Only text is guarded against being taken for a formula, so a negative amount stays a number.
  const guarded = (cell: unknown) =>
    typeof cell === 'string' && /^\s*[=+\-@]/.test(cell) ? `'${cell}` : cell;
  const line = (cells: readonly unknown[]) => `${Papa.unparse([cells.map(guarded)])}\r\n`;
  yield line(columns.map(({ title }) => title));
  for (const row of rows) yield line(row);
}

function readme({ from, to, base, firm }: PeriodReport, items: readonly Item[]): string {
  return `Exchange differences${firm === null ? '' : ` of ${firm}`}, ${from} to ${to}, base currency ${base.code}

${items.map(([path, about]) => `${path.padEnd(18)}${about}`).join('\n')}
${MANIFEST.padEnd(18)}The SHA-256 of each file above. To check: sha256sum -c ${MANIFEST}

Cash in and gains are positive. A text that a spreadsheet would take for a formula has a ' before it.

To recompute a ledger, begin with its opening lots and take its movements in order. A movement uses lots of the
opposite sign: the oldest first under FIFO, the newest under LIFO, and under average cost one pool of them all.
What is left of it opens a lot. A slice's base amount is in proportion, rounded half away from zero, and the last
slice of a lot or of a movement takes what is left. The difference is -(the lot's base + the movement's base).
The differences add up to the net realized of roll-forward.csv, and the lots that remain are closing-lots.csv.
The opening lots less the opening balance, which is the figure that was signed, are what was late.
Where roll-forward.csv names a start date, the movements up to it use no lots. They are pooled into one lot, and
what had been posted for them counts as realized and as part of its cost.
`;
}
