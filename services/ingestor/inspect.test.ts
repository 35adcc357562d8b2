import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DEFAULT_ASSUMPTIONS } from '../../packages/domain/movements/index.js';
import { combineResults } from '../../packages/sources/pershing/assumptions/index.js';
import { gmonFile } from '../../test/support/moneyline.js';
import { ACCOUNT, ft90File, gactMessage, nightlyGact } from '../../test/support/records.js';
import { scratch } from '../../test/support/scratch.js';
import { inspectPaths } from './inspect.js';

function inspect(files, { assumptions = DEFAULT_ASSUMPTIONS, showsAmounts = false } = {}) {
  const dir = scratch();
  const paths = files.map((content, index) => {
    writeFileSync(join(dir, `file${index}`), content);
    return join(dir, `file${index}`);
  });
  return inspectPaths(paths, { base: { code: 'USD', places: 2 }, settings: { assumptions }, showsAmounts });
}

async function resultsOf(files, assumptions = DEFAULT_ASSUMPTIONS) {
  const inspections = await inspect(files, { assumptions });
  expect(inspections.map(({ refusal }) => refusal)).toEqual(files.map(() => null));
  return combineResults(
    inspections.flatMap((each) => each.assumptions),
    assumptions,
  );
}

const withVerdict = (results, wanted) =>
  results.filter(({ verdict }) => verdict === wanted).map(({ id }) => id);
const flipped = (text) => (text.startsWith('-') ? text.slice(1) : `-${text}`);

const RATES = { '2025-01-13': 1.1, '2025-01-14': 1.11, '2025-01-15': 1.12, '2025-01-16': 1.13 };

/** Cash in is positive. The third is cancelled on the 14th. */
const TRADES = [
  { reference: 'T00001', tradeDate: '2025-01-13', date: '2025-01-15', quantity: 100, price: 73.21, sign: -1 },
  { reference: 'T00002', tradeDate: '2025-01-14', date: '2025-01-16', quantity: 40, price: 81.75, sign: 1 },
  { reference: 'T00003', tradeDate: '2025-01-13', date: '2025-01-15', quantity: 10, price: 64.3, sign: -1 },
];

/** A firm's first files, as Pershing would write them if it did as we assume, but for `opposite`. */
function firstFiles(opposite = '') {
  const is = (name) => name === opposite;
  const figures = ({ reference, tradeDate, date, quantity, price, sign }, feed, isCancel = false) => {
    const rate = RATES[is(`${feed} has the trade date's rate`) ? tradeDate : date];
    const turn = is(`${feed}'s plus is cash in`) !== (isCancel && !is(`${feed}'s cancel keeps the sign`));
    const cash = (turn ? -sign : sign) * quantity * price;
    const common = {
      date,
      tradeDate,
      cusip: 'G1234567B',
      reference: isCancel && is(`${feed}'s cancel has its own reference`) ? 'X00009' : reference,
      buySell: sign < 0 ? 'B' : 'S',
      quantity: String(quantity),
      price: String(price),
      principal: (quantity * price * (is(`${feed}'s principal is tenfold`) ? 10 : 1)).toFixed(2),
    };
    return { common, rate, cash, operation: is(`${feed}'s M means divide`) ? 'D' : 'M' };
  };
  const gact = (trade, day, isCancel) => {
    const { common, rate, cash, operation } = figures(trade, 'GACT', isCancel);
    const usd = { usd: (cash * rate).toFixed(2), usdRate: String(rate), usdMultiplyDivide: operation };
    return {
      ...common,
      ...usd,
      amount: cash.toFixed(2),
      at: `${day} 060000`,
      cancelCode: isCancel ? '1' : null,
    };
  };
  const ft90 = (trade, day, isCancel) => {
    const { common, rate, cash, operation } = figures(trade, 'FT90', isCancel);
    const amount = (is("FT90's net amount is in USD") ? cash * rate : cash).toFixed(2);
    const c = is('FT90 has no C records') ? null : { multiplyDivide: operation };
    return {
      ...common,
      amount,
      rate: String(rate),
      entryDate: day,
      tradeIndicator: isCancel ? 'XA' : null,
      c,
    };
  };
  const first = (row) => [row(TRADES[0], '2025-01-13'), row(TRADES[2], '2025-01-13')];
  const second = (row) => [row(TRADES[1], '2025-01-14'), row(TRADES[2], '2025-01-14', true)];
  const wire = { type: 'B', date: '2025-01-14', amount: '25.00', usd: '25.00', settlementCurrency: null };
  // By trade date the account has paid 7,321 and received 3,270 euros, and nothing has settled.
  const held = (trade) => ({ [ACCOUNT]: { 1: { trade, settlement: '-20000.00' } } });
  return [
    gmonFile('2025-01-14', held(is('GMON has cash that GACT lacks') ? '-12000.00' : '-15495.58')),
    gmonFile('2025-01-10', held('-20000.00')),
    nightlyGact('2025-01-13', first(gact)),
    nightlyGact('2025-01-14', [
      ...second(gact),
      { ...wire, accountNumber: '7AB0000021', ...(is('a blank currency is foreign') && { usd: '27.75' }) },
      ...(is('GACT has other types') ? [{ ...wire, accountNumber: '7AB0000021', type: 'Q' }] : []),
    ]),
    ft90File('2025-01-14', [...(is('FT90 has one day') ? [] : first(ft90)), ...second(ft90)]),
    ft90File('2025-01-13', first(ft90)),
    ['date,currency,rate', ...Object.entries(RATES).map(([date, rate]) => `${date},EUR,${rate}`)].join('\n'),
  ];
}

