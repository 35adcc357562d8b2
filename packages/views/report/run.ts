/** The report of a run. It leads with what the run posts, and is signed for that. */
import { type LedgerView, type Report, byLedger } from '../../books/queries/index.js';
import { type LedgerName, RUN_KINDS, ledgerKey } from '../../domain/journal/index.js';
import { type Document, READABLE } from './document.js';
import { grouped, isZero, totalOf, unexplained, unlessZero } from './figures.js';
import { accountsTable, entriesTable } from './tables/entries.js';
import { type Listed, differencesTable, ledgerTable, lotsTable, lotsUsedTable } from './tables/lots.js';
import { FEW, FILES, type Table, WORKBOOK, bySize, column, tableOf } from './tables/table.js';
import {
  counted,
  entriesTitle,
  listingOf,
  listsDifferences,
  methodsOf,
  optionsOf,
  outcomeOf,
  timeOf,
  titleOf,
  workFileOf,
} from './wording.js';

export function runDocument(report: Report): Document {
  const { runId, mode, base, ledgers, entries, entryTotals } = report;
  const [listed, rows] = [listedOf(report), ledgerRows(report)];
  const hasLots =
    report.listing !== 'run' || ledgers.reduce((count, each) => count + each.openLotCount, 0) <= READABLE / 2;
  const largest = bySize(rows, ({ net }) => net ?? totalOf([], base.places)).slice(0, FEW);
  const isBrief = rows.length > FEW;
  const all = ledgersTable(report, rows);
  const untied = rows.filter(({ gap }) => gap).length;
  const verb = mode === 'proof' ? 'due' : 'posted';
  const journal = entries.length > 0 ? [entriesTable(entriesTitle(report), entries, base)] : [];
  return {
    title: titleOf(report),
    reference: `${mode} run ${runId}`,
    stamp: mode,
    firm: report.firm,
    byline: `Run ${runId}, requested by ${report.requestedBy} on ${timeOf(report.requestedAt)}`,
    warnings: [
      ...(report.reverses === null ? [] : [`Reverses ${RUN_KINDS[report.kind].noun} ${report.reverses}.`]),
      ...report.changes,
      ...(untied > 0
        ? [`The tie-out fails in ${counted(untied, 'ledger')}. Do not sign: run "lotstream replay".`]
        : []),
    ],
    outcome: outcomeOf(report),
    headline: [
      [`Net ${verb} in this run, ${base.code}`, entryTotals.net],
      [`Gains ${verb}, ${base.code}`, entryTotals.gain],
      [`Losses ${verb}, ${base.code}`, entryTotals.loss],
      [entriesTitle(report), entries.length],
    ],
    facts: [
      ['Method', methodsOf(ledgers)],
      ...optionsOf(report).map(({ label, value, otherwise }) => [label, value ?? otherwise] as const),
      ...(listsDifferences(report) ? [['Listed', listingOf(report)] as const] : []),
    ],
    summary: [
      isBrief
        ? ledgersTable(report, largest, `The ${FEW} largest of ${counted(rows.length, 'ledger')}`)
        : all,
      accountsTable(entries, base, { inBrief: true }),
    ],
    exceptions: report.exceptions,
    reconciliation: report.reconciliation,
    preparedBy: report.requestedBy,
    approvedBy: report.approvedBy,
    get isLong() {
      return isLong(report, listed, hasLots);
    },
    *schedules() {
      if (isBrief) yield all;
      const lists = new Map(listed.map((each) => [ledgerKey(each), each]));
      for (const { ledger: name, view, status } of rows) {
        const share =
          report.listing === 'run' && listsDifferences(report)
            ? report.shares.get(ledgerKey(name))
            : undefined;
        const parts = { listed: lists.get(ledgerKey(name)), share, hasLots };
        if (parts.listed ?? status ?? hasLots) yield ledgerTable(name, view, base, parts);
      }
      yield* journal;
    },
    sheets: () => [
      all,
      accountsTable(entries, base),
      ...(listsDifferences(report) ? [differencesTable(listed, base), lotsUsedTable(listed, base)] : []),
      lotsTable('Open lots', ledgers, base, (ledger) => ledger.openLots()),
      entriesTable(entriesTitle(report), entries, base),
    ],
  };
}

function listedOf(report: Report): Listed[] {
  const { listing, ledgers, shares } = report;
  if (!listsDifferences(report)) return [];
  if (listing === 'run') return [...shares.values()].sort(byLedger);
  if (listing === 'all') return [...ledgers];
  return ledgers.map((ledger) => ({ ...ledger, differences: () => ledger.differences(listing.from) }));
}

