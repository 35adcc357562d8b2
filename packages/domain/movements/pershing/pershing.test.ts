import { describe, expect, test } from 'vitest';
import { ledgerAfter, pershing } from '../../../../test/support/register.js';

const [intraday, nightly, ft90] = ['gact', 'gact_batch', 'ft90'].map(
  (feed) => (day, text) => pershing(feed, day, text),
);

/** The same in both orders of arrival. */
function after(files, ...choices) {
  const ledger = ledgerAfter(files, ...choices);
  expect(ledgerAfter(files.toReversed(), ...choices)).toEqual(ledger);
  return ledger;
}

describe('a trade', () => {
  const trade = intraday('01-13', 'T 01-15 R1 -2000');

  test('is replaced by its S record, also in the other feed, and by a correction of any date', () => {
    expect(after([trade, intraday('01-15', 'S 01-15 R1 -2001')])).toEqual(['01-15 R1 -2001']);
    expect(after([nightly('01-13', 'T 01-15 R1 -2000'), intraday('01-15', 'S 01-15 R1 -2000')])).toEqual([
      '01-15 R1 -2000',
    ]);
    expect(after([trade, intraday('01-14', 'TC 01-16 R1 -2100 traded=01-14')])).toEqual(['01-16 R1 -2100']);
  });

  test('leaves its ledger when it is corrected to dollars, and joins one when corrected from them', () => {
    expect(after([trade, intraday('01-14', 'TC 01-15 R1 -2400 currency=USD')])).toEqual([]);
    const dollars = intraday('01-13', 'T 01-15 R1 -2400 currency=USD');
    expect(after([dollars, intraday('01-14', 'TC 01-15 R1 -2000')])).toEqual(['01-15 R1 -2000']);
  });

  test('is another if its CUSIP or side is, or if one nightly file has both', () => {
    expect(
      after([intraday('01-13', 'T 01-15 R1 -20 cusip=A side=B\nT 01-15 R1 30 cusip=B side=S')]),
    ).toHaveLength(2);
    const fills = nightly('01-13', 'T 01-15 R1 -20\nT 01-15 R1 -20');
    expect(after([fills, nightly('01-15', 'S 01-15 R1 -20\nS 01-15 R1 -20')])).toEqual([
      '01-15 R1 -20',
      '01-15 R1 -20',
    ]);
  });

  test('sent again with the same cash counts once, with a notice that can be answered', () => {
    const files = [intraday('01-13', 'T 01-15 R1 -20\nT 01-15 R1 -20')];
    expect(after(files)).toEqual(['01-15 R1 -20', '! possible-duplicate']);
    expect(after(files, 'new')).toEqual(['01-15 R1 -20', '01-15 R1 -20']);
  });

  test('sent again with other cash is a question, until each has settled or one is cancelled', () => {
    const both = intraday('01-13', 'T 01-15 R1 -20\nT 01-15 R1 -30');
    expect(after([both])).toEqual(['01-15 R1 -20', '? repeat-or-new']);
    expect(after([both], 'replaces')).toEqual(['01-15 R1 -30']);
    expect(after([both, intraday('01-15', 'S 01-15 R1 -20\nS 01-15 R1 -30')])).toEqual([
      '01-15 R1 -20',
      '01-15 R1 -30',
    ]);
    expect(after([both, intraday('01-14', 'TX 01-15 R1 20')])).toEqual(['01-15 R1 -30']);
  });

  test('is settled by an S record of its size, though a trade of another size is of that feed', () => {
    const files = [
      nightly('01-13', 'T 01-15 R1 -20 base=-22'),
      intraday('01-14', 'T 01-15 R1 -30 base=-33'),
      intraday('01-15', 'S 01-15 R1 -20 base=-23'),
    ];
    expect(after(files)).toEqual(['01-15 R1 -20', '01-15 R1 -30']);
  });

  test('is not replaced by an S record of other cash while a cancel shows that it has unseen fellows', () => {
    const day = nightly('01-15', 'T 01-16 R1 -20 base=-23\nTX 01-15 R1 20 base=22\nS 01-15 R1 -20 base=-22');
    expect(after([day])).toEqual(expect.arrayContaining(['01-16 R1 -20', '? repeat-or-new']));
  });

  test.for([
    'TX 01-15 R1 2000\nTC 01-15 R1 -2100',
    'TC 01-15 R1 -2100\nTX 01-15 R1 2000',
    'T 01-15 R1 -2100\nTX 01-15 R1 -2000',
  ])('is cancelled and rebilled by %j', (text) =>
    expect(after([trade, intraday('01-14', text)])).toEqual(['01-15 R1 -2100']),
  );
});

