import { printable } from '../report/index.js';
import type { Format } from './format.js';

/** Where a spreadsheet would begin a formula. Many locales also split a CSV at semicolons, quoted or not. */
const FORMULA = /(^|;)(?=[\s"]*[=+\-@＝＋－＠])/g;

/** Users' text on one line, with an apostrophe wherever it could be taken for a formula. */
export function inert(text: string): string {
  return printable(text).replace(FORMULA, "$1'");
}

/** A record of RFC 4180. */
export function csvRow(fields: readonly string[]): string {
  const quoted = fields.map((field) =>
    /[",;]|^ | $/.test(field) ? `"${field.replaceAll('"', '""')}"` : field,
  );
  return `${quoted.join(',')}\r\n`;
}

const ENTRY_COLUMNS = [
  'entry_id',
  'run_id',
  'kind',
  'gl_date',
  'account',
  'currency',
  'document',
  'description',
];
const LINE_COLUMNS = ['line', 'gl_account', 'role', 'base_currency', 'debit', 'credit'];

export const csv: Format = {
  opening: csvRow([...ENTRY_COLUMNS, ...LINE_COLUMNS]),
  entry({ id, runId, kind, glDate, account, currency, baseCurrency, document, description, lines }) {
    const entry = [id, runId, kind, glDate, account, currency, document ?? '', description].map(inert);
    const rows = lines.map(({ glAccount, role, debit, credit }, index) =>
      csvRow([...entry, String(index + 1), inert(glAccount ?? ''), role, baseCurrency, debit, credit]),
    );
    return rows.join('');
  },
};
