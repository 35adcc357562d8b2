import { type Layout, date, record, signed, text, unused } from '../layout.js';
import { accountNumber, cusip, ibdNumber, sequenceNumber } from './common.js';

// prettier-ignore
const security = [
  sequenceNumber( 4,  11),
  accountNumber( 12,  20),
  cusip(         21,  29),
  ibdNumber(     30,  32),
  text(          33,  40, 'symbol',              'Ticker of the security'),
  text(          41,  52, 'description1',        'Name of the security, line 1'),
  text(          53,  62, 'description2',        'Name of the security, line 2'),
];

// prettier-ignore
const A = record('An open lot', [
  ...security,
  text(          63,  72, 'referenceNumber',     'Reference of the trade that opened the lot'),
  date(          73,  80, 'tradeDate',           'Day of that trade'),
  date(          81,  88, 'settlementDate',      'Day it settles'),
  date(          89,  96, 'executedDate',        'Day it was executed'),
  signed(        97, 114, 'quantity',         5, 'Units still open'),
  signed(       116, 133, 'openPrice',        9, 'Price the lot was opened at'),
  signed(       135, 152, 'openAmount',       2, 'Cost of the lot'),
  signed(       154, 171, 'closePrice',       9, 'Latest closing price'),
  signed(       173, 190, 'marketValue',      2, 'Value at that price'),
  signed(       192, 209, 'unrealizedProfit', 2, 'Profit or loss not yet realized'),
  signed(       211, 228, 'tradeInterest',    2, 'Interest as of the trade date'),
  signed(       230, 247, 'accruedInterest',  2, 'Accrued interest as of the trade date'),
  unused(       249, 249),
]);

// prettier-ignore
const B = record('Totals of a security in an account', [
  ...security,
  unused(        63,  80),
  signed(        81,  98, 'quantity',         5, 'Units still open'),
  signed(       100, 117, 'openAmount',       2, 'Cost of the lots'),
  signed(       119, 136, 'marketValue',      2, 'Value at the latest close'),
  signed(       138, 155, 'unrealizedProfit', 2, 'Profit or loss not yet realized'),
  signed(       157, 174, 'tradeInterest',    2, 'Interest as of the trade date'),
  signed(       176, 193, 'accruedInterest',  2, 'Accrued interest as of the trade date'),
  unused(       195, 249),
]);

// prettier-ignore
const C = record('Totals of an account', [
  sequenceNumber( 4,  11),
  accountNumber( 12,  20),
  ibdNumber(     21,  23),
  unused(        24,  40),
  signed(        41,  58, 'quantity',         5, 'Units still open'),
  signed(        60,  77, 'openAmount',       2, 'Cost of the lots'),
  signed(        79,  96, 'marketValue',      2, 'Value at the latest close'),
  signed(        98, 115, 'unrealizedProfit', 2, 'Profit or loss not yet realized'),
  signed(       117, 134, 'tradeInterest',    2, 'Interest as of the trade date'),
  signed(       136, 153, 'accruedInterest',  2, 'Accrued interest as of the trade date'),
  unused(       155, 249),
]);

export const FT60 = {
  about: 'Open FIFO lots of firm trading accounts, with unrealized profit',
  title: 'FIRM TRADING FT60',
  size: 250,
  code: 'TI',
  records: { A, B, C },
} satisfies Layout;
