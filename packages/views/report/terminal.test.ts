import { stripVTControlCharacters } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  DIFFERENCES,
  RECONCILIATION,
  USD,
  entry,
  exception,
  ledger,
  question,
  report,
  reportSaying,
  revaluation,
} from '../../../test/support/sample-report.js';
import { lotsText, reconciliationText, reportText, table } from './terminal.js';
import { widthOf } from './terminal/lines.js';

const joined = (chunks) => [...chunks].join('');
const text = (given, detail = 'auto', color = false) => joined(reportText(given, { detail, color }));
const untouchable = () => {
  throw new Error('a lazy list was read');
};

test('the worked example reads like a proof', () => {
  expect(text(report())).toMatchInlineSnapshot(`
    "Realized exchange differences: PROOF run R1, base currency USD
    Method FIFO. Gains account 7510. Losses account 7520.
    Due in this run: gains 62.00, losses 12.00, net 50.00 USD

    7AB000001 EUR  (5 movements, FIFO)
      Date          Document     Amount EUR  Rate     Base USD  Per lot  Difference
      2025-01-15    D3            -1,200.00  1.1500  -1,380.00                56.00
        2025-01-02    lot D1       1,000.00  1.1000   1,100.00    50.00
        2025-01-10    lot D2         200.00  1.1200     224.00     6.00
      2025-01-20    D4              -500.00  1.0800    -540.00               -12.00
        2025-01-10    lot D2         300.00  1.1200     336.00   -12.00
      2025-01-25    D5               600.00  1.0500     630.00                 6.00
        2025-01-20    lot D4        -200.00  1.0800    -216.00     6.00
                    Gains                                                     62.00
                    Losses                                                    12.00
                    Net                                                       50.00
      2025-01-25    Open lot D5      400.00  1.0500     420.00
                    Balance          400.00             420.00
      Tie-out: movements 370.00 + differences 50.00 = open lots 420.00, all to date

    Entries due  (3 entries)
      G/L date    Ledger         Document  G/L account  Debit USD  Credit USD
      2025-01-15  7AB000001 EUR  D3        7AB000001        56.00
                                           7510                         56.00
      2025-01-20  7AB000001 EUR  D4        7520             12.00
                                           7AB000001                    12.00
      2025-01-25  7AB000001 EUR  D5        7AB000001         6.00
                                           7510                          6.00
                                           Total            74.00       74.00

    This is a proof: nothing was posted. 3 entries are due.
    To post exactly this: lotstream run --post R1
    "
  `);
});

test('colour changes nothing but colour', () => {
  const given = report({ exceptions: [exception(true, 'no rate')], reconciliation: RECONCILIATION });
  expect(text(given, 'auto', true)).toContain('\x1b[31m');
  expect(stripVTControlCharacters(text(given, 'auto', true))).toBe(text(given));
});

test('blocking exceptions come first, and a flood of notices is counted rather than listed', () => {
  const notices = Array.from({ length: 1500 }, (_, index) => exception(false, `row ${index} is unposted`));
  const given = report({ exceptions: [...notices, exception(true, 'no rate')] });
  expect(text(given)).toMatch(/1 blocking, 1,500 notices\n {2}BLOCKING .* no rate\n {2}Notice .* row 0 /);
  expect(text(given)).toContain('and 1,480 more');
  expect(text(given)).not.toContain('row 20 ');
  expect(text(given, 'all')).toContain('row 1499 ');
});

test('a long report shows a line per ledger without reading its lists to their end', () => {
  function* differences() {
    for (;;) yield DIFFERENCES[0];
  }
  const long = ledger({ openLotCount: 1_000_000, differences, openLots: untouchable });
  const shown = text(report({ ledgers: [long] }));
  expect(shown).toMatch(/7AB000001 EUR +400\.00 +420\.00 +50\.00 +50\.00\n/);
  expect(shown).toContain('--detail all, --account or --html');
  expect(shown).not.toContain('Entries due');
});

test.each(['all', 'totals'])('a ledger that does not tie out says so with --detail %s', (detail) => {
  const shown = text(report({ ledgers: [ledger({ baseBalance: '420.01' })] }), detail);
  expect(shown).toContain('DOES NOT TIE OUT by -0.01');
  expect(shown).not.toContain('Tie-out:');
});

test.each([
  [{ mode: 'final' }, 'Posted 3 entries.\nTo export: lotstream journal --run R1 --format csv\n'],
  [{ mode: 'final', entries: [] }, 'Nothing was posted. Nothing is due.\n'],
  [
    { mode: 'final', entries: [], ledgers: [ledger({ blocked: true })] },
    'Nothing was posted. Blocking exceptions keep 1 ledger out.\n',
  ],
  [{ options: { lossesAccount: null } }, 'run again with --final --losses-account ACCOUNT.\n'],
])('the closing lines say what was posted and what to do next (%#)', (changes, ending) => {
  expect(text(report(changes)).slice(-ending.length)).toBe(ending);
});

