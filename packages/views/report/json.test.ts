import { expect, test } from 'vitest';
import {
  DIFFERENCES,
  ENTRIES,
  OPEN_LOTS,
  RECONCILIATION,
  ledger,
  report,
} from '../../../test/support/sample-report.js';
import { reportJson } from './json.js';

const parsed = (given) => JSON.parse([...reportJson(given)].join(''));

test('the document is the report with its lazy lists inlined', () => {
  const empty = ledger({ account: 'a "quoted"\nname', differences: () => [], openLots: () => [] });
  const given = report({ ledgers: [ledger(), empty], reconciliation: RECONCILIATION });
  const plain = (value) => JSON.parse(JSON.stringify(value));
  expect(parsed(given)).toMatchObject({
    runId: 'R1',
    baseCurrency: 'USD',
    totals: { gain: '62.00', loss: '12.00', net: '50.00' },
    entries: ENTRIES,
    reconciliation: RECONCILIATION,
  });
  expect(parsed(given).ledgers).toEqual(
    plain([
      { ...ledger(), differences: DIFFERENCES, openLots: OPEN_LOTS },
      { ...empty, differences: [], openLots: [] },
    ]),
  );
});

test('a report of nothing is still a document', () => {
  expect(parsed(report({ ledgers: [], entries: [] }))).toMatchObject({
    ledgers: [],
    entries: [],
    exceptions: [],
  });
});
