import type { LedgerView, Reconciliation, Report, SourceView } from '../../../books/queries/index.js';
import { isIsoDate } from '../../../domain/calendar/index.js';
import { negated, sliceOf, unexplained } from '../figures.js';
import {
  blockingFirst,
  entriesTitle,
  exceptionCount,
  glAccountOf,
  optionsOf,
  outcomeOf,
  reconciliationOutcome,
  requestTime,
  titleOf,
  workFileOf,
} from '../wording.js';
import { type Cell, amount, date, rate } from './cells.js';
import type { Column, Sheet } from './workbook.js';

const text = (title: string, width = 18): Column => ({ title, width });
const day = (title: string): Column => ({ title, width: 14 });
const figure = (title: string, width = 19): Column => ({ title, width, figure: true });

const LEDGER = [text('Account', 16), text('Currency', 12)];
const SOURCE = [text('File', 26), figure('Line', 9)];
const RATE = [figure('Rate'), text('Rate from')];
const place = (source: SourceView | null): Cell[] => [source?.file ?? null, source?.line ?? null];

/** Flat tables, one kind of row a sheet, so that they can be filtered, summed and pivoted. */
export function sheetsOf(report: Report): Sheet[] {
  return [
    summary(report),
    exceptions(report),
    ...(report.reconciliation ? [reconciliation(report.reconciliation)] : []),
    ledgers(report),
    ...(report.kind === 'realized' ? [differences(report), lotsUsed(report)] : [revaluation(report)]),
    openLots(report),
    entries(report),
  ];
}

function summary(report: Report): Sheet {
  const { totals, baseCurrency } = report;
  const options = optionsOf(report).map(({ label, value, otherwise }) => [
    label,
    value !== null && isIsoDate(value) ? date(value) : (value ?? otherwise),
  ]);
  const rows: Cell[][] = [
    ['Run', report.runId],
    ['Outcome', outcomeOf(report)],
    ['Requested by', report.requestedBy],
    ['Requested at', requestTime(report)],
    ['Exceptions', exceptionCount(report.exceptions)],
    ...(report.reconciliation ? [['Reconciliation', reconciliationOutcome(report.reconciliation)]] : []),
    [],
    [`Gains ${baseCurrency}`, amount(totals.gain)],
    [`Losses ${baseCurrency}`, amount(totals.loss)],
    [`Net ${baseCurrency}`, amount(totals.net)],
    [],
    ...options,
    [],
    ['Prepared by'],
    ['Approved by'],
  ];
  return {
    name: 'Summary',
    columns: [text(titleOf(report), 36), text(report.mode.toUpperCase(), 28), text('', 70)],
    rows,
  };
}

function exceptions(report: Report): Sheet {
  const rows = blockingFirst(report.exceptions).map(
    ({ blocking, account, currency, code, source, message }) => {
      return [blocking ? 'Blocking' : 'Notice', account, currency, code, ...place(source), message];
    },
  );
  return {
    name: 'Exceptions',
    columns: [text('Kind', 12), ...LEDGER, text('Code', 22), ...SOURCE, text('Cause', 120)],
    rows,
  };
}

function reconciliation({ breaks, notices }: Reconciliation): Sheet {
  const sides = [figure('Ours'), text('Our source', 32), figure('Pershing'), text("Pershing's source", 32)];
  const columns = [
    text('Check'),
    day('Date'),
    text('Account'),
    text('Subject', 30),
    ...sides,
    figure('Difference'),
    text('Message', 100),
  ];
  const rows = [
    ...breaks.map(({ check, account, subject, ours, theirs, difference, message, ...found }) => {
      const figures = [ours, theirs].flatMap((side) => [amount(side?.value), side?.source ?? null]);
      return [check, date(found.date), account, subject, ...figures, amount(difference), message];
    }),
    ...notices.map((notice) => ['not compared', ...Array<null>(columns.length - 2).fill(null), notice]),
  ];
  return { name: 'Reconciliation', columns, rows };
}

/** A sheet whose rows each begin with their ledger. */
function byLedger(
  report: Report,
  name: string,
  columns: Column[],
  rowsOf: (ledger: LedgerView) => Iterable<Cell[]>,
): Sheet {
  function* rows() {
    for (const ledger of report.ledgers) {
      for (const row of rowsOf(ledger)) yield [ledger.account, ledger.currency, ...row];
    }
  }
  return { name, columns: [...LEDGER, ...columns], rows: rows() };
}