describe('a correction', () => {
  test('does not carry a question out of the ledger that its answer may change', () => {
    const files = [
      nightly('01-13', 'T 01-15 R1 -20 currency=GBP\nT 01-15 R1 -80 currency=GBP'),
      intraday('01-14', 'TC 01-15 R1 -20'),
      intraday('01-15', 'TC 01-15 R1 -81 currency=GBP'),
    ];
    expect(after(files)).toContain('? unmatched-correction');
  });

  test('without an original is a question', () => {
    const files = [intraday('01-14', 'BC 01-13 W1 -2100')];
    expect([after(files), after(files, 'new')]).toEqual([['? unmatched-correction'], ['01-13 W1 -2100']]);
  });

  test('of one of two fills that differ is a question', () => {
    const files = [nightly('01-13', 'T 01-15 R1 -20\nT 01-15 R1 -30'), nightly('01-14', 'TC 01-15 R1 -21')];
    expect(after(files)).toEqual(['01-15 R1 -20', '01-15 R1 -30', '? unmatched-correction']);
    expect(after(files, 'replaces')).toEqual(['01-15 R1 -21', '01-15 R1 -30']);
  });

  test('rebills the equal entry that has been cancelled, and leaves the other to its own cancel', () => {
    const fees = nightly('01-13', 'B 01-13 - -25\nB 01-13 - -25');
    const amended = nightly('01-14', 'BX 01-13 - 25\nBC 01-13 - -25\nBC 01-13 - -26\nBX 01-13 - 25');
    expect(after([fees, amended], 'new').sort()).toEqual(['01-13 - -25', '01-13 - -26']);
  });

  test.for(['R1', '-'])(
    'to another security is a question where one of reference %s has its very amounts',
    (reference) => {
      const files = [
        nightly(
          '01-13',
          `T 01-15 ${reference} -20 base=-22 cusip=A\nT 01-15 ${reference} -30 base=-33 cusip=B`,
        ),
        nightly('01-14', `TC 01-15 ${reference} -20 base=-22 cusip=B`),
      ];
      expect(after(files).at(-1)).toBe('? unmatched-correction');
      expect(after(files, 'replaces')).toEqual([`01-15 ${reference} -20`, `01-15 ${reference} -30`]);
    },
  );

  test('that changes no cash is a question where it may move an equal fill to its security', () => {
    const fills = nightly('01-13', 'T 01-15 R1 -20 cusip=A\nT 01-15 R1 -20 cusip=B');
    expect(after([fills, nightly('01-14', 'TC 01-15 R1 -20 cusip=B')]).at(-1)).toBe('? unmatched-correction');
  });

  test.for([
    'BC 01-10 FEE -25 base=-27\nBX 01-10 FEE 25 base=27',
    'BX 01-10 FEE 25 base=27\nBC 01-10 FEE -25 base=-27',
  ])('leaves a later entry alone when it comes with the cancel of one from before go-live: %j', (text) => {
    const ledger = after([intraday('01-13', 'B 01-13 FEE -25 base=-28'), intraday('01-14', text)]);
    expect(ledger).toEqual(expect.arrayContaining(['01-13 FEE -25', '? unmatched-correction']));
  });

  test('out of dollars is a question while a second dollar fill is only presumed a repeat', () => {
    const fills = intraday('01-13', 'T 01-15 R1 -24 currency=USD\nT 01-15 R1 -24 currency=USD');
    const files = [fills, intraday('01-14', 'TC 01-15 R1 -20')];
    expect(after(files)).toEqual(['? unmatched-correction']);
    expect(after(files, 'replaces')).toEqual(['01-15 R1 -20', '! possible-duplicate']);
    expect(after(files, 'replaces', 'repeat')).toEqual(['01-15 R1 -20']);
  });

  test('out of dollars is still a question after the first fill has been corrected', () => {
    const fills = intraday('01-13', 'T 01-15 R1 -24 currency=USD\nT 01-15 R1 -24 currency=USD');
    const files = [fills, intraday('01-14', 'TC 01-15 R1 -20\nTC 01-15 R1 -21')];
    expect(after(files, 'replaces').at(-1)).toBe('? unmatched-correction');
  });

  test('without a reference does not pass over the trade of its size in the other feed', () => {
    const files = [
      nightly('01-13', 'T 01-15 - -20 base=-22'),
      intraday('01-14', 'T 01-15 - -70 base=-77'),
      intraday('01-15', 'TC 01-15 - -20 base=-23'),
    ];
    expect(after(files).at(-1)).toBe('? unmatched-correction');
  });

  test('does not revive a cancelled entry while one with the very same amounts stands', () => {
    const files = [
      nightly('01-13', 'B 01-13 D1 -15 source=ADJ\nBX 01-13 D1 15 source=ADJ'),
      nightly('01-15', 'B 01-15 D1 100 source=DIV'),
      nightly('01-16', 'BC 01-15 D1 100 source=ADJ'),
    ];
    expect(after(files)).toEqual(['01-15 D1 100', '? unmatched-correction']);
  });
});

