/**
 * The true cash history of a few accounts, and how the back office got there: what it booked, and what it later
 * cancelled, rebilled or corrected. Nothing in this folder but books.ts knows how lotstream tells records apart.
 */
const DAY_MS = 86_400_000;
export const DAYS = Array.from({ length: 70 }, (_, n) => new Date(Date.UTC(2025, 0, 13) + n * DAY_MS))
  .filter((day) => day.getUTCDay() % 6 !== 0)
  .map((day) => day.toISOString().slice(0, 10));

const CUSIPS = ['G1111111A', 'G2222222B', 'G3333333C'];
/** Dollars for 10,000 units, about. */
const RATES = { EUR: 10_800, GBP: 12_700, USD: 10_000 };
const BUSY_DAYS = 24;

/**
 * A transaction has `versions`, each with the day on which it was booked and how: `first`, `correction` (in place),
 * `rebill` (after a cancel of the version before) or `settlement` (for other cash than was agreed).
 * The last counts, unless the transaction has `cancelledOn`.
 * Days are indexes into DAYS, amounts are cents, and cash in is positive.
 */
export function historyFrom({ between, pick, oneIn, some }, accounts, isClean, liveDay, pace) {
  const transactions = [];
  const hasHabit = () => !isClean && oneIn(2);
  const habits = { fills: hasHabit(), sharesReferences: hasHabit(), omitsReferences: hasHabit() };
  let serial = 0;
  const newReference = () => `R${++serial}`;
  const valued = (cash) => ({
    ...cash,
    base: Math.sign(cash.amount) * Math.round((Math.abs(cash.amount) * cash.rate) / 10_000),
  });
  const rateOf = (currency) => RATES[currency] + (currency === 'USD' ? 0 : between(-200, 200));

  function book(day, facts) {
    const version = valued({
      how: 'first',
      day,
      accountType: 1,
      cusip: null,
      side: null,
      sourceCode: null,
      ...facts,
    });
    const transaction = {
      id: transactions.length,
      account: facts.account,
      versions: [version],
      cancelledOn: null,
    };
    transactions.push(transaction);
    return transaction;
  }

  function order(day, common) {
    const side = pick(['B', 'S']);
    const shared = habits.sharesReferences && oneIn(2) ? `BLK${day}` : newReference();
    const reference = habits.omitsReferences && oneIn(3) ? null : shared;
    const facts = {
      ...common,
      isTrade: true,
      tradeDay: day,
      cashDay: day + pick([0, 2, 2, 2]),
      cusip: pick(CUSIPS),
      side,
      reference,
    };
    const size = between(20_000, 900_000);
    return some(1, habits.fills ? 3 : 1, (_, fill) =>
      book(day, {
        ...facts,
        amount: (side === 'B' ? -1 : 1) * (fill === 0 || oneIn(2) ? size : between(20_000, 900_000)),
      }),
    );
  }

  /** One currency is bought with another, and each leg is booked under the trade's reference. */
  function currencyTrade(day, { account, currency, rate }) {
    const other = pick(Object.keys(RATES).filter((each) => each !== currency));
    const facts = {
      account,
      isTrade: true,
      tradeDay: day,
      cashDay: day + 2,
      side: 'B',
      reference: newReference(),
    };
    const [bought, otherRate] = [between(20_000, 900_000), rateOf(other)];
    const legs = [
      { currency, rate, amount: bought },
      { currency: other, rate: otherRate, amount: -Math.round((bought * rate) / otherRate) },
    ];
    return (oneIn(2) ? legs : legs.toReversed()).map((leg) => book(day, { ...facts, ...leg }));
  }

  function entries(day, common) {
    const facts = { ...common, isTrade: false, tradeDay: null, cashDay: day };
    const referenceFor = (word) =>
      habits.omitsReferences && oneIn(2) ? null : habits.sharesReferences ? word : newReference();
    const size = between(20_000, 900_000);
    return pick([
      () => [
        book(day, {
          ...facts,
          sourceCode: pick(['DEP', 'FND']),
          reference: referenceFor('WIRE'),
          amount: pick([-1, 1]) * pick([size, 500_000]),
        }),
      ],
      () =>
        some(1, 2, () =>
          book(day, { ...facts, sourceCode: 'FEE', reference: referenceFor('FEE'), amount: -2_500 }),
        ),
      () => {
        const dividend = { ...facts, cusip: pick(CUSIPS), reference: referenceFor('DIV'), isOneMoment: true };
        return [
          book(day, { ...dividend, sourceCode: 'DIV', amount: size }),
          book(day, { ...dividend, sourceCode: 'NRA', amount: -Math.round(size * 0.15) }),
        ];
      },
      () => {
        const journal = { ...facts, sourceCode: 'JNL', reference: newReference(), isJournal: true };
        book(day, { ...journal, amount: -size });
        book(day, { ...journal, accountType: 2, amount: size });
        return [];
      },
    ])();
  }

  /** Any one field, or none, as when only the client's instructions were wrong. */
  function changed(version) {
    const currency = pick(Object.keys(RATES));
    return pick([
      { amount: version.amount + Math.sign(version.amount) * between(1, 9_000) },
      { rate: rateOf(version.currency) },
      { currency, rate: rateOf(currency) },
      version.isTrade ? { tradeDay: Math.max(version.tradeDay - 1, 0) } : { sourceCode: 'ADJ' },
      { cashDay: version.isTrade ? version.cashDay + 1 : Math.max(version.cashDay - 1, 0) },
      version.isTrade ? { cusip: 'G9999999Z' } : {},
      {},
    ]);
  }

  function amend(transaction, rebills) {
    for (let left = between(1, 2); left > 0 && transaction.cancelledOn === null; left--) {
      const last = transaction.versions.at(-1);
      const day = last.day + (pace.isHasty ? between(0, 1) : between(last.how === 'first' ? 0 : 1, 5));
      // A correction in place does not say what it replaces, so across a go-live only a new opening balance can mend it.
      const how = rebills || transaction.versions[0].day < liveDay ? 'rebill' : 'correction';
      if (oneIn(3)) transaction.cancelledOn = day;
      else transaction.versions.push(valued({ ...last, ...changed(last), day, how }));
    }
  }

  /** With late charges, or at the rate of its settlement day. */
  function settleForOtherCash({ versions }) {
    const [agreed] = versions;
    if (!agreed.isTrade || agreed.cashDay === agreed.day) return;
    const change = pick([{ amount: agreed.amount - between(1, 900) }, { rate: rateOf(agreed.currency) }]);
    versions.push(valued({ ...agreed, ...change, day: agreed.cashDay, how: 'settlement' }));
  }

  const rebills = oneIn(2);
  const kinds = pace.isVaried ? [order, entries, currencyTrade] : [order, entries];
  for (const account of accounts) {
    for (let day = 0; day < BUSY_DAYS; day++) {
      if (!oneIn(2)) continue;
      const currency = pick(['EUR', 'EUR', 'EUR', 'GBP', 'USD']);
      const booked = some(1, 2, () => pick(kinds)(day, { account, currency, rate: rateOf(currency) })).flat();
      for (const transaction of isClean ? [] : booked) {
        if (pace.isVaried && oneIn(4)) settleForOtherCash(transaction);
        if (oneIn(pace.amendsOneIn)) amend(transaction, rebills);
      }
    }
  }
  return transactions;
}

/** The version that stood at the end of a day, if any did. */
export function versionOn({ versions, cancelledOn }, day = Infinity) {
  return cancelledOn !== null && cancelledOn <= day
    ? undefined
    : versions.findLast((version) => version.day <= day);
}

export const movesForeignCash = (version) =>
  version !== undefined && version.currency !== 'USD' && !version.isJournal;
