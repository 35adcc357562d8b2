import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import {
  RECONCILIATION,
  exception,
  ledger,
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

test('the page leads from totals and exceptions through each lot and its source to the signatures', () => {
  const exceptions = [exception(false, 'row unposted'), exception(true, 'no rate')];
  const shown = words(report({ exceptions, reconciliation: RECONCILIATION }));
  let from = 0;
  for (const expected of [
    'This is a proof: nothing was posted. 3 entries are due.',
    'Gains, USD 62.00 Losses, USD 12.00 Net, USD 50.00',
    'Gains account 7510',
    'Blocking 7AB000001 EUR no rate Notice 7AB000001 EUR row unposted',
    '415.72 open lots at ECB 2025-01-31 1,415.72 013125.GMON line 2 −1,000.00',
    '2025-01-15 D3 five-rows.csv line 4 −1,200.00 1.1500 −1,380.00 56.00',
    '2025-01-02 Lot D1 five-rows.csv line 2 1,000.00 1.1000 1,100.00 1,150.00 50.00',
    '2025-01-20 Lot D4 five-rows.csv line 5 −200.00 1.0800 −216.00 −210.00 6.00',
    '2025-01-25 D5 five-rows.csv line 6 400.00 1.0500 420.00',
    'movements 370.00 + realized differences 50.00 = open lots 420.00',
    'Total 74.00 74.00',
    'Approved by',
  ]) {
    expect(shown.slice(from)).toContain(expected);
    from = shown.indexOf(expected, from);
  }
});

test('a ledger that does not tie out is not shown as agreeing', () => {
  const shown = words(report({ ledgers: [ledger({ baseBalance: '419.99' })] }));
  expect(shown).toContain('Off by 0.01');
  expect(shown).not.toContain('Agrees');
});

test('a revaluation shows the rate and where it came from', () => {
  expect(words(revaluation())).toContain('400.00 420.00 1.0393 ECB 2025-01-31 415.72 −4.28');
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
