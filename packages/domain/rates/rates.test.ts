import { expect, test } from 'vitest';
import { convert, formatAmount, minorUnit, parseAmount } from '../money/index.js';
import { findRate, mergeDays } from './index.js';

const quotes = (rates) =>
  Object.entries(rates).map(([name, rate]) => ({
    currency: name.slice(-3),
    rate,
    units: Number(name.slice(0, -3) || 1),
  }));
const ecb = (date, rates) => ({
  table: 'ECB',
  date,
  tableCurrency: 'EUR',
  inverse: true,
  quotes: quotes(rates),
});
const nbp = (date, rates) => ({
  table: 'NBP',
  date,
  tableCurrency: 'PLN',
  inverse: false,
  quotes: quotes(rates),
});
const own = (date, rates) => ({ ...nbp(date, rates), table: 'own', tableCurrency: 'USD' });

/** What a million units are worth, and by which table and day. */
function million(days, currency, base, date, choice = {}) {
  const dayOf = (table, day) => days.find((each) => each.table === table && each.date === day);
  const found = findRate(dayOf, { currency, base, date }, { table: null, rule: null, ...choice });
  return (
    found && `${formatAmount(convert(parseAmount('1000000'), found.rate, minorUnit(2)), 2)} ${found.source}`
  );
}

const ECB = [ecb('2025-03-03', { USD: '1.08', JPY: '162', PLN: '4.32' })];
const NBP = [nbp('2025-02-28', { USD: '4', '100JPY': '2.6' }), nbp('2025-03-03', { USD: '4.1', EUR: '4.3' })];

test('the ECB quotes units per euro, and a cross rate goes through the euro unrounded', () => {
  expect(million(ECB, 'EUR', 'USD', '2025-03-03')).toBe('1080000.00 ECB 2025-03-03');
  expect(million(ECB, 'USD', 'EUR', '2025-03-03')).toBe('925925.93 ECB 2025-03-03');
  expect(million(ECB, 'JPY', 'USD', '2025-03-03')).toBe('6666.67 ECB 2025-03-03');
});

test("NBP's rate is that of the day before, for as many units as it says", () => {
  expect(million(NBP, 'USD', 'PLN', '2025-03-03')).toBe('4000000.00 NBP 2025-02-28');
  expect(million(NBP, 'JPY', 'USD', '2025-03-03')).toBe('6500.00 NBP 2025-02-28');
});

test('the rule can be set for any table', () => {
  expect(million(NBP, 'USD', 'PLN', '2025-03-03', { rule: 'on-or-before' })).toBe(
    '4100000.00 NBP 2025-03-03',
  );
  expect(million(ECB, 'EUR', 'USD', '2025-03-03', { rule: 'before' })).toBeUndefined();
});

test.for(['before', 'on-or-before'])('under the rule %s a rate serves for seven days', (rule) => {
  expect(million(ECB, 'EUR', 'USD', '2025-03-10', { rule })).toBe('1080000.00 ECB 2025-03-03');
  expect(million(ECB, 'EUR', 'USD', '2025-03-11', { rule })).toBeUndefined();
  expect(million(ECB, 'EUR', 'USD', '2025-03-02', { rule })).toBeUndefined();
});

test('both legs of a cross rate are of one day', () => {
  expect(million(NBP, 'JPY', 'USD', '2025-03-04')).toBe('6500.00 NBP 2025-02-28');
  expect(million(NBP, 'JPY', 'EUR', '2025-03-04')).toBeUndefined();
});

test("the firm's own table comes first, then NBP's for zlotys and the ECB's otherwise, unless one is set", () => {
  const all = [...ECB, ...NBP, own('2025-03-01', { EUR: '1.07' })];
  expect(million(all, 'EUR', 'USD', '2025-03-04')).toBe('1070000.00 own 2025-03-01');
  expect(million(all, 'JPY', 'USD', '2025-03-04')).toBe('6666.67 ECB 2025-03-03');
  expect(million(all, 'USD', 'PLN', '2025-03-04')).toBe('4100000.00 NBP 2025-03-03');
  expect(million(all, 'USD', 'PLN', '2025-03-04', { table: 'ECB' })).toBe('4000000.00 ECB 2025-03-03');
  expect(million(all, 'JPY', 'USD', '2025-03-04', { table: 'own' })).toBeUndefined();
});

test('a day that comes again corrects its quotes and keeps the others', () => {
  const merged = mergeDays(
    own('2025-03-03', { EUR: '1.07', GBP: '1.26' }),
    own('2025-03-03', { EUR: '1.08' }),
  );
  expect(merged.quotes).toEqual(quotes({ GBP: '1.26', EUR: '1.08' }));
});
