import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  convert,
  formatAmount,
  formatRate,
  invert,
  minorUnit,
  parseAmount,
  parseRate,
  placesOf,
  roundTo,
} from './index.js';

test.for([
  ['0.005', '0.01'],
  ['-0.005', '-0.01'],
  ['0.0049999999999', '0.00'],
  ['2.675', '2.68'],
  ['-914550757369738.995', '-914550757369739.00'],
])('%s rounds half away from zero to %s', ([text, rounded]) => {
  expect(formatAmount(roundTo(parseAmount(text), minorUnit(2)), 2)).toBe(rounded);
});

test('writing an amount loses nothing, whatever the places asked for', () => {
  const survives = (amount, places) => parseAmount(formatAmount(amount, places)) === amount;
  fc.assert(fc.property(fc.bigInt(-(10n ** 30n), 10n ** 30n), fc.nat(8), survives), { seed: 1 });
  expect([
    formatAmount(parseAmount('300'), 0),
    formatAmount(parseAmount('1.5'), 0),
    formatAmount(0n, 3),
  ]).toEqual(['300', '1.5', '0.000']);
});

test('a rate that divides is applied exactly and rounded once', () => {
  const rate = invert(parseRate('0.96'));
  expect(formatAmount(convert(parseAmount('9999999999999999.99'), rate, minorUnit(2)), 2)).toBe(
    '10416666666666666.66',
  );
  expect(formatRate(rate)).toBe('1.041666667');
});

test('places come from ISO 4217 unless the config gives others', () => {
  expect(['JPY', 'EUR', 'KWD', 'ZZZ'].map((code) => placesOf(code))).toEqual([0, 2, 3, undefined]);
  expect(placesOf('JPY', { JPY: 2 })).toBe(2);
});
