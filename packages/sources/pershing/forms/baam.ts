import { type Layout, date, record, signed, text, unused } from '../layout.js';
import { accountNumber, cusip, ibdNumber, ipNumber, lines, sequenceNumber, shortName } from './common.js';

// prettier-ignore
const A = record('A scheduled debit or credit at a linked bank', [
  sequenceNumber( 4,  11),
  ibdNumber(     12,  14),
  text(          15,  23, 'abaNumber',           'Routing number of the bank'),
  text(          24,  24, 'offsetIndicator',     "Y the offset account, N the customer's"),
  text(          25,  41, 'ddaNumber',           'Account at that bank'),
  ipNumber(      42,  44),
  ...lines(      45, 224, 'description', [1, 2, 3, 4, 5, 6, 7, 8, 9], 'Description of the activity'),
  signed(       225, 241, 'originalAmount',   2, 'Amount as first scheduled'),
  signed(       243, 259, 'adjustedAmount',   2, 'Amount after adjustment'),
  date(         261, 268, 'activityDate',        'Day of the activity'),
  cusip(        269, 277),
  text(         278, 286, 'offsetAbaNumber',     'Routing number of the offset bank'),
  text(         287, 303, 'offsetDdaNumber',     'Account at the offset bank'),
  text(         304, 304, 'offsetAccountType',   'A ACH, F Fed funds'),
  accountNumber(305, 313),
  text(         314, 322, 'offsetAccountNumber', 'Offset account at Pershing'),
  text(         323, 323, 'adjustDelete',        'A adjusted, D deleted'),
  text(         324, 324, 'purchaseOverride',    'Y made by hand, P has a purchase override'),
  shortName(    325, 334),
  text(         335, 335, 'retirementIndicator', 'I retirement account'),
  text(         336, 342, 'sweepId',             'First fund sweep or BankLink sweep'),
  text(         343, 343, 'accountType',         '0 COD, 1 cash, 2 margin, 3 short, 8 metals, 9 interest'),
  unused(       344, 499),
]);

export const BAAM = {
  about: 'BankLink debits and credits scheduled for the day',
  title: 'BANK ACTIVITY AM',
  size: 500,
  code: 'BA',
  records: { A },
} satisfies Layout;