const inBase = ({ baseCurrency }: Report, ...titles: string[]) =>
  titles.map((title) => figure(`${title} ${baseCurrency}`));

function ledgers(report: Report): Sheet {
  const tieOut = inBase(report, 'Movements', 'Gains', 'Losses', 'Net realized', 'Open lots', 'Tie-out gap');
  const columns = [
    figure('Balance'),
    ...tieOut,
    figure('Movements', 13),
    text('Status', 12),
    text('Work file', 50),
  ];
  return byLedger(report, 'Ledgers', columns, (ledger) => {
    const { balance, movementsBase, gain, loss, net, baseBalance, movementCount, blocked } = ledger;
    const figures = [balance, movementsBase, gain, loss, net, baseBalance, unexplained(ledger)].map(amount);
    return [[...figures, movementCount, blocked ? 'Blocked' : null, workFileOf(ledger)]];
  });
}

function revaluation(report: Report): Sheet {
  const columns = [
    figure('Balance'),
    ...inBase(report, 'Cost'),
    ...RATE,
    ...inBase(report, 'Value', 'Unrealized'),
  ];
  return byLedger(report, 'Revaluation', columns, (ledger) => {
    const valuation = [
      rate(ledger.rate),
      ledger.rateSource ?? null,
      amount(ledger.value),
      amount(ledger.unrealized),
    ];
    return [[amount(ledger.balance), amount(ledger.baseBalance), ...valuation]];
  });
}

function differences(report: Report): Sheet {
  const figures = [figure('Amount'), ...RATE, ...inBase(report, 'Base', 'Difference')];
  const columns = [
    day('Date'),
    text('Document'),
    text('Description', 32),
    ...figures,
    ...SOURCE,
    figure('Revision', 10),
    text('Difference id', 36),
  ];
  return byLedger(report, 'Differences', columns, function* (ledger) {
    for (const movement of ledger.differences()) {
      const { document, description, rateSource, baseAmount, difference, source, revision, id } = movement;
      const booked = [
        amount(movement.amount),
        rate(movement.rate),
        rateSource,
        amount(baseAmount),
        amount(difference),
      ];
      yield [date(movement.date), document, description, ...booked, ...place(source), revision, id];
    }
  });
}

function lotsUsed(report: Report): Sheet {
  const figures = [
    figure('Amount used'),
    figure('Lot rate'),
    ...inBase(report, 'Lot base', 'Settled at', 'Difference'),
  ];
  const columns = [
    day('Date'),
    text('Document'),
    day('Lot date'),
    text('Lot document'),
    ...figures,
    ...SOURCE,
    text('Difference id', 36),
  ];
  return byLedger(report, 'Lots used', columns, function* (ledger) {
    for (const movement of ledger.differences()) {
      for (const match of movement.matches) {
        const { lotDate, lotDocument, lotRate, lotBase, movementBase, difference, lotSource } = match;
        const slice = [amount(sliceOf(match, movement)), rate(lotRate)];
        const result = [lotBase, negated(movementBase), difference].map(amount);
        yield [
          date(movement.date),
          movement.document,
          date(lotDate),
          lotDocument,
          ...slice,
          ...result,
          ...place(lotSource),
          movement.id,
        ];
      }
    }
  });
}

function openLots(report: Report): Sheet {
  const columns = [
    day('Date'),
    text('Document'),
    figure('Amount'),
    ...RATE,
    ...inBase(report, 'Base'),
    ...SOURCE,
  ];
  return byLedger(report, 'Open lots', columns, function* (ledger) {
    for (const lot of ledger.openLots()) {
      const booked = [amount(lot.amount), rate(lot.rate), lot.rateSource, amount(lot.baseAmount)];
      yield [date(lot.date), lot.document, ...booked, ...place(lot.source)];
    }
  });
}

function entries(report: Report): Sheet {
  const names = [text('Entry', 26), day('G/L date'), ...LEDGER, text('Document'), text('Description', 32)];
  const columns = [...names, text('G/L account', 24), text('Role', 10), ...inBase(report, 'Debit', 'Credit')];
  function* rows() {
    for (const { id, glDate, account, currency, document, description, lines } of report.entries) {
      const entry = [id, date(glDate), account, currency, document, description];
      for (const line of lines)
        yield [...entry, glAccountOf(line), line.role, amount(line.debit), amount(line.credit)];
    }
  }
  return { name: entriesTitle(report), columns, rows: rows() };
}
