import type { LedgerView, Report } from '../../books/queries/index.js';

/** The document of `run --json`, one ledger, difference, lot or entry a line. */
export function* reportJson(report: Report): Iterable<string> {
  const { ledgers, entries, exceptions, ...heading } = report;
  yield `${unclosed(heading)},\n"ledgers":[`;
  for (const [index, ledger] of ledgers.entries()) {
    yield index === 0 ? '\n' : ',\n';
    yield* ledgerJson(ledger);
  }
  yield '],\n"entries":';
  yield* array(entries);
  yield ',\n"exceptions":';
  yield* array(exceptions);
  yield '}\n';
}

function* ledgerJson(ledger: LedgerView): Iterable<string> {
  // JSON.stringify passes over the two lazy lists, since they are functions.
  yield `${unclosed(ledger)},"differences":`;
  yield* array(ledger.differences());
  yield ',"openLots":';
  yield* array(ledger.openLots());
  yield '}';
}

function unclosed(object: object): string {
  return JSON.stringify(object).slice(0, -1);
}

function* array(items: Iterable<object>): Iterable<string> {
  let separator = '';
  yield '[';
  for (const item of items) {
    yield `${separator}\n  ${JSON.stringify(item)}`;
    separator = ',';
  }
  yield ']';
}
