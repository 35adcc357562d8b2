import { chanceFrom } from '../simulation/chance.js';
import { exportsOf, glExtracts, intraday, monthToDate, nightly, openingBalance } from './feeds.js';
import { DAYS, historyFrom, movesForeignCash, versionOn } from './history.js';

const ROUTES = ['intraday', 'nightly', 'FT90', 'change of feed', 'go-live', 'CSV', 'F0911'];

/**
 * By the seed's millions, in turn: usual; crowded; hasty, where half of the amendments follow on the same day;
 * varied, with currency trades, trades that settle for other cash, and cancels that state no cash;
 * the same from both GACT feeds throughout; a change of feed with a week of both; and intraday GACT beside FT90.
 */
const PACES = [
  { amendsOneIn: 8 },
  { amendsOneIn: 2 },
  { amendsOneIn: 8, isHasty: true },
  { amendsOneIn: 8, isVaried: true },
  { amendsOneIn: 8, isVaried: true, route: 'both feeds' },
  { amendsOneIn: 8, route: 'parallel week' },
  { amendsOneIn: 8, route: 'GACT and FT90' },
];

export function shuffled(items, { between }) {
  const result = [...items];
  for (let at = result.length - 1; at > 0; at--) {
    const other = between(0, at);
    [result[at], result[other]] = [result[other], result[at]];
  }
  return result;
}

/** A history, and the deliveries by which a firm learns of it. Movements before `liveDay` come as an opening balance. */
export function scenarioOf(seed, isClean) {
  const chance = chanceFrom(seed);
  const { between, pick, oneIn } = chance;
  const pace = PACES[Math.floor(seed / 1_000_000) % PACES.length];
  const route = pace.route ?? ROUTES[seed % ROUTES.length];
  const accounts = ['7AB000001', '7AB000002'].slice(0, between(1, 2));
  const day = between(6, 16);
  const liveDay = route === 'go-live' ? day : 0;
  const transactions = historyFrom(chance, accounts, isClean, liveDay, pace);
  const style = { isClean, marksRebills: oneIn(2), cancelsTurnSigns: oneIn(2) };
  // Such a cancel would not say what to take out of an opening balance.
  style.cancelsStateNoCash = pace.isVaried && liveDay === 0 && oneIn(2);
  const given = [transactions, chance, style];
  const deliveries = {
    intraday: () => intraday(...given),
    nightly: () => nightly(...given),
    FT90: () => monthToDate(...given),
    'change of feed': () => [...nightly(...given, 0, day - 1), ...intraday(...given, day)],
    'both feeds': () => [...nightly(...given), ...intraday(...given)],
    'parallel week': () => [...nightly(...given, 0, day + 4), ...intraday(...given, day)],
    'GACT and FT90': () => [
      ...intraday(...given),
      ...monthToDate(structuredClone(transactions), chance, style),
    ],
    'go-live': () => {
      addStandingBalance(transactions, accounts);
      return [openingBalance(transactions, day), ...pick([intraday, nightly])(...given, day)];
    },
    CSV: () => exportsOf(addDailySweeps(transactions, accounts), chance),
    F0911: () => glExtracts(...given),
  }[route]();
  const isPershing = route !== 'CSV' && route !== 'F0911';
  const truth = transactions
    .map((transaction) => versionOn(transaction))
    .filter(movesForeignCash)
    .map(({ account, currency, cashDay, amount, base }) => ({
      account,
      currency,
      date: DAYS[cashDay],
      amount,
      base,
    }));
  return {
    route,
    chance,
    truth,
    liveDay,
    isPershing,
    feedsChoice: {
      'both feeds': () => pick(['gact', 'gact-batch', 'merge']),
      'parallel week': () => 'merge',
      'GACT and FT90': () => pick(['gact', 'ft90']),
    }[route]?.(),
    deliveries: isPershing && oneIn(2) ? shuffled(deliveries, chance) : deliveries,
  };
}

function add(transactions, account, currency, day, reference, amount) {
  const base = Math.round(amount * { EUR: 1.08, GBP: 1.27 }[currency]);
  const version = {
    how: 'first',
    day,
    cashDay: day,
    account,
    accountType: 1,
    currency,
    reference,
    amount,
    base,
    sourceCode: 'SWP',
  };
  transactions.push({ id: transactions.length, account, versions: [version], cancelledOn: null });
}

/** Large enough for the opening balance to be at a sensible rate. */
function addStandingBalance(transactions, accounts) {
  for (const account of accounts)
    for (const currency of ['EUR', 'GBP']) add(transactions, account, currency, 0, 'BF', 500_000_000);
}

/** An export shows its dates only by its rows, so these accounts have some every day, as interest and sweeps give. */
function addDailySweeps(transactions, accounts) {
  for (const account of accounts) {
    for (const currency of ['EUR', 'GBP']) {
      for (let day = 0; day <= 38; day++)
        for (const kind of ['INT', 'SWP'])
          add(transactions, account, currency, day, `${kind}${day}`, 10_000 + day);
    }
  }
  return transactions;
}
