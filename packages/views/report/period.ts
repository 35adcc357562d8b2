/** The report of a period: what happened in it, what was posted in it, and what is still due. */
import type { PeriodReport } from '../../books/queries/period/index.js';
import { dateOfEpochDay, epochDay } from '../../domain/calendar/index.js';
import { groupBy } from '../../domain/movements/index.js';
import type { Chart, Document } from './document.js';
import { grouped, isZero, totalOf } from './figures.js';
import { accountsTable, entriesTable } from './tables/entries.js';
import { differencesTable, lotsTable, lotsUsedTable } from './tables/lots.js';
import { currenciesTable, largestTable, priorPeriodTable, resultTable } from './tables/period.js';
import { flatRollForwardTable, rollForwardTable, rollsForward } from './tables/roll-forward.js';
import { FEW, type Table, bySize } from './tables/table.js';
import { counted, methodsOf, periodName, timeOf } from './wording.js';

/** More ledgers than this are printed only on request. */
const LEDGERS_PRINTED = 50;

export function periodDocument(report: PeriodReport): Document {
  const { from, to, base, selection, close, ledgers, entries, totals } = report;
  const { posted } = totals;
  const cashAccounts = new Set(
    entries.flatMap(({ lines }) =>
      lines.flatMap(({ role, glAccount }) => (role === 'cash' ? glAccount : [])),
    ),
  );
  return {
    title: 'Exchange differences',
    reference: periodName(report),
    stamp: close ? 'closed' : 'open',
    firm: report.firm,
    byline: `${from} to ${to}, base currency ${base.code}`,
    warnings: warningsOf(report),
    outcome: close
      ? `Closed by ${close.by} on ${timeOf(close.at)}${close.reason === null ? '' : ` (${close.reason})`}. These figures no longer change.`
      : 'The period is not closed, so these figures can still change.',
    headline: [
      [`Posted in the period, ${base.code}`, posted.total],
      ['Of it realized', posted.realized],
      ['Of it prior-period', posted.priorPeriod],
      ['Of it unrealized, less reversals', posted.unrealized.plus(posted.reversals)],
    ],
    facts: [
      ['Method', methodsOf(ledgers)],
      ['Account', selection.account ?? 'all'],
      ['Currency', selection.currency ?? 'all'],
      ['Covers', `${counted(ledgers.length, 'ledger')}, ${counted(entries.length, 'entry', 'entries')}`],
    ],
    chart: chartOf(report),
    summary: periodTables(report),
    exceptions: report.exceptions,
    preparedBy: report.preparedBy.join(', ') || (close?.by ?? null),
    approvedBy: report.approvedBy.join(', ') || null,
    isLong: ledgers.length > LEDGERS_PRINTED,
    *schedules() {
      if (ledgers.length > FEW)
        yield rollForwardTable('Roll-forward by ledger', report, largestFirst(report));
      if (cashAccounts.size > FEW) yield accountsTable(entries, base);
      if (entries.filter(({ isPriorPeriod }) => isPriorPeriod).length > FEW) yield priorPeriodTable(report);
    },
    sheets: () => [
      resultTable(report),
      flatRollForwardTable(report),
      currenciesTable(report),
      accountsTable(entries, base),
      priorPeriodTable(report),
      differencesTable(ledgers, base),
      lotsUsedTable(ledgers, base),
      lotsTable('Closing lots', ledgers, base, (ledger) => ledger.closingLots()),
      entriesTable('Entries', entries, base),
    ],
  };
}

/** The tables of the pages to sign. None grows with the number of ledgers. */
function periodTables(report: PeriodReport): Table[] {
  const { base, ledgers, entries } = report;
  const sorted = largestFirst(report);
  const byCurrency = [...groupBy(sorted.flat(), ({ currency }) => currency).values()];
  const title =
    ledgers.length > FEW ? `Roll-forward of the ${FEW} ledgers with the largest result` : 'Roll-forward';
  return [
    resultTable(report),
    ...(ledgers.length > FEW ? [rollForwardTable('Roll-forward by currency', report, byCurrency)] : []),
    rollForwardTable(title, report, sorted.slice(0, FEW)),
    currenciesTable(report),
    accountsTable(entries, base, { inBrief: true }),
    priorPeriodTable(report, { inBrief: true }),
    largestTable(report),
  ];
}

const largestFirst = ({ ledgers }: PeriodReport) =>
  bySize(ledgers, ({ net, late }) => net.plus(late.net)).map((ledger) => [ledger] as const);

function warningsOf({ to, base, close, ledgers, due }: PeriodReport): string[] {
  const blocked = ledgers.filter((ledger) => ledger.blocked).length;
  const wrong = ledgers.filter((ledger) => !rollsForward(ledger)).length;
  return [
    wrong > 0 &&
      `The roll-forward does not add up in ${counted(wrong, 'ledger')}. Do not sign: run "lotstream replay".`,
    blocked > 0 && `Blocking exceptions leave the figures of ${counted(blocked, 'ledger')} incomplete.`,
    close?.isForced && 'The close was forced.',
    !isZero(due) &&
      `A net ${grouped(due)} ${base.code} for movements up to ${to} ${close ? 'had not been posted at the close' : 'has not been posted'}.`,
  ].filter((warning) => typeof warning === 'string');
}

const MOST_DAYS = 62;

/** By day, or in a long period by month. */
function chartOf({ from, to, base, days }: PeriodReport): Chart | undefined {
  const [first, last] = [days[0], days.at(-1)];
  if (!first || !last) return undefined;
  const isDaily = epochDay(to) - epochDay(from) < MOST_DAYS;
  const labelOf = (date: string) => (isDaily ? date.slice(5) : date.slice(0, 7));
  const labels = new Set<string>();
  const [start, end] = isDaily ? [from, to] : [first.date, last.date];
  for (let day = epochDay(start); day <= epochDay(end); day++) labels.add(labelOf(dateOfEpochDay(day)));
  const groups = groupBy(days, ({ date }) => labelOf(date));
  const sumOf = (label: string, side: 'gain' | 'loss') =>
    totalOf(
      (groups.get(label) ?? []).map((day) => day[side]),
      base.places,
    );
  return {
    title: `Realized by ${isDaily ? 'day' : 'month'}, ${base.code}`,
    bars: [...labels].map((label) => ({ label, gain: sumOf(label, 'gain'), loss: sumOf(label, 'loss') })),
  };
}
