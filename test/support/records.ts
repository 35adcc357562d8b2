import { encodeFile, encodeRecord } from '../../packages/sources/pershing/index.js';

export const ACCOUNT = '7AB000001';

const negated = (text) => (text.startsWith('-') ? text.slice(1) : `-${text}`);

/** Rows as `[date, document, amount, baseAmount, more?]`, of one EUR ledger unless `more` says otherwise. */
export function ledgerCsv(rows) {
  const line = ([
    date,
    document,
    amount,
    base,
    { account = ACCOUNT, currency = 'EUR', voided = '', reference2 = '' } = {},
  ]) => [account, currency, date, document, amount, base, voided, reference2].join();
  return ['account,currency,date,document,amount,base_amount,voided,reference2', ...rows.map(line), ''].join(
    '\n',
  );
}

/** GACT's fields for cash in (+) or out (−). `at` is the header's time, as `2025-01-15 060000`. */
function gactFields({ date, reference = null, amount, usd, type = 'T', at = `${date} 060000`, ...more }) {
  const [messageDate, messageTime] = at.split(' ');
  return {
    messageDate,
    messageTime,
    sequenceNumber: 1,
    accountNumber: `${ACCOUNT}1`,
    transactionType: type,
    processDate: messageDate,
    tradeDate: date,
    settlementDate: date,
    referenceNumber: reference,
    settlementCurrency: 'EUR',
    netAmount: negated(amount),
    netAmountUsd: usd ? negated(usd) : null,
    ...more,
  };
}

export const gactMessage = (cash) => `${encodeRecord('GACT', 'message', gactFields(cash))}\n`;

/** The same transactions as the nightly file has them. */
export function nightlyGact(dataDate, transactions) {
  const lines = transactions.flatMap((cash) => {
    const message = gactMessage({ at: `${dataDate} 060000`, ...cash });
    return [message.slice(167, 917), message.slice(917, 1667)];
  });
  return encodeFile('GACT', { dataDate }, lines);
}

/** Trades as cash in (+) or out (−) at a rate; `c: null` leaves out the C record. */
export function ft90File(dataDate, trades) {
  const lines = trades.flatMap(({ date, reference, amount, rate, c = {}, ...more }, index) => {
    const common = {
      sequenceNumber: index + 1,
      accountNumber: ACCOUNT,
      cusip: 'G1234567B',
      sourceIndicator: 'M',
      dataDate,
    };
    const dates = { tradeDate: date, settlementDate: date, entryDate: date };
    const buySell = amount.startsWith('-') ? 'B' : 'S';
    const a = encodeRecord('FT90', 'A', {
      ...common,
      ...dates,
      referenceNumber: reference,
      buySell,
      netAmount: negated(amount),
      ...more,
    });
    const rated = {
      currency: 'EUR',
      exchangeRate: rate,
      multiplyDivide: 'M',
      accountNumber: more.accountNumber ?? ACCOUNT,
    };
    return c ? [a, encodeRecord('FT90', 'C', { ...common, ...rated, ...c })] : [a];
  });
  return encodeFile('FT90', { dataDate }, lines);
}
