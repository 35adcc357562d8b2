import { describe, expect, test } from 'vitest';
import { rederive } from '../../services/ingestor/rederive.js';
import { firm } from '../support/embedded.js';
import { codesOf, differencesOf, lotsOf } from '../support/little-ledgers.js';
import { ft90File, gactMessage, ledgerCsv, nightlyGact } from '../support/records.js';

const permutations = (items) =>
  items.length < 2
    ? [items]
    : items.flatMap((item, i) => permutations(items.toSpliced(i, 1)).map((rest) => [item, ...rest]));

/** The report must be the same in every order of arrival. */
async function inEveryOrder(messages, expectation) {
  for (const order of permutations(messages)) {
    const books = await firm();
    await books.send(...order.map(gactMessage));
    expectation(await books.run());
    await books.close();
  }
}

describe('intraday GACT', () => {
  const trade = { date: '2025-01-15', reference: 'T1', amount: '100.00', usd: '110.000' };
  const cancel = { ...trade, cancelCode: '1', at: '2025-01-15 070000' };
  const fee = { date: '2025-01-22', type: null, reference: 'FEE', amount: '25.00', usd: '27.000' };

  test('a cancel voids its trade, whichever signs it carries', async () => {
    for (const signs of [{}, { amount: '-100.00', usd: '-110.000' }]) {
      await inEveryOrder([trade, { ...cancel, ...signs }], (report) =>
        expect([lotsOf(report), codesOf(report)]).toEqual([[], []]),
      );
    }
  });

  test('a later correction revives a cancelled trade', () =>
    inEveryOrder(
      [trade, cancel, { ...trade, usd: '111.005', correctionCode: '1', at: '2025-01-15 080000' }],
      (report) =>
        expect([lotsOf(report), codesOf(report)]).toEqual([['T1 100.00 for 111.01'], ['corrected']]),
    ));

  test('within a date, the first message of each movement gives the order, after any CSV rows', async () => {
    const early = { ...trade, reference: 'T0', at: '2025-01-13 060000' };
    const settles = { ...early, type: 'S', at: '2025-01-15 090000' };
    await inEveryOrder([early, trade, settles], (report) =>
      expect(lotsOf(report).map((lot) => lot.slice(0, 2))).toEqual(['T0', 'T1']),
    );
    const books = await firm();
    await books.send(gactMessage(early));
    await books.drop(ledgerCsv([['2025-01-15', 'BF', '1.00', '1.00']]));
    expect(lotsOf(await books.run()).map((lot) => lot.slice(0, 2))).toEqual(['BF', 'T0']);
  });

  test('the cancel of a bookkeeping entry voids the one of its reference, date and amounts', () =>
    inEveryOrder(
      [
        fee,
        { ...fee, usd: '28.000', at: '2025-01-22 070000' },
        { ...fee, amount: '-25.00', cancelCode: '1', at: '2025-01-22 080000' },
        { ...fee, date: '2025-01-23', usd: '29.000' },
      ],
      (report) => expect(lotsOf(report)).toEqual(['FEE 25.00 for 28.00', 'FEE 25.00 for 29.00']),
    ));

  test("a cancel without an original is a notice, and does not void another day's fee", () =>
    inEveryOrder([cancel, { ...fee, cancelCode: '1' }, { ...fee, date: '2025-02-22' }], (report) =>
      expect([lotsOf(report), codesOf(report)]).toEqual([
        ['FEE 25.00 for 27.00'],
        ['cancel-without-original', 'cancel-without-original'],
      ]),
    ));

  test('a corrected entry takes the place of its original, and its cancel follows the new size', async () => {
    const books = await firm();
    await books.send(
      gactMessage(fee),
      gactMessage({ ...fee, amount: '26.00', correctionCode: '1', at: '2025-01-22 070000' }),
    );
    expect(lotsOf(await books.run())).toEqual(['FEE 26.00 for 27.00']);
    await books.send(gactMessage({ ...fee, amount: '26.00', cancelCode: '1', at: '2025-01-22 090000' }));
    expect(lotsOf(await books.run())).toEqual([]);
  });

  test('with voided documents included, a cancelled trade and its reversal both count', async () => {
    const books = await firm();
    await books.send(
      ...[{ ...trade, date: '2025-01-02', reference: 'T0', usd: '100.000' }, trade, cancel].map(gactMessage),
    );
    await books.refresh({ includeVoided: true });
    const report = await books.run();
    expect([differencesOf(report), lotsOf(report)]).toEqual([
      ['2025-01-15 T1 10.00'],
      ['T1 100.00 for 110.00'],
    ]);
  });

  test('account types are pooled, base-currency cash is no movement, and trades without a reference stay apart', async () => {
    const books = await firm();
    const others = [
      { ...trade, reference: null, accountNumber: '7AB0000012', amount: '1.00', usd: '1.000' },
      { ...trade, reference: null, amount: '2.00', usd: '2.000', sequenceNumber: 2 },
      { ...trade, settlementCurrency: 'USD' },
    ];
    await books.send(...[trade, ...others].map(gactMessage));
    expect((await books.run()).ledgers).toMatchObject([
      { account: '7AB000001', currency: 'EUR', balance: '103.00' },
    ]);
  });

  test('amounts that disagree in sign, or lack the USD amount, block the ledger', async () => {
    const books = await firm();
    await books.send(gactMessage({ ...trade, usd: '-110.000' }), gactMessage({ ...fee, usd: null }));
    expect(codesOf(await books.run())).toEqual(['signs-differ!', 'no-rate!']);
  });
});

