import { type LedgerView, type Report, entryView } from '../../books/queries/index.js';
import type { PeriodReport } from '../../books/queries/period/index.js';

/** The document of `run --json`, one ledger, difference, lot or entry a line. It lists all history unless given a day. */
export function* reportJson(report: Report): Iterable<string> {
  const {
    runId,
    mode,
    kind,
    base,
    requestedBy,
    requestedAt,
    options,
    listing,
    totals,
    entryTotals,
    reconciliation,
  } = report;
  const { approvedBy, changes, reverses, cashCheck } = report;
  const from = typeof listing === 'object' ? listing.from : undefined;
  const heading = {
    runId,
    mode,
    kind,
    baseCurrency: base.code,
    requestedBy,
    requestedAt,
    approvedBy,
    options,
    changes,
    reverses,
    from,
    totals,
    cashCheck,
    entryTotals,
    reconciliation,
  };
  yield `${unclosed(heading)},\n"ledgers":`;
  yield* ledgersJson(report.ledgers, function* (ledger) {
    // JSON.stringify passes over the two lazy lists, since they are functions.
    yield `${unclosed(ledger)},"differences":`;
    yield* array(ledger.differences(from));
  });
  yield ',\n"entries":';
  yield* array(report.entries, (entry) => entryView(entry, base));
  yield ',\n"exceptions":';
  yield* array(report.exceptions);
  yield '}\n';
}

/** The document of `report --json`, one ledger a line. */
export function* periodJson(report: PeriodReport): Iterable<string> {
  const { from, to, base, firm, selection, close, preparedBy, approvedBy, due, previous, currencies } =
    report;
  const { gain, loss, net, lateNet, posted } = report.totals;
  const heading = { from, to, baseCurrency: base.code, firm, ...selection, close, preparedBy, approvedBy };
  yield `${unclosed(heading)},\n"ledgers":`;
  yield* array(report.ledgers);
  yield `,\n${unclosed({ totals: { gain, loss, net, lateNet }, posted, due, currencies, previous }).slice(1)},\n"exceptions":`;
  yield* array(report.exceptions);
  yield '}\n';
}

/** The document of `lots --json`, in the same outline. */
export function* lotsJson(
  ledgers: readonly LedgerView[],
  baseCurrency: string | null,
  asOf: string | null,
): Iterable<string> {
  yield `${unclosed({ baseCurrency, asOf })},"ledgers":`;
  yield* ledgersJson(ledgers, ({ account, currency, blocked, balance, baseBalance }) => [
    unclosed({ account, currency, blocked, balance, baseBalance }),
  ]);
  yield '}\n';
}

function* ledgersJson(
  ledgers: readonly LedgerView[],
  begin: (ledger: LedgerView) => Iterable<string>,
): Iterable<string> {
  yield '[';
  for (const [index, ledger] of ledgers.entries()) {
    yield index === 0 ? '\n' : ',\n';
    yield* begin(ledger);
    yield ',"openLots":';
    yield* array(ledger.openLots());
    yield '}';
  }
  yield ']';
}

function unclosed(object: object): string {
  return JSON.stringify(object).slice(0, -1);
}

function* array<T>(items: Iterable<T>, shown: (item: T) => unknown = (item) => item): Iterable<string> {
  let separator = '';
  yield '[';
  for (const item of items) {
    yield `${separator}\n  ${JSON.stringify(shown(item))}`;
    separator = ',';
  }
  yield ']';
}
