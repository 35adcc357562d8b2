// Writes the made-up files beside it: `node samples/generate.js`, after a build. The seed fixes every byte.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { addDays } from '../dist/packages/domain/calendar/index.js';
import {
  convert,
  formatAmount,
  minorUnit,
  parseAmount,
  parseRate,
  placesOf,
} from '../dist/packages/domain/money/index.js';
import { encodeFile, encodeRecord } from '../dist/packages/sources/pershing/index.js';

let seed = 20250102;
const between = (least, most) => least + ((seed = (seed * 48271) % 2147483647) % (most - least + 1));

const DAYS = Array.from({ length: 63 }, (_, day) => addDays('2024-12-31', day)).filter(
  (date) => new Date(date).getUTCDay() % 6 !== 0 && date !== '2025-01-01',
);

/** US dollars for one unit: a random walk of up to 0.6% a day. */
const RATES = Object.fromEntries(
  Object.entries({ EUR: '1.0390', GBP: '1.2520', CHF: '1.1030', JPY: '0.006360' }).map(
    ([currency, first]) => {
      const places = first.length - 2;
      let rate = parseAmount(first);
      const step = () =>
        (rate = convert(rate, parseRate(String(between(9945, 10060) / 1e4)), minorUnit(places)));
      return [currency, Object.fromEntries(DAYS.map((date) => [date, formatAmount(step(), places)]))];
    },
  ),
);

const text = (amount, currency) => formatAmount(amount, placesOf(currency));
const inUsd = ({ amount, currency, date }) => convert(amount, parseRate(RATES[currency][date]), minorUnit(2));
const cash = (account, currency, date, amount, more) => ({
  account,
  currency,
  date,
  amount: parseAmount(amount),
  ...more,
});

const OPENING = [
  cash('7AB000001', 'EUR', DAYS[0], '420000'),
  cash('7AB000001', 'GBP', DAYS[0], '150000'),
  cash('7AB000002', 'CHF', DAYS[0], '60000'),
  cash('7FT000900', 'EUR', DAYS[0], '900000'),
  cash('7FT000900', 'JPY', DAYS[0], '85000000'),
];

const SECURITIES = ['ALDER WERKE AG', 'BRACKEN PLC', 'CORVINA SA', 'DUNLIN NV', 'ELMSTEAD 3.25% 2031'];
let reference = 4100;

/** Trades on about one day in `every`. A purchase never takes more than is there. */
function trades({ account, currency, amount: opening }, every) {
  let balance = opening;
  return DAYS.slice(1)
    .filter(() => between(1, every) === 1)
    .map((date) => {
      const isSale = between(1, 100) <= (balance < opening ? 68 : 38);
      const share = isSale
        ? (opening * BigInt(between(900, 3800))) / 10007n
        : (-balance * BigInt(between(1200, 4600))) / 10007n;
      const amount = share - (share % minorUnit(placesOf(currency)));
      const security = between(0, SECURITIES.length - 1);
      balance += amount;
      const facts = { description: SECURITIES[security], cusip: `X0000${security}107` };
      return { account, currency, date, amount, reference: `T${(reference += between(1, 9))}`, ...facts };
    });
}

const isPurchase = ({ amount }) => amount < 0n;
const [euros, pounds, firmEuros, firmYen] = [
  [0, 1],
  [1, 4],
  [3, 2],
  [4, 3],
].map(([n, every]) => trades(OPENING[n], every));
const [cancelled, corrected] = euros.filter((trade) => trade.date > '2025-02' && isPurchase(trade));

/** This one is overdrawn from 22 January to 12 February. */
const francs = [
  ['2025-01-08', '-24500.00', 'CORVINA SA'],
  ['2025-01-22', '-71250.40', 'ALDER WERKE AG'],
  ['2025-01-30', '-12800.00', 'DUNLIN NV'],
  ['2025-02-05', '20400.75', 'CORVINA SA'],
  ['2025-02-12', '66000.00', 'ALDER WERKE AG'],
  ['2025-02-21', '-9150.00', 'BRACKEN PLC'],
].map(([date, amount, description], n) =>
  cash('7AB000002', 'CHF', date, amount, { description, reference: `T${5200 + 7 * n}` }),
);

const CORRECTION = parseAmount('-2500');
const fees = [
  cash('7AB000001', 'GBP', '2025-01-31', '-185.00', { reference: 'FEE-01' }),
  cash('7AB000001', 'GBP', '2025-02-28', '-172.50', { reference: 'FEE-02' }),
];
const late = cash('7AB000001', 'EUR', '2025-02-19', '-48000.00', {
  reference: 'T6001',
  description: 'DUNLIN NV',
});