describe('nightly GACT', () => {
  const trade = {
    date: '2025-01-15',
    tradeDate: '2025-01-13',
    reference: 'T1',
    amount: '100.00',
    usd: '110.000',
  };
  const fee = { date: '2025-01-15', type: null, amount: '-10.00', usd: '-12.000' };

  test("one night's trade and another's settlement are one movement, and two equal fees are two", async () => {
    const files = [
      nightlyGact('2025-01-13', [trade]),
      nightlyGact('2025-01-15', [{ ...trade, type: 'S' }, fee, fee]),
    ];
    for (const order of [files, files.toReversed()]) {
      const books = await firm();
      for (const file of order) await books.drop(file);
      expect((await books.run()).ledgers).toMatchObject([{ balance: '80.00', gain: '2.00' }]);
    }
  });

  test('a ledger fed twice is blocked until the config picks a feed', async () => {
    const books = await firm();
    await books.drop(nightlyGact('2025-01-15', [trade, fee]));
    await books.send(gactMessage(trade));
    const blocked = await books.run();
    expect([blocked.ledgers[0].balance, codesOf(blocked)]).toEqual(['100.00', ['two-feeds!']]);
    books.configure({ feeds: { '*': 'gact_batch' } });
    const picked = await books.run();
    expect([picked.ledgers[0].balance, codesOf(picked)]).toEqual(['90.00', ['feed-left-out']]);
  });
});

describe('FT90', () => {
  const sale = { date: '2025-01-02', reference: 'S1', amount: '100.00', rate: '1.1' };

  test.for(['XA', 'XB', 'XC', 'BC', 'UC'])(
    'a %s row voids itself and one earlier row, in every later file too',
    async (tradeIndicator) => {
      const books = await firm();
      const rows = [
        sale,
        sale,
        { ...sale, entryDate: '2025-01-03', amount: '-100.00', buySell: 'S', tradeIndicator },
      ];
      await books.drop(ft90File('2025-01-03', rows));
      await books.drop(ft90File('2025-01-06', rows));
      const report = await books.run();
      expect([lotsOf(report), codesOf(report)]).toEqual([['S1 100.00 for 110.00'], []]);
    },
  );

  test('a rebill listed ahead of its cancel survives it', async () => {
    const books = await firm();
    const later = { ...sale, entryDate: '2025-01-03' };
    await books.drop(
      ft90File('2025-01-03', [sale, { ...later, rate: '1.2' }, { ...later, tradeIndicator: 'XB' }]),
    );
    expect(lotsOf(await books.run())).toEqual(['S1 100.00 for 120.00']);
  });

  test('a when-issued trade is a notice until a later file gives its date, even if the older file comes last', async () => {
    const files = [
      ft90File('2025-01-02', [{ ...sale, settlementDate: null, whenIssued: true }]),
      ft90File('2025-01-09', [{ ...sale, settlementDate: '2025-01-10' }]),
    ];
    const waiting = await firm();
    await waiting.drop(files[0]);
    expect([lotsOf(await waiting.run()), codesOf(await waiting.run())]).toEqual([[], ['when-issued']]);
    for (const order of [files, files.toReversed()]) {
      const books = await firm();
      for (const file of order) await books.drop(file);
      const report = await books.run();
      expect([report.ledgers[0].openLots.map(({ date }) => date), codesOf(report)]).toEqual([
        ['2025-01-10'],
        [],
      ]);
    }
  });

  test('signs that contradict Buy/Sell block the ledger, until the setting is corrected and replayed', async () => {
    const books = await firm({ partitions: 2 });
    await books.drop(ft90File('2025-01-02', [{ ...sale, amount: '-100.00', buySell: 'S' }]));
    expect(codesOf(await books.run())).toEqual(['contradicts-buy-sell!']);
    await rederive(books.pipeline, {
      assumptions: { gact: {}, ft90: { plus: 'cash-in', netAmountIn: 'foreign' } },
    });
    const report = await books.run();
    expect([lotsOf(report), codesOf(report)]).toEqual([['S1 100.00 for 110.00'], []]);
  });

  test('a net amount in USD is turned into the currency when the setting says so', async () => {
    const books = await firm({
      settings: { assumptions: { gact: {}, ft90: { plus: 'cash-out', netAmountIn: 'usd' } } },
    });
    await books.drop(ft90File('2025-01-02', [{ ...sale, amount: '110.00' }]));
    expect(lotsOf(await books.run())).toEqual(['S1 100.00 for 110.00']);
  });

  test('a multicurrency row without its C record is listed, never dropped', async () => {
    const books = await firm();
    await books.drop(
      ft90File('2025-01-02', [
        { ...sale, c: null },
        { ...sale, reference: 'S2' },
      ]),
    );
    const report = await books.run();
    expect([lotsOf(report), codesOf(report)]).toEqual([['S2 100.00 for 110.00'], ['no-currency!']]);
  });
});
