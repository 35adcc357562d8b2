import { describe, expect, test } from 'vitest';
import { formatAmount, parseAmount } from '../money/index.js';
import { apportion } from './accounts.js';
import { detailEntry, revaluationEntries, reversingEntry, summaryEntry } from './entries.js';
import { revaluationDue, revaluationsBefore } from './revaluation.js';

const LEDGER = { account: '7AB000001', currency: 'EUR' };
const OLD = { cash: '1110', gains: '7510', losses: '7520' };
const NEW = { cash: '1111', gains: '7511', losses: '7520' };
const OPEN = { glDate: null, runDate: '2025-02-03', closedThrough: null, priorPeriodThrough: null };
const JANUARY_CLOSED = { ...OPEN, closedThrough: '2025-01-31', priorPeriodThrough: '2025-01-31' };

const on = (accounts, gain, loss = '0') => ({ accounts, gain: parseAmount(gain), loss: parseAmount(loss) });

function entryFor({ accounts, ...amounts }, { posted = [], dating = OPEN } = {}) {
  const due = { date: '2025-01-15', document: 'D3', differenceId: null, ...amounts };
  return detailEntry(LEDGER, due, apportion(due, accounts, posted), dating);
}

const text = ({ glDate, lines }) =>
  `${glDate} ${lines.map((l) => `${l.debit ? 'Dr' : 'Cr'} ${l.glAccount} ${formatAmount(l.debit + l.credit, 2)}`).join(', ')}`;

test('a gain debits cash, and a loss credits it', () => {
  expect(text(entryFor(on(OLD, '56')))).toBe('2025-01-15 Dr 1110 56.00, Cr 7510 56.00');
  expect(text(entryFor(on(OLD, '0', '12')))).toBe('2025-01-15 Dr 7520 12.00, Cr 1110 12.00');
});

describe('after the accounts have changed', () => {
  test("what is taken back goes where it was posted, and what is added to today's", () => {
    expect(text(entryFor(on(NEW, '-10', '3'), { posted: [on(OLD, '10')] }))).toBe(
      '2025-01-15 Dr 7510 10.00, Dr 7520 3.00, Cr 1110 10.00, Cr 1111 3.00',
    );
  });

  test('the latest posting is taken back first, and nothing twice', () => {
    const posted = [on(OLD, '10'), on(NEW, '5'), on(NEW, '-2')];
    expect(text(entryFor(on(NEW, '-7'), { posted }))).toBe(
      '2025-01-15 Dr 7511 3.00, Dr 7510 4.00, Cr 1111 3.00, Cr 1110 4.00',
    );
  });
});

test('an entry for a closed day is dated the first open one, and only a close makes it a prior period', () => {
  expect(entryFor(on(OLD, '1'), { dating: JANUARY_CLOSED })).toMatchObject({
    glDate: '2025-02-01',
    isPriorPeriod: true,
    description: 'Prior-period FX difference EUR',
  });
  expect(entryFor(on(OLD, '1'), { dating: { ...OPEN, closedThrough: '2025-01-31' } })).toMatchObject({
    glDate: '2025-02-01',
    isPriorPeriod: false,
  });
});

test("a summary has one line for each account, and the run's date", () => {
  expect(
    text(summaryEntry(LEDGER, '2025-01-15', [on(OLD, '56'), on(OLD, '0', '12'), on(OLD, '6')], OPEN)),
  ).toBe('2025-02-03 Dr 1110 50.00, Dr 7520 12.00, Cr 7510 62.00');
});

test('a reversing entry is the opposite, on the same day unless that is closed', () => {
  const entry = { id: 'R1-1', ...entryFor(on(OLD, '10', '3')) };
  expect(text(reversingEntry(entry, OPEN))).toBe('2025-01-15 Dr 7510 10.00, Cr 1110 7.00, Cr 7520 3.00');
  expect(reversingEntry(entry, JANUARY_CLOSED)).toMatchObject({
    kind: 'realized',
    glDate: '2025-02-01',
    gain: -entry.gain,
    reverses: 'R1-1',
    isPriorPeriod: true,
  });
});

describe('a revaluation', () => {
  const posted = (askedDate, gain, glDate = askedDate) => ({ ...on(OLD, gain), askedDate, glDate });
  const gainDue = (earlier, askedDate, closedThrough = null) =>
    formatAmount(
      revaluationDue(parseAmount('100'), revaluationsBefore(earlier, askedDate, closedThrough)).gain,
      2,
    );

  test('is reversed on the next day', () => {
    expect(revaluationEntries(LEDGER, '2025-01-31', [on(OLD, '90')], OPEN).map(text)).toEqual([
      '2025-01-31 Dr 1110 90.00, Cr 7510 90.00',
      '2025-02-01 Dr 7510 90.00, Cr 1110 90.00',
    ]);
  });

  test('builds on those of its G/L date, and on no others', () => {
    expect(gainDue([posted('2025-01-30', '70'), posted('2025-01-31', '80')], '2025-01-31')).toBe('20.00');
  });

  test('builds on another that a close has moved to the same day', () => {
    expect(gainDue([posted('2025-01-30', '70', '2025-02-01')], '2025-01-31', '2025-01-31')).toBe('30.00');
  });

  test('repeated after its day is closed, still posts only the change', () => {
    const earlier = [posted('2025-01-31', '80'), posted('2025-01-31', '15', '2025-02-01')];
    expect(gainDue(earlier, '2025-01-31', '2025-01-31')).toBe('5.00');
  });
});