test('files written as we assume confirm every assumption', async () => {
  const results = await resultsOf(firstFiles());
  expect(withVerdict(results, 'confirmed')).toEqual(results.map(({ id }) => id));
  expect(results.find(({ id }) => id === 'gact.sign')).toMatchObject({ agree: 3, disagree: 0 });
});

test.for([
  ["GACT's plus is cash in", ['gact.sign', 'gact.gmon']],
  ["GACT's principal is tenfold", ['gact.principal']],
  ["GACT's M means divide", ['gact.usd-amount']],
  ["GACT has the trade date's rate", ['gact.rate-date'], { gact: { date: 'trade' } }],
  ["GACT's cancel keeps the sign", ['gact.cancel-sign']],
  ["GACT's cancel has its own reference", ['gact.cancel-original']],
  ['GACT has other types', ['gact.types']],
  ['a blank currency is foreign', ['gact.blank-currency']],
  ['GMON has cash that GACT lacks', ['gact.gmon']],
  ["FT90's plus is cash in", ['ft90.sign'], { ft90: { plus: 'cash-in' } }],
  ["FT90's net amount is in USD", ['ft90.net-amount', 'ft90.against-gact'], { ft90: { netAmountIn: 'usd' } }],
  ["FT90's principal is tenfold", ['ft90.principal']],
  ["FT90's M means divide", ['ft90.rate']],
  ["FT90 has the trade date's rate", ['ft90.rate-date']],
  ["FT90's cancel keeps the sign", ['ft90.cancel-sign']],
  ["FT90's cancel has its own reference", ['ft90.cancel-original']],
  ['FT90 has no C records', ['ft90.pairs']],
  ['FT90 has one day', ['ft90.repeats']],
])('if %s, that contradicts %j and nothing else', async ([opposite, ids, setting = null]) => {
  const results = await resultsOf(firstFiles(opposite));
  expect(withVerdict(results, 'contradicted')).toEqual(ids);
  expect(results.find(({ id }) => id === ids[0]).setting).toEqual(setting);
  if (!setting) return;
  const [[feed, changed]] = Object.entries(setting);
  const corrected = { ...DEFAULT_ASSUMPTIONS, [feed]: { ...DEFAULT_ASSUMPTIONS[feed], ...changed } };
  expect(withVerdict(await resultsOf(firstFiles(opposite), corrected), 'confirmed')).toHaveLength(
    results.length,
  );
});

test("what one file cannot show is not shown, and a missing day's file contradicts nothing", async () => {
  const [after, before, thirteenth] = firstFiles();
  expect(withVerdict(await resultsOf([after, before, thirteenth]), 'not shown')).toEqual([
    'gact.blank-currency',
    'gact.rate-date',
    'gact.cancel-original',
    'gact.cancel-sign',
    'gact.gmon',
  ]);
});

test.for(['trade', 'settlement'])(
  "without a rate file, trades that share a rate show that it is the %s date's",
  async (day) => {
    const messages = [
      ['13', '15'],
      ['13', '16'],
      ['14', '16'],
    ].map(([traded, settled], index) => {
      const [tradeDate, date] = [`2025-01-${traded}`, `2025-01-${settled}`];
      const usd = (1000 * RATES[day === 'trade' ? tradeDate : date]).toFixed(2);
      return gactMessage({ reference: `T${index}`, tradeDate, date, amount: '1000.00', usd });
    });
    expect((await resultsOf([messages.join('')])).find(({ id }) => id === 'gact.rate-date')).toMatchObject(
      day === 'trade' ? { verdict: 'contradicted', disagree: 2 } : { verdict: 'confirmed', agree: 2 },
    );
  },
);

test('a trade that awaits its S record says nothing of the rate that will stay', async () => {
  const trade = { tradeDate: '2025-01-13', date: '2025-01-15', amount: '1000.00', usd: '1100.00' };
  const messages = [
    gactMessage({ ...trade, reference: 'T1' }),
    gactMessage({ ...trade, reference: 'T2' }),
    gactMessage({ ...trade, reference: 'T1', type: 'S', usd: '1120.00' }),
  ];
  const results = await resultsOf([messages.join(''), firstFiles().at(-1)]);
  expect(results.find(({ id }) => id === 'gact.rate-date')).toMatchObject({ agree: 1, disagree: 0 });
});

test('records that are divided get no setting, and name their lines', async () => {
  const trade = { date: '2025-01-15', amount: '-500.00', rate: '1.1', buySell: 'B' };
  const [{ assumptions }] = await inspect([
    ft90File('2025-01-15', [trade, { ...trade, amount: flipped(trade.amount) }]),
  ]);
  expect(assumptions.find(({ id }) => id === 'ft90.sign')).toMatchObject({
    verdict: 'contradicted',
    lines: [4],
    setting: null,
  });
});

test('no account, reference or amount is shown unless asked for', async () => {
  const files = firstFiles("GACT's plus is cash in");
  expect(JSON.stringify(await inspect(files))).not.toMatch(/7AB|T0000|G1234|\d\.\d\d/);
  expect((await inspect(firstFiles(), { showsAmounts: true }))[2].ledgers).toEqual([
    { account: ACCOUNT, currency: 'EUR', movements: 2, sum: '-7964.00' },
  ]);
});

test('a refused file has no say, and holds up no other', async () => {
  const [, , whole] = firstFiles();
  const [cut, sound] = await inspect([firstFiles("GACT's plus is cash in")[2].slice(0, -800), whole]);
  expect(cut).toMatchObject({ name: 'file0', refusal: expect.stringContaining('file0'), assumptions: [] });
  expect(sound.assumptions).toContainEqual(
    expect.objectContaining({ id: 'gact.sign', verdict: 'confirmed' }),
  );
});
