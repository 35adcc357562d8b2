import type { EntryView, LineView } from '../../books/queries/index.js';
import { ordinalOf } from '../../domain/calendar/index.js';
import { UsageError } from '../../domain/errors/index.js';
import { printable } from '../report/index.js';
import { csvRow, inert } from './csv.js';
import { type Format, accountOf, signedAmount } from './format.js';

export interface JdeSettings {
  readonly user?: string | undefined;
  readonly company?: string | undefined;
  readonly documentType?: string | undefined;
  readonly currencyMode?: string | undefined;
}

// prettier-ignore
const COLUMNS = [
  'VNEDUS', 'VNEDBT', 'VNEDTN', 'VNEDLN', 'VNEDSP', 'VNEDTC', 'VNEDTR', 'VNDGJ', 'VNCO', 'VNDCT',
  'VNANI', 'VNAM', 'VNLT', 'VNAA', 'VNCRCD', 'VNCRRM', 'VNEXA', 'VNEXR', 'VNR1',
] as const;

const ACCOUNT_LENGTH = 29;
const AMOUNT_DIGITS = 15;

/** The batch table that JD Edwards' R09110Z posts, one row per line. */
export function f0911z1(settings: JdeSettings = {}): Format {
  const configured = configuredColumns(settings);
  const row = (entry: EntryView, line: LineView, index: number) => {
    const where = `Entry ${entry.id}`;
    const values: Record<(typeof COLUMNS)[number], string> = {
      ...configured,
      VNEDBT: exact(entry.runId, 15, `${where}: run id`, 'VNEDBT'),
      VNEDTN: exact(entry.id, 22, 'Entry id', 'VNEDTN'),
      VNEDLN: String((index + 1) * 1000),
      VNEDSP: '0',
      VNEDTC: 'A',
      VNEDTR: 'J',
      VNDGJ: julian(entry),
      VNANI: exact(accountOf(line, entry), ACCOUNT_LENGTH, `${where}: G/L account`, 'VNANI'),
      VNAM: '2',
      VNLT: 'AA',
      VNAA: minorUnits(line, entry),
      // With the ledger's currency here, JD Edwards would work out a foreign amount and move the balance.
      VNCRCD: exact(entry.baseCurrency, 3, `${where}: base currency`, 'VNCRCD'),
      VNEXA: freeText(entry.description, 30),
      VNEXR: freeText(`${entry.account} ${entry.currency} ${entry.document ?? ''}`, 30),
      VNR1: freeText(entry.document ?? '', 8),
    };
    return csvRow(COLUMNS.map((column) => values[column]));
  };
  return {
    opening: csvRow(COLUMNS),
    entry: (entry) => entry.lines.map((line, index) => row(entry, line, index)).join(''),
  };
}

/** Throws the UsageError that an export would, so that a run can refuse before it posts. */
export function checkF0911z1Account(glAccount: string): void {
  exact(glAccount, ACCOUNT_LENGTH, 'G/L account', 'VNANI');
}

/** The same for the settings. */
export function checkJdeSettings(settings: JdeSettings): void {
  configuredColumns(settings);
}

function configuredColumns({
  user = 'LOTSTREAM',
  company = '1',
  documentType = 'JX',
  currencyMode = 'D',
}: JdeSettings) {
  return {
    VNEDUS: exact(user, 10, 'jde.user', 'VNEDUS'),
    VNCO: exact(company, 5, 'jde.company', 'VNCO').padStart(5, '0'),
    VNDCT: exact(documentType, 2, 'jde.documentType', 'VNDCT'),
    VNCRRM: exact(currencyMode, 1, 'jde.currencyMode', 'VNCRRM'),
  };
}

/** A value that identifies something: changing it to make it fit would post to another place. */
function exact(value: string, length: number, what: string, column: string): string {
  const fault = faultOf(value, length);
  if (fault === null) return value;
  throw new UsageError(`${what} "${printable(value)}" cannot go into F0911Z1's ${column}: ${fault}.`);
}

function faultOf(value: string, length: number): string | null {
  if (value.trim() === '') return 'it is blank';
  if (value.length > length) return `it has ${value.length} characters and the column holds ${length}`;
  if (printable(value) !== value) return 'it has a control character';
  return inert(value) === value ? null : 'a spreadsheet would take it for a formula';
}

/** Blank is one space, as JD Edwards keeps it: Oracle would load an empty string as null. */
function freeText(text: string, length: number): string {
  const cut = inert(text.trim()).slice(0, length);
  return cut.replace(/\p{Cs}$/u, '').trimEnd() || ' ';
}

/** `CYYDDD`, where C counts centuries from 1900. */
function julian({ id, glDate }: EntryView): string {
  const years = Number(glDate.slice(0, 4)) - 1900;
  if (years < 0 || years > 999) {
    throw new UsageError(
      `Entry ${id}: date ${glDate} cannot go into F0911Z1's VNDGJ, which holds 1900 to 2899.`,
    );
  }
  return String(years * 1000 + ordinalOf(glDate)).padStart(6, '0');
}

function minorUnits(line: LineView, { id }: EntryView): string {
  const amount = signedAmount(line);
  const units = String(BigInt(amount.replace('.', '')));
  if (units.replace('-', '').length <= AMOUNT_DIGITS) return units;
  throw new UsageError(
    `Entry ${id}: amount ${amount} cannot go into F0911Z1's VNAA, which holds ${AMOUNT_DIGITS} digits.`,
  );
}
