import { type Layout, count, ordinalDate, overpunched, record, text, unused } from '../layout.js';
import { cusip, lines, sequenceNumber } from './common.js';

const security = [sequenceNumber(2, 7), cusip(8, 16)];

// prettier-ignore
const A = record('What the security is and its terms', [
  ...security,
  unused(       17,  20),
  text(         21,  21, 'securityType',              'Type in the security code matrix'),
  text(         22,  22, 'securityModifier',          'Modifier in the security code matrix'),
  text(         23,  23, 'securityCalculation',       'Calculation in the security code matrix'),
  text(         24,  24, 'primaryExchange',           '1 NYSE, 2 AMEX, 3 PHLX, 4 OTC, 5 other, 6 CHX, 7 CBOE, 8 OTC/NSCC, 9 Pacific'),
  overpunched(  25,  31, 'couponOrDividend',       3, "A bond's coupon rate or a share's indicated dividend"),
  ordinalDate(  32,  38, 'maturityDate',              'Day a bond matures or an option expires'),
  text(         39,  47, 'underlyingSecurity',        'Security that it derives from'),
  overpunched(  48,  54, 'callOrStrikePrice',      3, "A bond's first call price or an option's strike"),
  overpunched(  55,  61, 'parCallPriceOrUnits',    3, "A bond's first par call price or an option's units"),
  text(         62,  71, 'symbol',                    'Primary symbol'),
  text(         72,  73, 'interestFrequency',         'How often interest is paid'),
  text(         74,  74, 'bondClass',                 '1 registered, 2 coupon, 4 interchangeable, 6 book entry'),
  text(         75,  76, 'firstCouponDay',            'Day of the month of the first coupon'),
  text(         77,  77, 'callIndicator',             'C callable, E called, H prerefunded, M matured, N not callable, S escrowed'),
  text(         78,  78, 'putIndicator',              'M conditional, P mandatory, 1 optional once'),
  ordinalDate(  79,  85, 'nextParCallDate',           'Day of the next call at par'),
  ordinalDate(  86,  92, 'prerefundedDate',           'Day it is prerefunded to'),
  ordinalDate(  93,  99, 'nextPremiumCallDate',       'Day of the next call at a premium'),
  ordinalDate( 100, 106, 'datedOrExDividendDate',     "A bond's dated date or a share's ex-dividend date"),
  ordinalDate( 107, 113, 'firstCouponOrPayableDate',  "Day of a bond's first coupon or a share's dividend"),
  unused(      114, 120),
  text(        121, 121, 'interestCalculation',       'B 30/360, 1 actual/360, 2 actual/365'),
  text(        122, 122, 'cnsEligible',               '1 if it can go through continuous net settlement'),
  text(        123, 123, 'dtcEligible',               '1 if DTC takes it'),
  text(        124, 124, 'nsccEligible',              '1 if NSCC takes it'),
  text(        125, 125, 'foreignSecurity',           '1 foreign, 2 Canadian or depositary receipt'),
  text(        126, 127, 'secondCouponDay',           'Day of the month of the second half-yearly coupon'),
  text(        128, 128, 'paymentMethod',             '3 cash, 5 stock, 7 spin-off, 8 bond interest'),
  text(        129, 131, 'minorProductCode',          'Detailed kind of product'),
]);

// prettier-ignore
const B = record('Prices and ratings', [
  ...security,
  unused(       17,  19),
  text(         20,  20, 'etfIndicator',              'Y if it is an exchange-traded fund, else N'),
  overpunched(  21,  27, 'bidPrice',               3, 'Bid'),
  overpunched(  28,  34, 'askPrice',               3, 'Ask'),
  overpunched(  35,  41, 'previousPrice',          3, 'Price of the day before'),
  overpunched(  42,  48, 'latestPrice',            3, 'Latest price'),
  overpunched(  49,  55, 'monthEndPrice',          3, 'Price at the end of the month'),
  unused(       56,  69),
  ordinalDate(  70,  76, 'previousPriceDate',         'Day of the previous price'),
  ordinalDate(  77,  83, 'latestPriceDate',           'Day of the latest price'),
  ordinalDate(  84,  90, 'monthEndPriceDate',         'Day of the month-end price'),
  ordinalDate(  91,  97, 'recordDate',                'Day that fixes who is paid'),
  text(         98,  98, 'marginIndicator',           '1 marginable, 2 listed'),
  text(         99, 101, 'countryCode',               'Country of issuance, listed in APPX record C'),
  text(        102, 105, 'standardAndPoorsRating',    "Rating by Standard & Poor's"),
  text(        106, 110, 'moodysRating',              "Rating by Moody's"),
  text(        111, 111, 'bondSubclass',              '3 in default, 7 trading flat'),
  text(        112, 112, 'foreignSettlement',         'Country or region where it settles'),
  overpunched( 113, 127, 'roundLotQuantity',       2, 'Units in a round lot'),
  text(        128, 128, 'reinvestEligible',          'R if dividends can be reinvested'),
  count(       129, 131, 'houseMarginPercent',        'Margin that the house requires, 0 to 100'),
]);

// prettier-ignore
const C = record('The name of the security', [
  ...security,
  unused(       17,  20),
  text(         21,  21, 'descriptionLines',          'How many description lines are used'),
  ...lines(     22, 121, 'description', [1, 2, 3, 4, 5], 'Name of the security'),
  unused(      122, 131),
]);

// prettier-ignore
const D = record('Puts, calls and pool factors', [
  ...security,
  unused(       17,  20),
  text(         21,  40, 'description6',              'Name of the security, line 6'),
  overpunched(  41,  47, 'putPrice',               3, 'Price it can be put at'),
  ordinalDate(  48,  54, 'putDate',                   'Day it can be put'),
  overpunched(  55,  61, 'secondPremiumCallPrice', 3, 'Price of the second call at a premium'),
  ordinalDate(  62,  68, 'secondPremiumCallDate',     'Day of that call'),
  ordinalDate(  69,  75, 'calledDate',                'Day it was called'),
  text(         76,  83, 'poolNumber',                'Pool of mortgages'),
  overpunched(  84,  93, 'factor',                 8, 'Turns face value into the amount now outstanding'),
  ordinalDate(  94, 100, 'factorDate',                'Day of that factor'),
  overpunched( 101, 110, 'previousFactor',         8, 'The factor before it'),
  ordinalDate( 111, 117, 'previousFactorDate',        'Day of the previous factor'),
  unused(      118, 131),
]);

export const DESC = {
  about: 'Descriptions and prices of the securities held',
  title: 'SECURITY DETAIL',
  size: 132,
  typeAt: 1,
  delivery: 'in the trailer',
  records: { A, B, C, D },
} satisfies Layout;