/** It reads no more differences than it takes to tell. */
function isLong({ ledgers, entries }: Report, listed: readonly Listed[], hasLots: boolean): boolean {
  // A ledger has a row in the summary, and a heading above its differences.
  let rows = ledgers.length + listed.length + entries.length;
  if (hasLots) for (const { openLotCount } of ledgers) rows += openLotCount;
  for (const ledger of listed) {
    if (rows > READABLE) break;
    const differences = ledger.differences()[Symbol.iterator]();
    while (rows <= READABLE && !differences.next().done) rows++;
    differences.return?.();
  }
  return rows > READABLE;
}

/** A row for each ledger that has movements or entries. */
function ledgerRows({ ledgers, shares }: Report) {
  const views = new Map(ledgers.map((ledger) => [ledgerKey(ledger), ledger]));
  const names = [...new Map<string, LedgerName>([...views, ...shares]).values()].sort(byLedger);
  return names.map((ledger) => {
    const [view, share] = [views.get(ledgerKey(ledger)), shares.get(ledgerKey(ledger))];
    const status = view && statusOf(view);
    return {
      ledger,
      view,
      balance: view?.balance,
      baseBalance: view?.baseBalance,
      movementsBase: view?.movementsBase,
      rate: view?.rate,
      value: view?.value,
      unrealized: view?.unrealized,
      gain: share?.gain,
      loss: share?.loss,
      net: share?.net,
      netToDate: view?.net,
      rateSource: view?.value === null ? 'no rate' : view?.rateSource,
      gap: view && unlessZero(unexplained(view)),
      workFile: view && workFileOf(view),
      status,
      look: status ? ('alert' as const) : undefined,
    };
  });
}

function statusOf(ledger: LedgerView): string | undefined {
  if (ledger.blocked) return 'BLOCKED';
  return isZero(unexplained(ledger)) ? undefined : 'DOES NOT TIE OUT';
}

function cashCheckOf({ cashCheck, base }: Report) {
  if (!cashCheck) return undefined;
  const gap = cashCheck.cash.minus(cashCheck.value);
  const cash = `with this run the cash accounts hold ${grouped(cashCheck.cash)} ${base.code}`;
  if (isZero(gap)) return { foot: `Check: ${cash}, which is the balances at the closing rates.` };
  const value = `the balances at the closing rates are ${grouped(cashCheck.value)}`;
  return { foot: `OFF BY ${grouped(gap)}: ${cash}, but ${value}.`, isAlert: true };
}

export function ledgersTable(report: Report, rows = ledgerRows(report), title = 'Ledgers'): Table {
  const { kind, base, ledgers, totals, entryTotals } = report;
  const held = {
    ledger: column.ledger('Ledger'),
    balance: column.figure('Balance'),
    baseBalance: column.figure(`Cost ${base.code}`),
  };
  const rest = { status: column.label('Status'), workFile: column.text('Work file', WORKBOOK) };
  const total = {
    ledger: 'All ledgers',
    baseBalance: totalOf(
      ledgers.map(({ baseBalance }) => baseBalance),
      base.places,
    ),
    ...entryTotals,
    netToDate: totals.net,
    unrealized: totals.net,
    look: 'total' as const,
  };
  const all = () => (rows.length > 0 ? [...rows, total] : []);
  if (RUN_KINDS[kind].revalues && report.reverses === null) {
    const valued = {
      rate: column.rate('Rate'),
      rateSource: column.text('Rate from', { isNote: true }),
      value: column.figure(`Value ${base.code}`),
      unrealized: column.figure('Unrealized'),
      net: column.figure('This run', FILES),
    };
    const about = 'a run posts the unrealized difference, less any posted before for its date';
    return tableOf({ title, about, ...cashCheckOf(report) }, { ...held, ...valued, ...rest }, all);
  }
  const realized = {
    gain: column.figure('Gains, this run', FILES),
    loss: column.figure('Losses, this run', FILES),
    net: column.figure('Net, this run'),
    netToDate: column.figure('Net to date'),
    movementsBase: column.figure('Movements to date', WORKBOOK),
    gap: column.figure('Tie-out gap', WORKBOOK),
  };
  return tableOf(
    { title, about: `balances in each ledger's currency, the rest in ${base.code}` },
    { ...held, ...realized, ...rest },
    all,
  );
}
