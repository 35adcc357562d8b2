import { expect, test } from 'vitest';
import { formatAmount, parseAmount } from '../money/index.js';
import { dueOf, perDocument, settlementOf, unaccounted } from './due.js';

const amounts = (gain, loss) => ({ gain: parseAmount(gain), loss: parseAmount(loss) });

/** Each revision is its date, document, what the difference was, and what it is now. */
const dueAfter = (...revisions) =>
  perDocument(
    revisions.map(([date, document, was, is], index) =>
      dueOf({ id: `id${index}`, date, document, replaces: parseAmount(was), difference: parseAmount(is) }),
    ),
  ).map(
    ({ date, document, gain, loss }) =>
      `${date} ${document} gain ${formatAmount(gain, 2)} loss ${formatAmount(loss, 2)}`,
  );

test('a gain that has become a loss is due on both accounts', () => {
  expect(dueAfter(['01-15', 'D3', '10', '-3'])).toEqual(['01-15 D3 gain -10.00 loss 3.00']);
});

test('revisions of one document add up, and those that cancel out leave nothing', () => {
  expect(
    dueAfter(
      ['01-20', 'D4', '0', '-12'],
      ['01-25', 'D5', '0', '6'],
      ['01-15', 'D3', '0', '56'],
      ['01-15', 'D3', '56', '40'],
      ['01-25', 'D5', '6', '0'],
    ),
  ).toEqual(['01-15 D3 gain 40.00 loss 0.00', '01-20 D4 gain 0.00 loss 12.00']);
});

test('movements without a document are due one by one, and a document on two days twice', () => {
  expect(dueAfter(['01-15', null, '0', '1'], ['01-15', null, '0', '2'])).toHaveLength(2);
  expect(dueAfter(['01-15', 'D3', '5', '0'], ['01-16', 'D3', '0', '5'])).toHaveLength(2);
});

test('a ledger is in balance only if its gains and its losses each are', () => {
  expect(unaccounted(amounts('62', '12'), amounts('56', '12'), amounts('6', '0'))).toEqual(amounts('0', '0'));
  expect(unaccounted(amounts('62', '12'), amounts('50', '0'), amounts('0', '0'))).toEqual(
    amounts('12', '12'),
  );
});

const run = (name, markOffset, more) => ({
  name,
  markOffset,
  differencesThrough: markOffset,
  cutOff: null,
  reversedAt: null,
  ...more,
});
const settledBy = (...runs) => settlementOf({ offset: 5, date: '01-20' }, runs)?.name;

test('a revision is settled by the first run that saw it and reached its date', () => {
  expect(settledBy(run('before', 4), run('too early', 10, { cutOff: '01-19' }))).toBeUndefined();
  expect(
    settledBy(run('posts an older proof', 8, { differencesThrough: 5 }), run('A', 10), run('B', 20)),
  ).toBe('A');
});

test('a reversal makes it due again, for a run after the reversal and not for one before', () => {
  const reversed = run('A', 10, { reversedAt: 30 });
  expect(settledBy(reversed, run('B', 20))).toBeUndefined();
  expect(settledBy(reversed, run('B', 20), run('C', 40))).toBe('C');
});
