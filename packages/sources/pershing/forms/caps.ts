import { type Layout, date, overpunched, record, shortDate, text, unsigned, unused } from '../layout.js';
import { accountNumber, blotterCode, cusip, ibdNumber, ipNumber, marketCode, shortName } from './common.js';

// prettier-ignore
const trade = record('A trade or fee; records 2 to 5 continue it', [
  ibdNumber(      1,   3),
  date(           5,  12, 'tradeDate',                'Day of the trade'),
  text(          13,  18, 'referenceNumber',          'Reference of the trade'),
  text(          19,  21, 'officeNumber',             'Office at Pershing'),
  accountNumber( 22,  31),
  text(          32,  63, 'accountName',              'First line of the registration'),
  text(          64,  64, 'buySell',                  'B buy, S sell, F fee'),
  text(          65,  65, 'cancelIndicator',          'X cancel'),
  text(          66,  68, 'source',                   'PAR trade, XFE fee, XPS adjustment, XPT pseudo trade, TPS multicurrency'),
  overpunched(   69,  81, 'quantity',              4, 'Units traded'),
  overpunched(   82,  94, 'price',                 7, 'Price of a unit'),
  text(          95,  98, 'productCode',              'CAPS product, listed in APPX record H'),
  cusip(         99, 107),
  shortName(    108, 117),
  text(         118, 118, 'orderType',                'M market, L limit, D DOT, P PER, Z derived'),
  overpunched(  119, 131, 'miscellaneousFee',      2, 'Miscellaneous fee'),
  unused(       132, 133),
]);

// prettier-ignore
const security = record('The security and the terms of commission', [
  ibdNumber(      1,   3),
  marketCode(     5,   5),
  blotterCode(    6,   6),
  text(           7,   7, 'securityType',             'Type in the security code matrix'),
  text(           8,  16, 'symbol',                   'Symbol of the security'),
  text(          17,  56, 'description',              'Name of the security'),
  unsigned(      57,  65, 'centsPerShare',         4, 'Commission for each share'),
  unsigned(      66,  72, 'discountPercent',       2, 'Discount on the commission'),
  text(          73,  74, 'payCode',                  '00 payable, 87 below the minimum, 88 not registered in the state'),
  text(          75,  83, 'masterClientMnemonic',     'Client that the account is rolled up to'),
  text(          84,  84, 'institutionalRetail',      'I institutional, R retail'),
  text(          85,  87, 'stateCode',                'State or country'),
  text(          88,  90, 'commissionBasis',          'CPS per share, FUL full, MLT discounted, N/C none, PFG prefigured'),
  text(          91,  99, 'firmTradingAccount',       "The firm's account on the other side"),
  date(         100, 107, 'postedDate',               'Day it entered CAPS'),
  date(         108, 115, 'settlementDate',           'Day it settles'),
  unused(       116, 132),
  text(         133, 133, 'recycleIndicator',         'Y if it was recycled or reviewed for errors, else N'),
]);

// prettier-ignore
const revenue = record('The revenue and who is credited with it', [
  ibdNumber(      1,   3),
  text(           5,   5, 'asOfIndicator',            'X as-of trade'),
  text(           6,   6, 'distribution',             'D directed, S split; otherwise regular'),
  text(           7,   7, 'explodeIndicator',         '0 the original piece, 1 an exploded piece'),
  text(           8,   8, 'revenueType',              'A commission, C sales credit, F fee'),
  ipNumber(       9,  11),
  text(          12,  14, 'revenueCenter',            "That professional's revenue center"),
  text(          15,  17, 'officeNumber',             "That professional's office"),
  overpunched(   18,  23, 'splitPercent',          3, "That professional's share of the revenue"),
  overpunched(   24,  36, 'revenue',               2, 'Revenue credited to that professional'),
  overpunched(   37,  47, 'pershingCharge',        2, 'Charge for executing and clearing'),
  text(          48,  50, 'fromIpNumber',             'Professional who directed or split the commission'),
  text(          51,  53, 'fromRevenueCenter',        'Revenue center it came from'),
  text(          54,  56, 'fromOfficeNumber',         'Office it came from'),
  overpunched(   57,  69, 'orderCommission',       2, 'Commission on all trades of the order'),
  text(          70,  70, 'spreadStraddle',           'For mutual funds, the load, network and kind of trade'),
  text(          71,  71, 'correctionCode',           '1 correction, 5 cancel after settlement'),
  text(          72,  72, 'securityModifier',         'Modifier in the security code matrix'),
  text(          73,  73, 'securityCalculation',      'Calculation in the security code matrix'),
  overpunched(   74,  86, 'principal',             2, 'Value of the trade'),
  text(          87,  93, 'crdNumber',                'Number in the Central Registration Depository'),
  text(          94,  95, 'sourceOfInput',            'System it was entered through'),
  unused(        96, 120),
  overpunched(  121, 133, 'serviceCharge',         2, 'Service charge or other fee'),
]);

// prettier-ignore
const currency = record('The currency of a multicurrency trade', [
  ibdNumber(      1,   3),
  text(           5,   7, 'currency',                 'ISO code of the currency'),
  overpunched(    8,  25, 'revenue',               3, 'Revenue in that currency'),
  overpunched(   26,  43, 'exchangeRate',         10, 'Rate between that currency and USD'),
  text(          44,  44, 'multiplyDivide',           'M multiply by the rate, D divide by it'),
  overpunched(   45,  62, 'ibdSettlementFee',      3, "The broker-dealer's settlement fee, in USD"),
  overpunched(   63,  80, 'customerSettlementFee', 3, "The customer's settlement fee, in USD"),
  text(          81, 100, 'glossReference',           'Reference in the GLOSS system'),
  unused(       101, 133),
]);

// prettier-ignore
const option = record('The option and the master client', [
  ibdNumber(      1,   3),
  text(           5,  10, 'optionRoot',               'Root symbol of the option'),
  shortDate(     11,  16, 'expirationDate',           'Day it expires'),
  text(          17,  17, 'putCall',                  'C call, P put, B D bank pledge, E escrow, L M letter of credit'),
  overpunched(   18,  25, 'strikePrice',           3, 'Strike price'),
  text(          26,  57, 'masterClientName',         'Name of the client that the account is rolled up to'),
  unused(        58, 133),
]);

export const CAPS = {
  about: 'Commissions and payouts by settlement date',
  title: 'COMMISSION SD',
  size: 133,
  typeAt: 4,
  isOpenEnded: true,
  records: { '1': trade, '2': security, '3': revenue, '4': currency, '5': option },
} satisfies Layout;

export const CAPT = { ...CAPS, about: 'Commissions and payouts by trade date', title: 'COMMISSION TD' };
