import { expect, test } from 'vitest';
import {
  DIFFERENCES,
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
  expect(parsed(given)).toEqual({
    ...given,
    ledgers: [
      { ...ledger(), differences: DIFFERENCES, openLots: OPEN_LOTS },
      { ...empty, differences: [], openLots: [] },
    ],
  });
});

test('a report of nothing is still a document', () => {
  expect(parsed(report({ ledgers: [], entries: [] }))).toMatchObject({
    ledgers: [],
    entries: [],
    exceptions: [],
  });
});
