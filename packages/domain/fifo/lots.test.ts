import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatAmount, parseAmount } from '../money/index.js';
import { valueLedger } from './public.js';

const linesOf = (text) =>
  text
    .trim()
    .split(/\s*\n\s*/)
    .map((line) => line.replace(/ +/g, ' '));

/** Books lines of `document amount baseAmount`, and tells each lot that was used and each that stays open. */
function book(ledger, options) {
  const movements = linesOf(ledger).map((line) => {
    const [document, amount, baseAmount] = line.split(' ');
    return { date: '2025-01-02', document, amount, baseAmount };
  });
  const { differences, openLots } = valueLedger(movements, options);
  const lotOf = ({ document, amount, baseAmount }) => `${document} ${amount} at ${baseAmount}`;
  return [
    ...differences.flatMap(({ document, matches }) =>
      matches.map(({ lot, difference }) => `${document} uses ${lotOf(lot)}: ${difference}`),
    ),
    ...openLots.map((lot) => `open ${lotOf(lot)}`),
  ];
}

const TWO_RECEIPTS_AND_A_PAYMENT = `
  A   100.00   110.00
  B   100.00   120.00
  C  -150.00  -172.50`;

test.for([
  {
    rule: 'a payment uses the oldest lot first, and may gain on one lot and lose on the next',
    ledger: TWO_RECEIPTS_AND_A_PAYMENT,
    booked: `
      C uses A 100.00 at 110.00:  5.00
      C uses B  50.00 at  60.00: -2.50
      open   B  50.00 at  60.00`,
  },
  {
    rule: 'under LIFO it uses the newest',
    options: { method: 'lifo' },
    ledger: TWO_RECEIPTS_AND_A_PAYMENT,
    booked: `
      C uses B 100.00 at 120.00: -5.00
      C uses A  50.00 at  55.00:  2.50
      open   A  50.00 at  55.00`,
  },
  {
    rule: 'under average cost the receipts are one lot',
    options: { method: 'average' },
    ledger: TWO_RECEIPTS_AND_A_PAYMENT,
    booked: `
      C uses AVERAGE 150.00 at 172.50: 0.00
      open   AVERAGE  50.00 at  57.50`,
  },
  {
    rule: 'an overdraft is a negative lot, and repaying it at a higher rate is a loss',
    ledger: `
      A  -100.00  -110.00
      B    40.00    46.00`,
    booked: `
      B uses A -40.00 at -44.00: -2.00
      open   A -60.00 at -66.00`,
  },
  {
    rule: 'a payment that crosses zero opens a lot with the rest, at its own rate',
    ledger: `
      A   100.00   110.00
      B  -250.00  -300.00`,
    booked: `
      B uses A  100.00 at  110.00: 10.00
      open   B -150.00 at -180.00`,
  },
  {
    rule: 'the last slice of a lot takes the cent that rounding left',
    ledger: `
      A   3.00   1.00
      B  -1.00  -0.40
      C  -1.00  -0.40
      D  -1.00  -0.40`,
    booked: `
      B uses A 1.00 at 0.33: 0.07
      C uses A 1.00 at 0.34: 0.06
      D uses A 1.00 at 0.33: 0.07`,
  },
  {
    rule: 'the last slice of a payment takes the cent that rounding left',
    ledger: `
      A   1.00   0.30
      B   1.00   0.30
      C   1.00   0.30
      D  -3.00  -1.00`,
    booked: `
      D uses A 1.00 at 0.30: 0.03
      D uses B 1.00 at 0.30: 0.04
      D uses C 1.00 at 0.30: 0.03`,
  },
  {
    rule: 'half a cent rounds away from zero, in an overdraft too',
    ledger: `
      A  -2.00  -0.05
      B   1.00   0.03`,
    booked: `
      B uses A -1.00 at -0.03: 0.00
      open   A -1.00 at -0.02`,
  },
  {
    rule: 'books kept in yen round to the yen',
    options: { basePlaces: 0 },
    ledger: `
      A   3.00   500
      B  -1.00  -170`,
    booked: `
      B uses A 1.00 at 167: 3
      open   A 2.00 at 333`,
  },
  {
    rule: 'amounts beyond what a float holds keep their cents',
    ledger: `
      A   900000000000000.02   990000000000000.02
      B  -450000000000000.01  -495000000000000.02`,
    booked: `
      B uses A 450000000000000.01 at 495000000000000.01: 0.01
      open   A 450000000000000.01 at 495000000000000.01`,
  },
])('$rule', ({ ledger, options, booked }) => {
  expect(book(ledger, options)).toEqual(linesOf(booked));
});

test('by any method, the open lots hold the balance, and cost what was paid plus the differences', () => {
  const cents = fc.bigInt(1n, 100_000n).map((count) => count * parseAmount('0.01'));
  const movement = fc.tuple(fc.constantFrom(1n, -1n), cents, cents).map(([sign, amount, base]) => ({
    date: '2025-01-02',
    document: null,
    amount: formatAmount(sign * amount, 2),
    baseAmount: formatAmount(sign * base, 2),
  }));
  const sum = (rows, field) => rows.reduce((total, row) => total + parseAmount(row[field]), 0n);
  fc.assert(
    fc.property(fc.array(movement), fc.constantFrom('fifo', 'lifo', 'average'), (movements, method) => {
      const { differences, openLots } = valueLedger(movements, { method });
      expect(sum(openLots, 'amount')).toBe(sum(movements, 'amount'));
      expect(sum(openLots, 'baseAmount')).toBe(sum(movements, 'baseAmount') + sum(differences, 'difference'));
    }),
  );
});