test('a revaluation shows cost, rate and value, and never a missing rate as a figure', () => {
  const shown = text(revaluation());
  expect(shown).toMatch(/7AB000001 EUR +400\.00 +420\.00 +1\.0393 +ECB 2025-01-31 +415\.72 +-4\.28\n/);
  expect(shown).toMatch(/7AB000001 CHF +400\.00 +420\.00 +no rate +BLOCKED\n/);
  expect(shown).toContain('gains 0.00, losses 4.28, net -4.28 USD');
});

test('a question shows its records side by side, and the command for each choice', () => {
  expect(text(report({ exceptions: [question()] }))).toContain(`
  BLOCKING  7AB000001 EUR  question Q7
    D3 comes again with its sign turned round.
                   feb.csv line 2  Wire line 4
      Date         2025-01-15      2025-01-15
      Document     D3              D3
      Description  Wire            Wire
      Amount       EUR 1,200.00    EUR -1,200.00
    lotstream resolve Q7 --as replaces --reason TEXT
      The later row counts.
    lotstream resolve Q7 --as adds --reason TEXT
`);
});

test('the first lines name what the run changed, the method and the order within a day', () => {
  const workFile = { ...ledger().workFile, method: 'lifo', sameDay: 'receipts-first' };
  const shown = text(
    report({ changes: ['The method is now LIFO.'], ledgers: [ledger({ workFile })] }),
    'totals',
  );
  expect(shown.split('\n').slice(1, 3).join(' ')).toMatch(
    /^The method is now LIFO\. Method LIFO, a day's receipts first\./,
  );
});

test('an adjustment shows what was posted earlier, and a prior-period entry is marked', () => {
  const entries = [entry('6.00', { priorPeriod: true })];
  const shown = text(report({ ledgers: [ledger({ differences: () => DIFFERENCES.slice(0, 1) })], entries }));
  expect(shown).toMatch(/Net +56\.00\n +Posted earlier +-50\.00\n +This run +6\.00\n/);
  expect(shown).toMatch(/D3 +prior period +7AB000001 +6\.00\n/);
});

test('open lots are listed with their cost', () => {
  const shown = joined(lotsText([ledger()], USD, '2025-01-31'));
  expect(shown).toMatch(/as of 2025-01-31[^]*2025-01-25 +Open lot D5 +400\.00 +1\.0500 +420\.00\n/);
  expect(joined(lotsText([], USD, null))).toBe('No open lots.\n');
});

test('a break names both figures and their sources', () => {
  const shown = joined(reconciliationText(RECONCILIATION));
  expect(shown).toMatch(
    /Ours +415\.72 +open lots at ECB 2025-01-31\n +Pershing +1,415\.72 +013125\.GMON line 2/,
  );
  expect(shown).toContain('No FT90 file came');
  expect(shown).toContain('no CHF rate');
});

test('no text from a file moves the cursor, reorders a line or widens the page', () => {
  const pieces = [
    '\x1b[2J',
    '\x9b',
    '\r',
    '\n',
    '\t',
    '\u202e',
    '\u2066',
    '\u2028',
    '請求書',
    'é',
    ' '.repeat(40),
    'x'.repeat(70),
    ' word',
  ];
  const hostile = fc.array(fc.constantFrom(...pieces)).map((parts) => parts.join(''));
  fc.assert(
    fc.property(hostile, (saying) => {
      const given = reportSaying(saying);
      const shown = text(given) + text(given, 'totals') + joined(lotsText(given.ledgers, USD, null));
      expect(shown.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\p{Bidi_Control}\u2028]/u);
      expect(Math.max(...shown.split('\n').map(widthOf))).toBeLessThanOrEqual(100);
    }),
    { seed: 1, numRuns: 40 },
  );
});

test('a table aligns wide characters, wraps text and never breaks a figure', () => {
  const columns = [{ title: 'File' }, { title: 'Rows', kind: 'figure' }];
  expect(
    joined(
      table(columns, [
        ['請求書', '5'],
        ['abc', '1,200'],
      ]),
    ),
  ).toBe('File     Rows\n請求書      5\nabc     1,200\n');

  const [, first, second] = joined(table(columns, [['x'.repeat(80), '9'.repeat(40)]])).split('\n');
  expect([first, second]).toEqual([`${'x'.repeat(58)}  ${'9'.repeat(40)}`, 'x'.repeat(22)]);
});

test('a table longer than a page loses no row', () => {
  const rows = Array.from({ length: 10_001 }, (_, index) => [String(index)]);
  expect(
    joined(table([{ title: '' }], rows))
      .trimEnd()
      .split('\n'),
  ).toEqual(rows.flat());
});
