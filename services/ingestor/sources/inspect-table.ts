import { InputError } from '../../../packages/domain/errors/index.js';
import {
  type Evidence,
  type Inspection,
  LedgerSums,
  type Source,
  emptyInspection,
} from '../../../packages/sources/input/index.js';
import { type Explanation, type RateTable, readTable } from '../../../packages/sources/tables/index.js';
import { Direction } from '../../../packages/sources/tables/movements.js';
import { tableSettingsOf } from '../settings.js';
import { formOf } from '../split-table.js';
import type { Reading } from './reader.js';

export async function inspectTable(file: Source, reading: Reading): Promise<Inspection> {
  const settings = tableSettingsOf(reading, reading.settings);
  const table = await readTable(file, settings);
  const inspection = { ...emptyInspection(file.name), form: formOf(table) };
  if (table.kind === 'rates') return { ...inspection, ...(await inspectRates(table, reading)) };

  const sums = new LedgerSums();
  const stated: Evidence[] = [];
  let records = 0;
  let refusal: string | null = null;
  try {
    for await (const rows of table.rows()) {
      for (const { account, currency, amount, balance = null, leftOut, line } of rows) {
        if (leftOut === undefined) sums.add({ account, currency, amount, balance });
        if (balance && stated.length < 10)
          stated.push({
            subject: `Line ${line}`,
            finding: `the ${balance} balance, to check the ledger against`,
          });
      }
      records += rows.length;
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    refusal = `${error.message.replace(/\.$/, '')}.`;
  }
  const explanation = table.explain();
  return {
    ...inspection,
    records: refusal ? 0 : records,
    ledgers: refusal ? [] : sums.list((currency) => settings.places?.(currency)),
    evidence: [...evidenceOf(explanation), ...stated],
    notices: explanation.notices,
    profile: explanation.sourceEntry,
    refusal,
  };
}

const BY = { file: 'shown by the file', setting: 'by a setting', default: 'assumed' };

function evidenceOf({ source, headerLine, columns, conventions }: Explanation): Evidence[] {
  return [
    ...(source === null ? [] : [{ subject: 'Source', finding: source }]),
    { subject: 'Header', finding: headerLine > 0 ? `line ${headerLine}` : 'none' },
    ...columns.map(({ position, title, as, why }) => ({
      subject: `Column ${position} "${title}"`,
      finding: `${as ?? 'passed over'} (${why})`,
    })),
    ...conventions.map(({ subject, value, by, proof }) => ({
      subject: subject.replace(/^./, (letter) => letter.toUpperCase()),
      finding: `${value}, ${BY[by]}${proof ? `: ${proof}` : ''}`,
    })),
  ];
}

async function inspectRates(
  table: RateTable,
  { base }: Reading,
): Promise<Pick<Inspection, 'records' | 'evidence'>> {
  const dates = new Direction();
  const quoted = new Map<string, Set<string>>();
  let records = 0;
  for await (const days of table.days()) {
    for (const { date, tableCurrency, inverse, quotes } of days) {
      const own = tableCurrency ?? base.code;
      dates.see(date);
      records += quotes.length;
      for (const quote of quotes) {
        const way = (quote.inverse ?? inverse) ? `Units per ${own}` : `${own} per unit`;
        quoted.set(way, (quoted.get(way) ?? new Set<string>()).add(quote.currency));
      }
    }
  }
  const evidence = Array.from(quoted, ([subject, currencies]) => ({
    subject,
    finding: [...currencies].join(' '),
  }));
  if (dates.firstDate)
    evidence.unshift({ subject: 'Days', finding: `${dates.firstDate} to ${dates.lastDate ?? ''}` });
  return { records, evidence };
}