function gact(movements) {
  const byTime = movements.toSorted((a, b) => (a.sent ?? a.date).localeCompare(b.sent ?? b.date));
  const message = (movement, index) =>
    encodeRecord('GACT', 'message', {
      messageDate: movement.sent ?? movement.date,
      messageTime: `${10 + (index % 7)}${between(10, 59)}00`,
      sequenceNumber: index + 1,
      accountNumber: `${movement.account}1`,
      transactionType: 'T',
      processDate: movement.sent ?? movement.date,
      tradeDate: movement.date,
      settlementDate: movement.date,
      referenceNumber: movement.reference,
      cusip: movement.cusip,
      buySell: isPurchase(movement) ? 'B' : 'S',
      description1: movement.description,
      settlementCurrency: movement.currency,
      netAmount: text(-movement.amount, movement.currency),
      netAmountUsd: text(-inUsd(movement), 'USD'),
      ...movement.fields,
    });
  return byTime.map((movement, index) => `${message(movement, index)}\n`).join('');
}

/** The month up to `dataDate`, as Pershing repeats it every night. */
function ft90(dataDate) {
  const month = [...firmEuros, ...firmYen].filter(
    ({ date }) => date <= dataDate && date > dataDate.slice(0, 8),
  );
  const records = month.flatMap((trade, index) => {
    const { account: accountNumber, cusip, currency, date } = trade;
    const common = { sequenceNumber: index + 1, accountNumber, cusip, sourceIndicator: 'M', dataDate };
    const dates = { tradeDate: date, settlementDate: date, entryDate: date };
    const money = { buySell: isPurchase(trade) ? 'B' : 'S', netAmount: text(-trade.amount, currency) };
    return [
      encodeRecord('FT90', 'A', { ...common, ...dates, ...money, referenceNumber: trade.reference }),
      encodeRecord('FT90', 'C', {
        ...common,
        currency,
        exchangeRate: RATES[currency][date],
        multiplyDivide: 'M',
      }),
    ];
  });
  return encodeFile('FT90', { dataDate }, records);
}

/** Pershing's balances. They have the late trade in them, so one account breaks until its message arrives. */
function gmon(dataDate) {
  const all = [
    ...OPENING,
    ...euros,
    ...pounds,
    ...francs,
    ...firmEuros,
    ...firmYen,
    ...fees,
    late,
    { ...corrected, amount: CORRECTION },
  ];
  const balances = OPENING.map(({ account, currency }) => {
    const own = all.filter(
      (each) =>
        each.account === account && each.currency === currency && each.date <= dataDate && each !== cancelled,
    );
    return { account, currency, date: dataDate, amount: own.reduce((sum, { amount }) => sum + amount, 0n) };
  });
  const records = [...new Set(OPENING.map(({ account }) => account))].flatMap((accountNumber) => {
    const held = balances
      .filter(({ account }) => account === accountNumber)
      .reduce((sum, balance) => sum + inUsd(balance), 0n);
    const credit = {
      foreignSettlementCreditUsde: text(-held, 'USD'),
      foreignTradeCreditUsde: text(-held, 'USD'),
    };
    return ['A', 'B', '1'].map((type) =>
      encodeRecord('GMON', type, { accountNumber, dataDate, ...(type === '1' && credit) }),
    );
  });
  return encodeFile('GMON', { dataDate }, records);
}

const csv = (header, rows) => [header, ...rows.map((row) => row.join()), ''].join('\n');
const inMonth = (month) => [...euros, ...pounds, ...francs].filter(({ date }) => date.startsWith(month));
const cancel = { cancelCode: '1' };

const FILES = {
  'files/rates.csv': csv(
    'date,currency,rate',
    DAYS.flatMap((date) => Object.keys(RATES).map((currency) => [date, currency, RATES[currency][date]])),
  ),
  'files/opening.csv': csv(
    'account,currency,date,document,amount,base_amount,description',
    OPENING.map((row) => [
      row.account,
      row.currency,
      row.date,
      'OB-2024',
      text(row.amount, row.currency),
      text(inUsd(row), 'USD'),
      'Balance brought forward',
    ]),
  ),
  // Without base amounts, so that they are valued from the rates.
  'files/fees.csv': csv(
    'account,currency,date,document,amount,description',
    fees.map((fee) => [
      fee.account,
      fee.currency,
      fee.date,
      fee.reference,
      text(fee.amount, 'GBP'),
      'Custody fee',
    ]),
  ),
  'files/011525.FT90': ft90('2025-01-15'),
  'files/013125.FT90': ft90('2025-01-31'),
  'files/022825.FT90': ft90('2025-02-28'),
  'files/january.gact': gact(inMonth('2025-01')),
  'files/february.gact': gact([
    ...inMonth('2025-02'),
    cash('7AB000001', 'GBP', '2025-02-18', '-7400.00', { reference: 'T3977', fields: cancel }),
  ]),
  'files/february-amendments.gact': gact([
    { ...cancelled, sent: '2025-02-28', fields: cancel },
    {
      ...corrected,
      sent: '2025-02-28',
      amount: corrected.amount + CORRECTION,
      fields: { correctionCode: '1' },
    },
  ]),
  'files/022825.GMON': gmon('2025-02-28'),
  'late.gact': gact([{ ...late, sent: '2025-03-03' }]),
};

const folder = process.argv[2] ?? dirname(fileURLToPath(import.meta.url));
mkdirSync(join(folder, 'files'), { recursive: true });
for (const [name, content] of Object.entries(FILES)) writeFileSync(join(folder, name), content);
