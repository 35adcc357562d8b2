import { type Layout, date, dateOr, flag, record, signed, text, unsigned, unused } from '../layout.js';
import {
  accountNumber,
  blotterCode,
  cusip,
  dataDate,
  ibdNumber,
  ipNumber,
  marketCode,
  sequenceNumber,
} from './common.js';

// prettier-ignore
const A = record('A trade, journal entry, dividend or other transaction', [
  sequenceNumber( 4,  11),
  accountNumber( 12,  20),
  cusip(         21,  29),
  ibdNumber(     30,  32),
  ipNumber(      33,  35),
  text(          36,  42, 'referenceNumber',    'Reference of the transaction'),
  text(          43,  43, 'buySell',            'B buy, S sell'),
  date(          44,  51, 'tradeDate',          'Day of the trade'),
  dateOr('WI')(  52,  59, 'settlementDate',     'Day it settles; none for a when-issued trade'),
  flag('WI')(    52,  59, 'whenIssued',         'Whether WI stands in place of the settlement date'),
  date(          60,  67, 'entryDate',          'Day it was booked'),
  signed(        68,  85, 'quantity',        5, 'Units traded'),
  signed(        87, 104, 'price',           9, 'Price of a unit'),
  signed(       106, 123, 'principal',       2, 'Value before interest and charges'),
  signed(       125, 142, 'tradeInterest',   2, 'Interest bought or sold'),
  text(         144, 145, 'tradeIndicator',     'XA XB XC BC UC cancels, UA UB unmatched, BA as-of trade'),
  text(         146, 147, 'parKeyCode',         'PAR key code'),
  text(         148, 172, 'customerDetails',    'Customer or contra broker of a street trade'),
  signed(       173, 190, 'otherMoney',      2, 'Money other than principal and interest'),
  marketCode(   192, 192),
  blotterCode(  193, 193),
  text(         194, 196, 'sourceCode',         'Kind of entry'),
  signed(       197, 214, 'netAmount',       2, 'Money that changed hands'),
  unused(       216, 240),
  text(         241, 241, 'sourceIndicator',    'M multicurrency, with a record C to follow; blank USD'),
  dataDate(     242, 249),
]);

// prettier-ignore
const C = record('Currency and rate of the multicurrency record A before it', [
  sequenceNumber( 4,  11),
  accountNumber( 12,  20),
  cusip(         21,  29),
  ibdNumber(     30,  32),
  text(          33,  35, 'currency',           'ISO code of the currency'),
  unsigned(      36,  53, 'exchangeRate',    9, 'Rate between that currency and USD'),
  text(          54,  54, 'multiplyDivide',     'M multiply by the rate, D divide by it'),
  unused(        55, 240),
  text(         241, 241, 'sourceIndicator',    'M multicurrency; blank USD'),
  dataDate(     242, 249),
]);

export const FT90 = {
  about: 'Activity of firm trading accounts, month to date',
  title: 'FIRM TRADING FT90',
  size: 250,
  code: 'CT',
  records: { A, C },
} satisfies Layout;
