import { type Layout, count, date, record, signed, text, unused } from '../layout.js';
import { accountNumber, ibdNumber, ipNumber, lines, sequenceNumber } from './common.js';

// prettier-ignore
const A = record("Figures from an account's statement", [
  sequenceNumber( 4,  11),
  accountNumber( 12,  20),
  unused(        21,  21),
  ibdNumber(     22,  24),
  unused(        25,  34),
  ipNumber(      35,  37),
  unused(        38,  44),
  date(          45,  52, 'statementDate',            'Day of the statement'),
  text(          53,  53, 'custodyOrBrokerage',       'B brokerage, C bank custody'),
  ...lines(      54, 245, 'registration', [1, 2, 3, 4, 5, 6], 'Name and address of the account'),
  count(        246, 247, 'trancheNumber',            'Tranche of a bank custody account'),
  signed(       248, 265, 'municipalBondInterest', 2, 'Interest from municipal bonds'),
  signed(       267, 284, 'nonQualifiedDividends', 2, 'Dividends taxed as ordinary income'),
  signed(       286, 303, 'longTermGain',          2, 'Long-term gain or loss'),
  signed(       305, 322, 'shortTermGain',         2, 'Short-term gain or loss'),
  signed(       324, 341, 'fees',                  2, 'Fees; a charge is negative'),
  unused(       343, 749),
]);

export const STA3 = {
  about: 'Income, gains and fees from statements',
  title: 'SELECT STMT INFO',
  size: 750,
  code: 'S3',
  records: { A },
} satisfies Layout;