describe('a cancel', () => {
  const entries = [
    nightly('01-10', 'B 01-10 - 5000 source=DEP'),
    nightly('01-13', 'B 01-13 - -5000 source=FND'),
  ];

  test('takes the entry that agrees with what it states, and no other', () => {
    expect(after([...entries, nightly('01-14', 'BX 01-10 - -5000 source=DEP')])).toEqual(['01-13 - -5000']);
    expect(after([...entries, nightly('01-14', 'BX 01-10 - -5000 source=FEE')]).at(-1)).toBe(
      '! cancel-without-original',
    );
  });

  test('asks among entries that would give different books, but not among equals', () => {
    const cancel = nightly('01-14', 'BX 01-10 - 5000');
    expect(after([nightly('01-10', 'B 01-10 - 5000\nB 01-10 - -5000'), cancel]).at(-1)).toBe(
      '? unmatched-cancel',
    );
    expect(after([nightly('01-10', 'B 01-10 - 5000\nB 01-10 - 5000'), cancel])).toEqual(['01-10 - 5000']);
  });

  test('asks whether it goes with a correction of its day, or with an equal fill that came after that', () => {
    const files = [
      intraday('01-13', 'T 01-15 R1 -20'),
      intraday('01-14', 'TC 01-15 R1 -21\nT 01-15 R1 -20\nTX 01-15 R1 20'),
    ];
    expect(after(files)).toContain('? unmatched-correction');
    expect(after(files, 'new').sort()).toEqual(['01-15 R1 -20', '01-15 R1 -21']);
    expect(after(files, 'replaces', 'new')).toContain('? unmatched-cancel');
  });

  test('asks where it may void a fee that came after a correction which changed nothing', () => {
    const day = ['B', 'BC', 'BX', 'B', 'BX'].map((kind) => `${kind} 01-28 FEE -25`);
    expect(after([intraday('01-28', day.join('\n'))])).toContain('? unmatched-cancel');
  });

  test.for([intraday, nightly])('voids what was corrected earlier on its day: feed %#', (feed) => {
    const [trade, entry] = [feed('01-13', 'T 01-15 R1 -20'), feed('01-13', 'B 01-13 FEE -25')];
    expect(after([trade, feed('01-14', 'TC 01-15 R1 -21\nTX 01-15 R1 21')])).toEqual([]);
    expect(after([entry, feed('01-14', 'BC 01-13 FEE -26\nBX 01-13 FEE 26')])).toEqual([]);
  });

  test.for([intraday, nightly])(
    'asks whether a correction that changed nothing is its rebill: feed %#',
    (feed) => {
      const trade = feed('01-13', 'T 01-15 R1 -20');
      expect(after([trade, feed('01-14', 'TC 01-15 R1 -20\nTX 01-15 R1 20')]).at(-1)).toBe(
        '? unmatched-cancel',
      );
      expect(after([trade, feed('01-14', 'TX 01-15 R1 20\nTC 01-15 R1 -20')])).toEqual(['01-15 R1 -20']);
    },
  );

  test.for([intraday, nightly])(
    'of a trade as it was before its S record does not leave it standing: feed %#',
    (feed) => {
      const settledAs = (cash) => [
        feed('01-13', 'T 01-15 R1 -20 base=-22'),
        feed('01-15', `S 01-15 R1 ${cash}`),
        feed('01-16', 'TX 01-15 R1 20 base=22'),
      ];
      expect(after(settledAs('-20 base=-23'))).toEqual([]);
      expect(after(settledAs('-21 base=-23')).at(-1)).toBe('? unmatched-cancel');
      expect(after(settledAs('-21 base=-23'), 'voids')).toEqual([]);
    },
  );

  test('asks nothing where equal fills are all cancelled, and one is rebilled', () => {
    const fills = nightly('01-13', 'T 01-15 R1 -20\nT 01-15 R1 -20');
    const amended = nightly('01-14', 'TX 01-15 R1 20\nTC 01-15 R1 -20\nTX 01-15 R1 20');
    expect(after([fills, amended])).toEqual(['01-15 R1 -20']);
  });

  test('asks where the cancels of equal fills all follow a correction that changed nothing', () => {
    const fills = nightly('01-13', 'T 01-15 R1 -20\nT 01-15 R1 -20');
    const amended = nightly('01-14', 'TC 01-15 R1 -20\nTX 01-15 R1 20\nTX 01-15 R1 20');
    expect(after([fills, amended]).at(-1)).toBe('? unmatched-cancel');
  });

  test('asks where it follows a correction that changed nothing, though a like entry is cancelled that day too', () => {
    const fees = nightly('01-21', 'B 01-21 FEE -45\nB 01-21 FEE -25');
    const amended = nightly('01-22', 'BX 01-21 FEE -45\nBC 01-21 FEE -25\nBX 01-21 FEE -25');
    expect(after([fees, amended]).at(-1)).toBe('? unmatched-cancel');
  });

  test('asks where equal entries from before go-live are rebilled, and one of the rebills is rebilled again', () => {
    const day = ['BX -25', 'BC -25 currency=USD', 'BX -25', 'BC -25', 'BX -25', 'BC -25'];
    const messages = intraday('02-04', day.map((each) => each.replace(' ', ' 02-03 - ')).join('\n'));
    expect(after([messages])).toContain('? unmatched-cancel');
  });

  test("does not take the rebill of one fill from before go-live for another's original", () => {
    const files = [
      nightly('01-14', 'TX 01-15 R1 20 base=22\nT 01-15 R1 -20 base=-23'),
      nightly('01-16', 'TX 01-15 R1 20 base=22'),
    ];
    expect(after(files)).toEqual(expect.arrayContaining(['01-15 R1 -20', '? unmatched-cancel']));
  });

  test('takes the fill of its very cash from the other feed, before a rebill of its own feed', () => {
    const files = [
      nightly('01-13', 'T 01-15 R1 -20 base=-22\nT 01-15 R1 -20 base=-22'),
      intraday('01-14', 'TX 01-15 R1 20 base=22\nT 01-16 R1 -20 base=-23'),
      intraday('01-15', 'TX 01-15 R1 20 base=22'),
    ];
    expect(after(files)).toEqual(['01-16 R1 -20']);
  });

  test('without a CUSIP leaves an equal rebill that has one to its own cancel', () => {
    const files = [
      nightly('01-13', 'T 01-15 R1 -20 cusip=A\nT 01-15 R1 -20\nTX 01-15 R1 20'),
      nightly('01-14', 'TX 01-15 R1 20 cusip=A'),
    ];
    expect(after(files)).toEqual([]);
  });

  test('without an amount asks between fills of two feeds, and about a trade of another date', () => {
    const trade = nightly('01-13', 'T 01-15 R1 -20');
    const cancel = 'TX 01-15 R1 0 currency=USD';
    expect(after([trade, intraday('01-14', `T 01-15 R1 -30\n${cancel}`)])).toContain('? unmatched-cancel');
    expect(after([trade, intraday('01-14', `${cancel} traded=01-14`)])).toContain('? unmatched-cancel');
  });

  test('that has the reference and size of an entry but another date is a question', () => {
    const files = [nightly('01-10', 'B 01-10 W1 5000'), nightly('01-14', 'BX 01-14 W1 -5000')];
    expect([after(files), after(files, 'voids')]).toEqual([['01-10 W1 5000', '? unmatched-cancel'], []]);
  });
});

