import { InputError } from '../../domain/errors/index.js';
import { type Source, isZip } from '../input/index.js';
import { DELIMITERS, csvGrid } from './grid/csv.js';
import { Text } from './grid/text.js';
import { ledgerTable } from './ledger/ledger.js';
import { rateTable } from './rates/rates.js';
import { type Found, type NearMiss, recognise } from './recognise.js';
import type { LedgerTable, RateTable, TableSettings } from './table.js';
import { placed } from './values/fault.js';

const UNKNOWN =
  'is not a file we know: found no header of a ledger (account, currency, date, amount), an F0911 export or ' +
  'a rate table. If its columns go by other titles, say so in tables.columns';

const OTHER_FORMATS = [
  [/^\xd0\xcf.\xe0/, 'is an old .xls workbook, or one with a password; save it as .xlsx or CSV without one'],
  [/^%PDF-/, 'is a PDF document; export the ledger as CSV or .xlsx'],
  [
    /^(?:\xef\xbb\xbf)?\s*<[?!a-z]/i,
    'is HTML or XML, whatever its name; open it and save it as .xlsx or CSV',
  ],
] as const;

/** Tells from its content what kind of table a CSV or xlsx file is. Its rows are read only when asked for. */
export async function readTable(
  source: Source,
  settings: TableSettings = {},
): Promise<LedgerTable | RateTable> {
  const misses: NearMiss[] = [];
  const found = await (isZip(source.head) ? findInWorkbook : findInText)(source, settings, misses);
  if (!found) {
    const [nearest] = misses.sort((a, b) => b.known - a.known);
    if (nearest) throw new InputError({ file: nearest.file, line: nearest.line }, nearest.reason);
    throw new InputError({ file: source.name }, UNKNOWN);
  }
  const { grid, header, as } = found;
  try {
    return typeof as === 'string'
      ? ledgerTable(grid, header, as, settings)
      : rateTable(grid, header, as, settings);
  } catch (error) {
    throw placed(error, { file: grid.name, line: header.line });
  }
}

/** The delimiter is the one under which a header appears. */
async function findInText(
  source: Source,
  settings: TableSettings,
  misses: NearMiss[],
): Promise<Found | null> {
  const start = source.head.toString('latin1', 0, 64);
  const other = OTHER_FORMATS.find(([signature]) => signature.test(start));
  if (other) throw new InputError({ file: source.name }, other[1]);
  const text = new Text(source, settings.encoding);

  const declared = /^\W*sep=([^\w\r\n"\\\]^])/i.exec(start.replaceAll('\0', ''))?.[1];
  const delimiters = new Set([declared ?? ',', ...DELIMITERS]);
  const faults: InputError[] = [];
  for (const delimiter of delimiters) {
    try {
      const found = await recognise(csvGrid(text, delimiter), settings, misses);
      if (found) return found;
    } catch (error) {
      // Quotes that are right for one delimiter are faulty for the others.
      if (!(error instanceof InputError) || error.place.line === undefined) throw error;
      faults.push(error);
    }
  }
  const [fault] = faults;
  if (fault && faults.length === delimiters.size && misses.length === 0 && !source.head.includes(0)) {
    throw new InputError(fault.place, `${fault.reason}; this may not be a file we know`);
  }
  return null;
}

async function findInWorkbook(
  source: Source,
  settings: TableSettings,
  misses: NearMiss[],
): Promise<Found | null> {
  const { openWorkbook } = await import('./xlsx/workbook.js');
  const sheets = await openWorkbook(source);
  const refuse = (reason: string, among: { title: string }[]) =>
    new InputError({ file: source.name }, `${reason}: ${among.map(({ title }) => `"${title}"`).join(', ')}`);

  const wanted = settings.sheet?.trim().toLowerCase();
  const chosen = sheets.filter(({ title }) => wanted === undefined || title.trim().toLowerCase() === wanted);
  if (wanted !== undefined && chosen.length === 0) {
    throw refuse(`has no sheet "${settings.sheet ?? ''}", which tables.sheet names. It has`, sheets);
  }
  const likely = [];
  for (const { title, grid } of chosen) {
    const found = await recognise(grid, settings, misses);
    // A sheet of movements with one title wrong must not be passed over for its neighbour.
    if (found || misses.some(({ file, known }) => file === grid.name && known > 3))
      likely.push({ title, found });
  }
  if (likely.length > 1)
    throw refuse('has several sheets that could be meant; name one in tables.sheet', likely);
  return likely[0]?.found ?? null;
}
