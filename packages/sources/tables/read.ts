import { InputError } from '../../domain/errors/index.js';
import { type Source, isZip } from '../input/index.js';
import { DELIMITERS, csvGrid } from './grid/csv.js';
import { Text } from './grid/text.js';
import { ledgerTable } from './ledger/ledger.js';
import { closest, fitsHeader, sourcesFor, withSource } from './profiles.js';
import { rateDocument } from './rates/documents.js';
import { rateTable } from './rates/rates.js';
import { type Found, type NearMiss, recognise } from './recognise.js';
import type { FileSettings, LedgerTable, RateTable, TableSettings } from './table.js';
import { placed } from './values/fault.js';

const UNKNOWN =
  'is not a file we know: found no header of a ledger (account, currency, date, amount), an F0911 export or ' +
  'a rate table. If its columns go by other titles, say so in tables.columns or a source';

const OTHER_FORMATS = [
  [/^\xd0\xcf.\xe0/, 'is an old .xls workbook, or one with a password; save it as .xlsx or CSV without one'],
  [/^%PDF-/, 'is a PDF document; export the ledger as CSV or .xlsx'],
  [
    /^(?:\xef\xbb\xbf)?\s*<[?!a-z]/i,
    'is HTML or XML, whatever its name; open it and save it as .xlsx or CSV',
  ],
] as const;

/** Tells from its content what kind of table a file is. Its rows are read only when asked for. */
export async function readTable(
  source: Source,
  config: TableSettings = {},
): Promise<LedgerTable | RateTable> {
  const published = await rateDocument(source);
  if (published) return published;
  const { found, settings } = await findWithSource(source, config);
  const { grid, header, as } = found;
  try {
    return typeof as === 'string'
      ? ledgerTable(grid, header, as, settings)
      : rateTable(grid, header, as, config);
  } catch (error) {
    throw placed(error, { file: grid.name, line: header.line });
  }
}

/** The header, and the settings of the source that the flag, the file's name or its titles choose, if any. */
async function findWithSource(
  source: Source,
  config: TableSettings,
): Promise<{ found: Found; settings: FileSettings }> {
  const fitting = new Map<string, { found: Found; settings: FileSettings }>();
  let refusal: InputError | undefined;
  for (const name of config.source === undefined ? sourcesFor(source.name, config) : [config.source]) {
    const settings = withSource(config, name);
    const found = await find(source, settings);
    const isNamed = config.source !== undefined || (settings.files !== undefined && !settings.header);
    if (found instanceof InputError) refusal ??= isNamed ? found : undefined;
    else if (config.source !== undefined || fitsHeader(settings, found.header.cells))
      fitting.set(name, { found, settings });
  }
  const chosen = fitting.get(closest(source.name, [...fitting.keys()], config) ?? '');
  if (chosen) return chosen;
  const settings = { ...config, source: undefined };
  const found = await find(source, settings);
  // A rate file may come along with the files of a source.
  if (refusal && (found instanceof InputError || found.as === 'csv')) throw refusal;
  if (found instanceof InputError) throw found;
  return { found, settings };
}

async function find(source: Source, settings: FileSettings): Promise<Found | InputError> {
  const misses: NearMiss[] = [];
  try {
    const found = await (isZip(source.head) ? findInWorkbook : findInText)(source, settings, misses);
    if (found) return found;
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
  misses.sort((a, b) => b.known - a.known);
  const nearest = misses.find(({ ledger }) => ledger) ?? misses[0];
  if (!nearest) return new InputError({ file: source.name }, UNKNOWN);
  return nearest.ledger ?? new InputError({ file: nearest.file, line: nearest.line }, nearest.reason);
}

/** The delimiter is the one under which a header appears. */
async function findInText(source: Source, settings: FileSettings, misses: NearMiss[]): Promise<Found | null> {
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
  settings: FileSettings,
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
  const likely: { title: string; found: Found | null }[] = [];
  const possible: typeof likely = [];
  for (const { title, grid } of chosen) {
    const found = await recognise(grid, settings, misses);
    // A sheet of movements with one title wrong must not be passed over for its neighbour.
    const own = misses.filter(({ file }) => file === grid.name);
    if (found || own.some(({ known }) => known > 3)) likely.push({ title, found });
    else if (own.some(({ ledger }) => ledger)) possible.push({ title, found });
  }
  if (likely.length === 0) likely.push(...possible);
  if (likely.length > 1)
    throw refuse('has several sheets that could be meant; name one in tables.sheet', likely);
  return likely[0]?.found ?? null;
}