describe('a currency trade', () => {
  const legs = (kind, euros) => `${kind} 01-15 R1 -11 currency=USD\n${kind} 01-15 R1 ${euros}`;

  test.for([intraday, nightly])('has each leg settled by the S record of its currency: feed %#', (feed) => {
    expect(after([feed('01-13', legs('T', 10)), feed('01-15', 'S 01-15 R1 9')])).toEqual(['01-15 R1 9']);
  });

  test('does not lose a leg to the S record of the other, when that is cancelled or of another feed', () => {
    const settled = intraday('01-15', 'S 01-15 R1 -12 currency=USD');
    const dollars = nightly('01-13', 'T 01-15 R1 -11 currency=USD');
    expect(after([dollars, intraday('01-14', 'T 01-15 R1 10'), settled])).toEqual(['01-15 R1 10']);
    const cancelled = nightly('01-13', `${legs('T', 10)}\nTX 01-15 R1 11 currency=USD`);
    expect(after([cancelled, settled])).toEqual(['01-15 R1 10', '? repeat-or-new']);
  });

  test('is voided by two cancels without amounts, which are questions if a rebill comes with them', () => {
    const [trade, cancel] = [intraday('01-13', legs('T', 10)), 'TX 01-15 R1 0 currency=USD'];
    expect(after([trade, intraday('01-14', `${cancel}\n${cancel}`)])).toEqual([]);
    const rebilled = intraday('01-14', `${cancel}\nTC 01-15 R1 12\n${cancel}`);
    expect(after([trade, rebilled])).toEqual(expect.arrayContaining(['01-15 R1 10', '? unmatched-cancel']));
  });

  test.for([intraday, nightly])('from before go-live counts by its S records alone: feed %#', (feed) => {
    expect(after([feed('01-15', legs('S', 10))])).toEqual(['01-15 R1 10']);
  });
});

