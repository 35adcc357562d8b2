/** Signs are as Pershing prints them: `+` is a debit on a cash balance, but a credit on a market value. */
import { type Layout, date, record, signed, text, unused } from '../layout.js';
import { accountNumber, dataDate, ibdNumber, ipNumber, sequenceNumber } from './common.js';

// prettier-ignore
const wholeAccount = [
  sequenceNumber( 4,  11),
  accountNumber( 12,  20),
  unused(        21,  21),
  ipNumber(      22,  24),
  unused(        25,  25),
  ibdNumber(     26,  28),
];

// prettier-ignore
const oneType = [
  sequenceNumber( 4,  11),
  accountNumber( 12,  20),
  text(          21,  21, 'accountType',                     '0 COD, 1 cash, 2 margin, 3 short, 8 precious metals'),
  ipNumber(      22,  24),
  unused(        25,  25),
  ibdNumber(     26,  28),
];

// prettier-ignore
const dollars = [
  date(          29,  36, 'tradeBalanceDate',                'Day of the trade-date balance'),
  signed(        37,  54, 'tradeBalanceUsd',              2, 'Dollars by trade date; a debit is positive'),
  date(          56,  63, 'settlementBalanceDate',           'Day of the settlement-date balance'),
  signed(        64,  81, 'settlementBalanceUsd',         2, 'Dollars by settlement date; a debit is positive'),
  signed(        83, 100, 'marketValue',                  2, 'Long positions other than currency; a credit is positive'),
  signed(       102, 119, 'equity',                       2, 'Equity; a credit is positive'),
  signed(       121, 138, 'unavailableFunds',             2, 'Funds not yet collected; a credit is negative'),
  signed(       140, 157, 'cashAvailable',                2, 'Cash that can be drawn; a credit is negative'),
];

// prettier-ignore
const foreign = [
  signed(       159, 176, 'foreignTradeCreditUsde',       2, 'Foreign currency held by trade date, in USD; negative'),
  signed(       178, 195, 'foreignTradeDebitUsde',        2, 'Foreign currency owed by trade date, in USD; positive'),
  signed(       197, 214, 'foreignSettlementCreditUsde',  2, 'Foreign currency held by settlement date, in USD; negative'),
  signed(       216, 233, 'foreignSettlementDebitUsde',   2, 'Foreign currency owed by settlement date, in USD; positive'),
  unused(       235, 241),
  dataDate(     242, 249),
];

// prettier-ignore
const A = record('All types of an account together, by trade date', [
  ...wholeAccount,
  signed(        29,  46, 'tradeBalanceUsde',             2, 'Net balance of all currencies, in USD; a debit is positive'),
  signed(        48,  65, 'tradeBalanceUsd',              2, 'Balance of dollars alone; a debit is positive'),
  signed(        67,  84, 'longMarketValue',              2, 'Long positions other than currency; a credit is positive'),
  signed(        86, 103, 'shortMarketValue',             2, 'Short positions other than currency; a credit is positive'),
  signed(       105, 122, 'liquidatingEquity',            2, 'Equity with metals, commercial paper and options'),
  signed(       124, 141, 'totalBalanceUsde',             2, 'Net balance with money market funds; a debit is positive'),
  signed(       143, 160, 'totalEquity',                  2, 'Market values and balances together; a credit is positive'),
  signed(       162, 179, 'netWorth',                     2, 'Liquidating equity with money market funds'),
  signed(       181, 198, 'moneyFundPrincipal',           2, 'Principal in money market funds; a credit is positive'),
  signed(       200, 217, 'moneyFundDividend',            2, 'Dividend of money market funds; a credit is positive'),
  signed(       219, 236, 'cashAvailable',                2, 'Cash that can be drawn; a credit is negative'),
  unused(       238, 241),
  dataDate(     242, 249),
]);

// prettier-ignore
const B = record('All types of an account together, by settlement date, with margin figures', [
  ...wholeAccount,
  signed(        29,  46, 'settlementBalanceUsde',        2, 'Net balance of all currencies, in USD; a debit is positive'),
  signed(        48,  65, 'settlementBalanceUsd',         2, 'Balance of dollars alone; a debit is positive'),
  signed(        67,  84, 'longMarketValue',              2, 'Long positions other than currency; a credit is positive'),
  signed(        86, 103, 'shortMarketValue',             2, 'Short positions other than currency; a credit is positive'),
  date(         105, 112, 'smaDate',                         'Day of the special memorandum account balance'),
  signed(       113, 130, 'smaBalance',                   2, 'That balance if negative, a Fed call if positive'),
  signed(       132, 149, 'buyingPower',                  2, 'What the account can buy on margin'),
  signed(       151, 168, 'technicalShortValue',          2, 'Value short in types 0 and 1; a debit is positive'),
  signed(       170, 187, 'fedRequirement',               2, 'Margin that the Fed requires'),
  signed(       189, 206, 'optionsRequirement',           2, 'Margin required for options'),
  text(         208, 210, 'baseCurrency',                    'Base currency of the account'),
  text(         211, 211, 'foreignTradingEligible',          'A if it may trade currencies other than USD'),
  signed(       212, 229, 'maskedHouseCall',              2, 'Masked house call; a debit is positive'),
  unused(       231, 241),
  dataDate(     242, 249),
]);

// prettier-ignore
const margin = record('The margin account in USD', [
  ...oneType,
  ...dollars,
  signed(       159, 176, 'houseCall',                    2, 'House call if positive, surplus if negative'),
  signed(       178, 195, 'nyseCall',                     2, 'NYSE call if positive, surplus if negative'),
  unused(       197, 241),
  dataDate(     242, 249),
]);

const dollarsAndForeign = [...oneType, ...dollars, ...foreign];
const foreignOnly = [...oneType, unused(29, 158), ...foreign];

export const GMON = {
  about: 'Balances of every account, in USD or its equivalent',
  title: 'GLOBAL MONEYLINE',
  size: 250,
  code: 'GM',
  records: {
    A,
    B,
    '0': record('The cash-on-delivery account', dollarsAndForeign),
    '1': record('The cash account', dollarsAndForeign),
    '2': margin,
    '3': record('The short account in USD', [...oneType, ...dollars, unused(159, 241), dataDate(242, 249)]),
    '4': record('Foreign currency in the margin account', foreignOnly),
    '5': record('Foreign currency in the short account', foreignOnly),
    '8': record('The precious metals account', dollarsAndForeign),
  },
} satisfies Layout;
