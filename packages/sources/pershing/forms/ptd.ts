import { type Layout, count, date, record, signed, text, unsigned, unused } from '../layout.js';
import { accountNumber, cusip, ibdNumber, ipNumber, lines, sequenceNumber } from './common.js';

// prettier-ignore
const item = [
  sequenceNumber( 4,   9),
  text(          10,  12, 'batchId',               'Batch of documents that the item came in'),
  date(          13,  20, 'batchDate',             'Day that batch was made'),
  count(         21,  23, 'itemNumber',            'Place of the item in the batch'),
  accountNumber( 24,  33),
  ibdNumber(     34,  36),
  ipNumber(      37,  39),
];

// prettier-ignore
const received = record('An item received into custody', [
  ...item,
  cusip(         40,  48),
  ...lines(      49, 168, 'description', [1, 2, 3, 4, 5, 6], 'Name of the security'),
  signed(       169, 186, 'depositQuantity',    5, 'Units deposited'),
  signed(       188, 205, 'marketValue',        2, 'Value of the deposit'),
  date(         207, 214, 'boxDate',               'Day it reached its box'),
  text(         215, 217, 'boxCode',               'Where it was routed, such as DTC, SFK safekeeping, LGL legal transfer'),
  text(         218, 220, 'status',                'NEW, RVW in review, SND SNT sent, CMP complete, CXL cancelled'),
  text(         221, 221, 'securityType',          'Type in the security code matrix'),
  text(         222, 222, 'securityModifier',      'Modifier in the security code matrix'),
  text(         223, 223, 'securityCalculation',   'Calculation in the security code matrix'),
  text(         224, 224, 'reorgIndicator',        'Y if the security is in a reorganization, else N'),
  ...lines(     225, 434, 'registration', [1, 2, 3, 4, 5, 6], 'Name it is registered in'),
  ...lines(     435, 626, 'address', [1, 2, 3, 4, 5, 6], 'Address it is registered at'),
  ...lines(     627, 666, 'comment', [1, 2], 'Bookkeeping comment'),
  text(         667, 672, 'taxField',              'Start of the second comment'),
  signed(       673, 687, 'settlementQuantity', 5, 'Position by settlement date; short is negative'),
  signed(       689, 703, 'tradeQuantity',      5, 'Position by trade date; short is negative'),
  unsigned(     705, 722, 'price',              9, 'Price of a unit'),
  text(         723, 725, 'dtccEligible',          'DTC if the depository takes it'),
  unused(       726, 749),
]);

// prettier-ignore
const certificate = record('A certificate of an item in PTD1', [
  ...item,
  text(          40,  54, 'certificateNumber',     'Number on the certificate'),
  signed(        55,  72, 'quantity',           5, 'Shares it stands for'),
  date(          74,  81, 'issueDate',             'Day it was issued'),
  count(         82,  84, 'certificateSequence',   'Place of the certificate in the item'),
  text(          85,  85, 'sicStatus',             'Y if the Securities Information Center has a match, else N'),
  text(          86, 100, 'sicCheckId',            'Id of that check'),
  unused(       101, 110),
  date(         111, 118, 'nextCouponDate',        'Day of the next coupon'),
  unused(       119, 249),
]);

export const PTD1 = {
  about: 'Items received into custody',
  title: 'PCAS MAIN',
  size: 750,
  code: 'P1',
  records: { A: received },
} satisfies Layout;

export const PTD3 = {
  about: 'Certificates of the items received into custody',
  title: 'PCAS CERT DOWNLOAD',
  size: 250,
  code: 'P3',
  records: { A: certificate },
} satisfies Layout;