describe('a question blocks the ledger of each of its candidates', () => {
  test.for(['USD', 'GBP'])(
    'where a cancel without an amount may be for the %s leg of a trade',
    (currency) => {
      const files = [
        intraday('01-13', `T 01-15 R1 -11 currency=${currency}\nT 01-15 R1 10`),
        intraday('01-14', 'TX 01-15 R1 0 currency=USD'),
      ];
      expect(after(files)).toEqual(['01-15 R1 10', '? unmatched-cancel']);
    },
  );

  test('also after another of them has been corrected to dollars', () => {
    const files = [
      nightly('01-13', 'T 01-15 R1 -20 cusip=A\nT 01-15 R1 -30 cusip=B'),
      nightly('01-14', 'TC 01-15 R1 -33 cusip=C currency=USD'),
      nightly('01-15', 'TC 01-15 R1 -22 cusip=A currency=USD'),
    ];
    expect(after(files)).toEqual(['01-15 R1 -30', '? unmatched-correction']);
  });
});

test('an entry that differs from another only in its header counts, with a notice that can be answered', () => {
  const files = [intraday('01-13', 'B 01-13 W1 -20 body=7\nB 01-13 W1 -20 body=7')];
  expect(after(files)).toEqual(['01-13 W1 -20', '01-13 W1 -20', '! possible-duplicate']);
  expect(after(files, 'repeat')).toEqual(['01-13 W1 -20']);
});

test('a cancel that may have been sent twice has its notice in the ledger of the second entry that it voids', () => {
  const cancel = 'BX 01-13 FEE 25 base=28 body=7';
  const files = [
    intraday('01-13', 'B 01-13 FEE -25 base=-27\nB 01-13 FEE -25 base=-28'),
    intraday('01-14', `${cancel}\nBC 01-13 FEE -25 currency=USD\n${cancel}`),
  ];
  expect([after(files), after(files, 'repeat')]).toEqual([['! possible-duplicate'], ['01-13 FEE -25']]);
});

test('a journal between two types of the account moves no cash, unless one leg is cancelled', () => {
  const journal = nightly('01-15', 'B 01-15 J1 -100\nB 01-15 J1 100 type=2');
  expect(after([journal])).toEqual([]);
  expect(after([journal, nightly('01-16', 'BX 01-15 J1 100 type=2')])).toEqual(['01-15 J1 -100']);
});

test("FT90's latest file of a month has the last word on it, and on no other month", () => {
  const [earlier, later] = [
    ft90('01-13', 'B 01-15 R1 -20\nB 01-15 R2 -30'),
    ft90('01-14', 'B 01-15 R2 -30 entered=01-13'),
  ];
  expect(after([earlier, later])).toEqual(['01-15 R2 -30']);
  expect(after([earlier, ft90('01-14', 'B 01-15 R9 -1 currency=USD')])).toEqual([]);
  expect(after([earlier, ft90('02-03', 'B 02-05 R3 -40')])).toHaveLength(3);
});
