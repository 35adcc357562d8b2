import { expect, test } from 'vitest';
import { parseAmount } from '../money/index.js';
import { tieOutToGl } from './general-ledger.js';

/** `id account day amount remark`, with days of January. */
const ours = (text, changes = {}) => {
  const [entryId, glAccount, day, amount, remark = 'ledger'] = text.split(' ');
  return {
    entryId,
    account: 'A',
    glAccount,
    date: `2025-01-${day}`,
    amount: parseAmount(amount),
    remark,
    isExpected: true,
    ...changes,
  };
};

const row = (text, changes = {}) => {
  const { entryId: document, glAccount, date, amount } = ours(text);
  const remark = text.split(' ')[4] ?? null;
  return {
    document,
    glAccount,
    date,
    amount,
    remark,
    source: `line ${document}`,
    isVoided: false,
    isOurs: 'certain',
    ...changes,
  };
};

const tieOut = (lines, rows) => tieOutToGl(lines, rows, { code: 'USD', places: 2 });
const E1 = [ours('E1 CASH 15 56.00'), ours('E1 GAIN 15 -56.00')];
const loaded = (document) => [row(`${document} CASH 15 56.00`), row(`${document} GAIN 15 -56.00`)];

test.each([
  ['as posted', E1, loaded(1), []],
  ['never loaded', E1, [], ['gl-missing entry E1 56.00']],
  ['loaded twice', E1, [...loaded(1), ...loaded(2)], ['gl-doubled entry E1 -56.00']],
  ['loaded again on another day', E1, [...loaded(1), row('2 CASH 16 56.00')], ['gl-doubled entry E1 -56.00']],
  ['a cent off', E1, [row('1 CASH 15 56.01'), row('1 GAIN 15 -56.01')], ['gl-changed entry E1 -0.01']],
  ['on another day', E1, [row('1 CASH 16 56.00'), row('1 GAIN 16 -56.00')], ['gl-changed entry E1 0.00']],
  [
    'on another account',
    E1,
    [row('1 CASH 15 56.00'), row('1 OTHER 15 -56.00')],
    ['gl-changed entry E1 0.00'],
  ],
  ['voided there', E1, loaded(1).map((each) => ({ ...each, isVoided: true })), ['gl-missing entry E1 56.00']],
  [
    'voided and loaded again',
    E1,
    [...loaded(1).map((each) => ({ ...each, isVoided: true })), ...loaded(2)],
    [],
  ],
  ['keyed in by hand', E1, loaded(1).map((each) => ({ ...each, isOurs: 'no' })), []],
  ["beside the G/L's own adjustment", E1, [...loaded(1), row('2 CASH 15 9.00', { isOurs: 'likely' })], []],
  [
    "missing beside somebody else's row",
    E1,
    [row('1 CASH 15 9.00', { isOurs: 'no' })],
    ['gl-missing entry E1 56.00'],
  ],
  [
    'beside one that we never posted',
    E1,
    [...loaded(1), row('2 CASH 20 9.00')],
    ['gl-unknown document 2 -9.00'],
  ],
  ['outside the extract', E1.map((line) => ({ ...line, isExpected: false })), [], []],
  [
    'with a twin',
    [ours('E1 CASH 15 5.00'), ours('E2 CASH 15 5.00')],
    [row('1 CASH 15 5.00'), row('2 CASH 15 5.00')],
    [],
  ],
  [
    'loaded twice, and its twin not at all',
    [ours('E1 CASH 15 5.00 D1'), ours('E2 CASH 15 5.00 D2')],
    [row('1 CASH 15 5.00 D1'), row('2 CASH 15 5.00 D1')],
    ['gl-doubled entry E1 -5.00', 'gl-missing entry E2 5.00'],
  ],
])('an entry %s', (_, lines, rows, expected) => {
  const { breaks } = tieOut(lines, rows);
  expect(breaks.map(({ check, subject, difference }) => `${check} ${subject} ${difference}`)).toEqual(
    expected,
  );
});

test('a change names both sides, and only whole entries agree', () => {
  const found = tieOut(
    [...E1, ours('E2 CASH 20 7.00')],
    [row('1 CASH 15 56.00'), row('1 GAIN 15 -65.00'), row('2 CASH 20 7.00')],
  );
  expect(found).toMatchObject({ entries: 2, agreed: 1 });
  expect(found.breaks[0].message).toBe(
    'Entry E1 has been changed in the G/L: we posted -56.00 on GAIN, dated 2025-01-15, and document 1, line 1, has -65.00 on GAIN, dated 2025-01-15.',
  );
});
