import { expect, test } from 'vitest';
import { FIVE_ROWS } from '../../../test/support/little-ledgers.js';
import { valueLedger } from './public.js';

const movements = FIVE_ROWS.map(([date, document, amount, baseAmount]) => ({
  date,
  document,
  amount,
  baseAmount,
}));

test.for([
  ['fifo', ['56.00', '-12.00', '6.00']],
  ['lifo', ['50.00', '-6.00', '6.00']],
  ['average', ['52.00', '-8.00', '6.00']],
])('the worked example by %s', ([method, expected]) => {
  const { differences, openLots } = valueLedger(movements.toReversed(), { method });
  expect(differences.map(({ difference }) => difference)).toEqual(expected);
  expect(openLots).toEqual([{ document: 'D5', date: '2025-01-25', amount: '400.00', baseAmount: '420.00' }]);
});

test('a base amount of the other sign is refused', () => {
  expect(() => valueLedger([{ ...movements[0], baseAmount: '-1.00' }])).toThrow(/D1 of 2025-01-02/);
});
