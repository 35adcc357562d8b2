import { describe, expect, test } from 'vitest';
import { ledgerAfter, table } from '../../../../test/support/register.js';

const JANUARY = table(`
  01-02 IN 1000
  01-15 P1 -400
  01-20 P2 -100`);

describe('a later file', () => {
  test('repeats what is known, corrects what differs, and adds the rest', () => {
    const later = table(`
      01-15 P1 -410
      01-20 P2 -100
      01-21 P3 -50`);
    expect(ledgerAfter([JANUARY, later])).toEqual([
      '01-02 IN 1000',
      '01-15 P1 -410',
      '01-20 P2 -100',
      '01-21 P3 -50',
    ]);
  });

  test("may list a document's lines in another order", () => {
    const files = [table('01-02 D 10\n01-02 D 20'), table('01-02 D 20\n01-02 D 10')];
    expect(ledgerAfter(files)).toEqual(['01-02 D 10', '01-02 D 20']);
  });

  test('that corrects one of two lines must say which', () => {
    const files = [table('01-02 D 10\n01-02 D 20'), table('01-02 D 21')];
    expect(ledgerAfter(files)).toEqual(['01-02 D 10', '01-02 D 20', '? unmatched-correction']);
    expect(ledgerAfter(files, 'new')).toEqual(['01-02 D 10', '01-02 D 20', '01-02 D 21']);
  });

  test('that turns a sign round is a question, unless it is a re-export', () => {
    const files = [JANUARY, table('01-15 P1 400')];
    expect(ledgerAfter(files).at(-1)).toBe('? sign-turned');
    expect(ledgerAfter(files, 'replaces')).toEqual(['01-02 IN 1000', '01-15 P1 400', '01-20 P2 -100']);
    expect(ledgerAfter(files, 'new')).toEqual([
      '01-02 IN 1000',
      '01-15 P1 -400',
      '01-15 P1 400',
      '01-20 P2 -100',
    ]);
    const again = table('01-02 IN 1000\n01-15 P1 400\n01-20 P2 -100');
    expect(ledgerAfter([JANUARY, again])).toEqual(['01-02 IN 1000', '01-15 P1 400', '01-20 P2 -100']);
  });

  test('that adds has no repeats', () => {
    expect(ledgerAfter([table('01-15 - -30'), table('01-15 - -30', 'adds')])).toEqual([
      '01-15 - -30',
      '01-15 - -30',
    ]);
  });
});

describe('a re-export that lacks a row', () => {
  const rows = '01-02 IN 1000\n01-20 P2 -100';

  test('asks, and does as it is told', () => {
    expect(ledgerAfter([JANUARY, table(rows)]).at(-1)).toBe('? missing-from-export');
    expect(ledgerAfter([JANUARY, table(rows)], 'void')).toEqual(['01-02 IN 1000', '01-20 P2 -100']);
    expect(ledgerAfter([JANUARY, table(rows), table(rows)], 'keep')).toEqual(ledgerAfter([JANUARY]));
  });

  test('need not ask if it replaces, and the row counts again if a later file has it', () => {
    expect(ledgerAfter([JANUARY, table(rows, 'replaces')])).toEqual(['01-02 IN 1000', '01-20 P2 -100']);
    for (const overlap of [null, 'replaces'])
      expect(ledgerAfter([JANUARY, table(rows, overlap), table('01-15 P1 -400')])).toEqual(
        ledgerAfter([JANUARY]),
      );
  });

  test('says nothing of rows outside its dates, and a file of other rows is none', () => {
    expect(ledgerAfter([JANUARY, table('01-02 IN 1000\n01-15 P1 -400', 'replaces')])).toEqual(
      ledgerAfter([JANUARY]),
    );
    expect(ledgerAfter([JANUARY, table('01-01 F1 -5\n01-31 F2 -5')])).toHaveLength(5);
  });
});

describe('a G/L row marked as void', () => {
  const [original, reversal] = [table('01-20 PK2 -400 gl'), table('02-04 PK2 400 gl void')];

  test('voids the opposite row of its document, whichever comes first', () => {
    expect([ledgerAfter([original, reversal]), ledgerAfter([reversal, original])]).toEqual([[], []]);
  });

  test('is a question without one', () => {
    expect(ledgerAfter([table('01-20 PK3 -400 gl'), reversal])).toEqual(['01-20 PK3 -400', '? lone-void']);
    expect(ledgerAfter([reversal], 'count')).toEqual(['02-04 PK2 400']);
  });
});

test('an opening balance is a movement only where nothing comes before it', () => {
  const february = table('02-01 - 500 balance=opening\n02-03 P -50');
  expect(ledgerAfter([february])).toEqual(['02-01 - 500', '02-03 P -50']);
  expect(ledgerAfter([february, JANUARY])).toEqual([...ledgerAfter([JANUARY]), '02-03 P -50']);
  expect(ledgerAfter([february, table('02-01 LOT 500')])).toEqual(['02-01 LOT 500', '02-03 P -50']);
});

test('rows that only descend are read from the bottom up', () => {
  expect(ledgerAfter([table('01-03 C -5\n01-02 B 7\n01-02 A 6')])).toEqual([
    '01-02 A 6',
    '01-02 B 7',
    '01-03 C -5',
  ]);
});
