import type { LedgerView, Report } from '../../books/queries/index.js';
import type { PeriodReport } from '../../books/queries/period/index.js';
import type { BaseCurrency } from '../../domain/money/index.js';
import type { Document } from './document.js';
import { grouped, isZero, totalOf, unexplained } from './figures.js';
import { periodDocument } from './period.js';
import { ledgersTable, runDocument } from './run.js';
import { entriesTable } from './tables/entries.js';
import { ledgerTable, tieOut } from './tables/lots.js';
import { exceptionsText } from './terminal/exceptions.js';
import { type Look, paragraph } from './terminal/lines.js';
import { reconciliationText } from './terminal/reconciliation.js';
import { tableText } from './terminal/table.js';
import {
  counted,
  entriesTitle,
  ledgerName,
  listingOf,
  listsDifferences,
  methodsOf,
  optionsOf,
} from './wording.js';

export { exceptionsText } from './terminal/exceptions.js';
export { paragraph } from './terminal/lines.js';
export { reconciliationText } from './terminal/reconciliation.js';
export { type Column, type Row, figure, fixed, table, text } from './terminal/table.js';

export interface TextOptions {
  readonly detail: 'auto' | 'all' | 'totals';
  readonly color: boolean;
}

const EXCEPTIONS_SHOWN = 20;

export function* reportText(report: Report, { detail, color }: TextOptions): Iterable<string> {
  const look = { color };
  const { mode, runId, base, ledgers, entries, entryTotals } = report;
  const document = runDocument(report);
  const isFull = detail === 'all' || (detail === 'auto' && !document.isLong);
  const options = optionsOf(report).flatMap(({ label, value }) =>
    value === null ? [] : [`${label} ${value}.`],
  );
  const [gains, losses, net] = [entryTotals.gain, entryTotals.loss, entryTotals.net].map(grouped);

  yield paragraph(
    `${document.title}: ${mode.toUpperCase()} run ${runId}, base currency ${base.code}`,
    look,
    'bold',
  );
  for (const warning of document.warnings) yield paragraph(warning, look, 'yellow');
  yield paragraph([`Method ${methodsOf(ledgers)}.`, ...options].join(' '), look);
  yield paragraph(
    `${mode === 'proof' ? 'Due' : 'Posted'} in this run: gains ${gains}, losses ${losses}, net ${net} ${base.code}`,
    look,
    'bold',
  );
  yield* findingsText(document, look, detail);

  if (ledgers.length === 0) yield '\nNo ledger has movements for this run.\n';
  if (isFull && listsDifferences(report)) {
    for (const table of document.schedules()) yield* tableText(table, look);
  } else {
    yield* tableText(ledgersTable(report), look);
    for (const ledger of ledgers.filter((each) => !isZero(unexplained(each))))
      yield paragraph(`${ledgerName(ledger)}: ${tieOut(ledger)}`, look, 'red');
    if (isFull && entries.length > 0)
      yield* tableText(entriesTable(entriesTitle(report), entries, base), look);
  }

  yield '\n';
  if (!isFull)
    yield paragraph('Totals only. To see the rest, use --detail all, --account or --html FILE.', look);
  else if (
    listsDifferences(report) &&
    report.listing !== 'all' &&
    !isZero(report.totals.net.minus(entryTotals.net))
  )
    yield paragraph(`Listed: ${listingOf(report)}. --detail all lists every difference.`, look);
  yield paragraph(document.outcome, look, 'bold');
  if (entries.length > 0) yield paragraph(nextStep(report), look);
}

/** What `report` prints: the pages to sign, and with `--detail all` the schedules. */
export function* periodText(report: PeriodReport, { detail, color }: TextOptions): Iterable<string> {
  const look = { color };
  const document = periodDocument(report);
  const { firm, title, byline, warnings, facts, summary } = document;
  yield paragraph(`${firm === null ? '' : `${firm}: `}${title}, ${byline}`, look, 'bold');
  for (const warning of warnings) yield paragraph(warning, look, 'yellow');
  yield paragraph(facts.map(([label, value]) => `${label} ${value}.`).join(' '), look);
  yield* findingsText(document, look, detail);
  for (const table of summary) yield* tableText(table, look);
  const schedules = [...document.schedules()];
  if (detail === 'all') for (const table of schedules) yield* tableText(table, look);
  yield '\n';
  if (detail !== 'all' && schedules.length > 0)
    yield paragraph('To see every ledger, use --detail all, --html FILE or --xlsx FILE.', look);
  yield paragraph(document.outcome, look, 'bold');
}

function* findingsText({ exceptions, reconciliation }: Document, look: Look, detail: TextOptions['detail']) {
  const limit = detail === 'all' ? Infinity : EXCEPTIONS_SHOWN;
  yield* exceptionsText(exceptions, look, limit);
  if (!reconciliation) return;
  yield '\n';
  yield* reconciliationText(reconciliation, look, limit);
}

function nextStep({ mode, runId, options, reverses }: Report): string {
  if (mode === 'final') return `To export: lotstream journal --run ${runId} --format csv`;
  const missing = [
    ...(options.gainsAccount === null ? ['--gains-account ACCOUNT'] : []),
    ...(options.lossesAccount === null ? ['--losses-account ACCOUNT'] : []),
  ];
  if (missing.length > 0 && reverses === null) return `To post, run again with --final ${missing.join(' ')}.`;
  return `To post exactly this: lotstream run --post ${runId}`;
}

/** What `lots` prints. */
export function* lotsText(
  ledgers: readonly LedgerView[],
  base: BaseCurrency,
  asOf: string | null,
  look: Look = {},
): Iterable<string> {
  const holding = ledgers.filter((ledger) => ledger.openLotCount > 0 || ledger.blocked);
  const when = asOf === null ? '' : ` as of ${asOf}`;
  if (holding.length === 0) {
    yield paragraph(`No open lots${when}.`, look);
    return;
  }
  yield paragraph(`Open lots${when}, base currency ${base.code}`, look, 'bold');
  for (const ledger of holding)
    yield* tableText({ ...ledgerTable(ledger, ledger, base), foot: undefined }, look);
  const lots = counted(
    holding.reduce((count, ledger) => count + ledger.openLotCount, 0),
    'lot',
  );
  const cost = grouped(
    totalOf(
      holding.map((ledger) => ledger.baseBalance),
      base.places,
    ),
  );
  yield `\n${paragraph(`${lots} in ${counted(holding.length, 'ledger')}, at a cost of ${cost} ${base.code}.`, look)}`;
}
