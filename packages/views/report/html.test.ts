import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import {
  RECONCILIATION,
  exception,
  ledger,
  question,
  report,
  reportSaying,
  revaluation,
} from '../../../test/support/sample-report.js';
import { reportHtml } from './html.js';

const page = (given) => [...reportHtml(given)].join('');
const words = (given) =>
  page(given)
    .replace(/<head>[^]*<\/head>|<[^>]+>/g, ' ')
    .replace(/\s+/g, ' ');

test('the page leads from what the run posts to the signatures, and then lists each lot and its source', () => {
  const exceptions = [exception(false, 'row unposted'), exception(true, 'no rate')];
  const shown = words(report({ exceptions, reconciliation: RECONCILIATION }));
  let from = 0;
  for (const expected of [
    'This is a proof: nothing was posted. 3 entries are due.',
    'Net due in this run, USD 50.00 Gains due, USD 62.00 Losses due, USD 12.00',
    'Method FIFO',
    'Gains account 7510',
    '7510 gains 62.00 −62.00',
    'BLOCKING 7AB000001 EUR no rate Notice 7AB000001 EUR row unposted',
    '415.72 open lots at ECB 2025-01-31 1,415.72 013125.GMON line 2 −1,000.00',
    'Net due in this run, USD: 50.00 controller Prepared by',
    'Approved by',
    '2025-01-15 D3 five-rows.csv line 4 −1,200.00 1.1500 −1,380.00 56.00',
    '2025-01-02 lot D1 five-rows.csv line 2 1,000.00 1.1000 1,100.00 1,150.00 50.00',
    '2025-01-20 lot D4 five-rows.csv line 5 −200.00 1.0800 −216.00 −210.00 6.00',
    '2025-01-25 Open lot D5 five-rows.csv line 6 400.00 1.0500 420.00',
    'movements 370.00 + differences 50.00 = open lots 420.00',
    'Total 74.00 74.00',
  ]) {
    expect(shown.slice(from)).toContain(expected);
    from = shown.indexOf(expected, from);
  }
});

test('a ledger that does not tie out is not shown as agreeing', () => {
  const shown = words(report({ ledgers: [ledger({ baseBalance: '419.99' })] }));
  expect(shown).toContain('DOES NOT TIE OUT by 0.01');
  expect(shown).not.toContain('Tie-out:');
});

test('a revaluation shows the rate and where it came from', () => {
  expect(words(revaluation())).toContain('400.00 420.00 1.0393 ECB 2025-01-31 415.72 −4.28');
});

test('a question shows its records side by side, and what each choice would do', () => {
  const shown = words(report({ exceptions: [question()] }));
  expect(shown).toContain('feb.csv line 2 Wire line 4 Date 2025-01-15 2025-01-15');
  expect(shown).toContain('replaces The later row counts. lotstream resolve Q7 --as replaces --reason TEXT');
});

test('markup in any text adds no element to the page', () => {
  const tags = (saying) => page({ ...reportSaying(saying), runId: saying }).match(/<\/?\w+/g);
  expect(tags('"></style></title><img src=x><script>')).toEqual(tags('plain'));
});

test('the policy allows the one style sheet and nothing else', () => {
  const shown = page(report());
  const hash = createHash('sha256')
    .update(/<style>([^]*)<\/style>/.exec(shown)[1])
    .digest('base64');
  expect(shown.replaceAll('&#39;', "'")).toContain(`default-src 'none'; style-src 'sha256-${hash}';`);
  expect(shown).not.toMatch(/<script|<link|https?:|url\(| style=/);
});
