import { type Layout, date, record, text, unsigned, unused } from '../layout.js';
import { accountNumber, ibdNumber, ipNumber, sequenceNumber, shortName } from './common.js';

// prettier-ignore
const A = record('A scheduled payment that the account cannot cover', [
  sequenceNumber( 4,   9),
  ibdNumber(     10,  12),
  text(          13,  15, 'officeNumber',       'Office of the account'),
  text(          16,  49, 'officeName',         'Name of that office'),
  accountNumber( 50,  58),
  shortName(     59,  68),
  date(          69,  76, 'paymentDate',        'Day the payment is due'),
  text(          77,  77, 'sweepIndicator',     'Blank if the fund does not sweep'),
  unsigned(      78,  90, 'scheduledAmount', 2, 'Amount to be paid'),
  unsigned(      91, 103, 'projectedFunds',  2, 'Funds expected to be there'),
  unsigned(     104, 116, 'deficit',         2, 'How far they fall short'),
  ipNumber(     117, 119),
  unused(       120, 249),
]);

export const PSWF = {
  about: 'Systematic withdrawals of the next four days that lack funds',
  title: 'SYS WITHDRAW FILE',
  size: 250,
  code: 'SW',
  records: { A },
} satisfies Layout;
