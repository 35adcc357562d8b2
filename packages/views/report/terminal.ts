import type { EntryView, ExceptionView, Report } from '../../books/queries/index.js';
import { grouped, isZero, sideTotal } from './figures.js';
import { ledgerText, revaluationText, summaryText } from './terminal/ledgers.js';
import { type Look, more, paragraph } from './terminal/lines.js';
import { reconciliationText } from './terminal/reconciliation.js';
import { type Row, figure, fixed, table, text } from './terminal/table.js';
import {
  counted,
  entriesTitle,
  exceptionCount,
  glAccountOf,
  ledgerName,
  optionsOf,
  outcomeOf,
  titleOf,
} from './wording.js';

export { lotsText } from './terminal/ledgers.js';
export { paragraph } from './terminal/lines.js';
export { reconciliationText } from './terminal/reconciliation.js';
export { type Column, type Row, figure, fixed, table, text } from './terminal/table.js';

export interface TextOptions {
  readonly detail: 'auto' | 'all' | 'totals';
  readonly color: boolean;
}

/** Past this many differences, lots and entries, nobody reads on in a terminal. */
const READABLE = 2000;
const EXCEPTIONS_SHOWN = 20;

export function* reportText(report: Report, { detail, color }: TextOptions): Iterable<string> {
  const look = { color };
  const full = detail === 'all' || (detail === 'auto' && sizeOf(report) <= READABLE);
  const limit = detail === 'all' ? Infinity : EXCEPTIONS_SHOWN;
  const { ledgers, totals, baseCurrency, reconciliation } = report;

  yield heading(report, look);
  yield* exceptionsText(report.exceptions, look, limit);
  if (reconciliation) {
    yield '\n';
    yield* reconciliationText(reconciliation, look, limit);
  }

  if (ledgers.length === 0) yield '\nNo ledger has movements for this run.\n';
  else if (report.kind === 'unrealized') yield* revaluationText(report, look);
  else if (!full) yield* summaryText(report, look);
  else for (const ledger of ledgers) yield* ledgerText(ledger, baseCurrency, look);

  if (report.kind === 'unrealized' ? ledgers.length > 0 : full && ledgers.length > 1) {
    const figures = `gains ${grouped(totals.gain)}, losses ${grouped(totals.loss)}, net ${grouped(totals.net)}`;
    yield `\n${paragraph(`Total of ${counted(ledgers.length, 'ledger')}: ${figures} ${baseCurrency}`, look, 'bold')}`;
  }
  if (full) yield* entriesText(report, look);

  yield '\n';
  if (!full)
    yield paragraph('Totals only. To see the rest, use --detail all, --account or --html FILE.', look);
  yield paragraph(outcomeOf(report), look, 'bold');
  if (report.entries.length > 0) yield paragraph(nextStep(report), look);
}

function sizeOf({ kind, ledgers, entries }: Report): number {
  if (kind === 'unrealized') return entries.length;
  return ledgers.reduce(
    (size, ledger) => size + ledger.differenceCount + ledger.openLotCount,
    entries.length,
  );
}

function heading(report: Report, look: Look): string {
  const { mode, runId, baseCurrency } = report;
  const title = `${titleOf(report)}: ${mode.toUpperCase()} run ${runId}, base currency ${baseCurrency}`;
  const options = optionsOf(report).flatMap(({ label, value }) =>
    value === null ? [] : [`${label} ${value}`],
  );
  return (
    paragraph(title, look, 'bold') + (options.length > 0 ? paragraph(`${options.join('. ')}.`, look) : '')
  );
}

/** Blocking exceptions, then notices, at most `limit` of each. */
export function* exceptionsText(
  exceptions: readonly ExceptionView[],
  look: Look = {},
  limit = Infinity,
): Iterable<string> {
  if (exceptions.length === 0) return;
  const rows = [true, false].flatMap((blocking): Row[] => {
    const all = exceptions.filter((exception) => exception.blocking === blocking);
    const label = blocking ? 'BLOCKING' : 'Notice';
    const shown = all.slice(0, limit).map((exception) => [label, ledgerName(exception), exception.message]);
    if (all.length > limit) shown.push([label, '', more(all.length - limit)]);
    return shown.map((cells) => ({ cells, style: blocking ? 'red' : undefined }));
  });
  yield `\n${paragraph(`Exceptions: ${exceptionCount(exceptions)}`, look, 'bold')}`;
  yield* table([fixed(''), text(''), text('')], rows, { ...look, indent: 2 });
}

function* entriesText(report: Report, look: Look): Iterable<string> {
  if (report.entries.length === 0) return;
  const names = [fixed('G/L date'), text('Ledger'), text('Document'), text('G/L account')];
  const sides = ['Debit', 'Credit'].map((side) => figure(`${side} ${report.baseCurrency}`));
  yield `\n${paragraph(entriesTitle(report), look, 'bold')}`;
  yield* table([...names, ...sides], entryRows(report.entries), { ...look, indent: 2 });
}

const UNDOCUMENTED = { realized: '-', unrealized: 'revaluation', reversal: 'reversal' };

function* entryRows(entries: readonly EntryView[]): Iterable<Row> {
  const side = (amount: string) => (isZero(amount) ? null : grouped(amount));
  for (const entry of entries) {
    const names = [entry.glDate, ledgerName(entry), entry.document ?? UNDOCUMENTED[entry.kind]];
    for (const [index, line] of entry.lines.entries()) {
      yield [
        ...(index === 0 ? names : [null, null, null]),
        glAccountOf(line),
        side(line.debit),
        side(line.credit),
      ];
    }
  }
  const totals = [sideTotal(entries, 'debit'), sideTotal(entries, 'credit')].map(grouped);
  yield { cells: [null, null, null, 'Total', ...totals], style: 'bold' };
}

function nextStep({ mode, runId, options }: Report): string {
  if (mode === 'final') return `To export: lotstream journal --run ${runId} --format csv`;
  const flags = [
    '--final',
    ...(options.gainsAccount === null ? ['--gains-account ACCOUNT'] : []),
    ...(options.lossesAccount === null ? ['--losses-account ACCOUNT'] : []),
  ];
  return `To post, run again with ${flags.join(' ')}.`;
}
