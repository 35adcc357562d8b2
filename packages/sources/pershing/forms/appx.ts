import { type Layout, record, text, unused } from '../layout.js';
import { sequenceNumber } from './common.js';

/** A code that ends at one position, and its meaning, which ends at another. */
function entry(about: string, codeTo: number, descriptionTo: number) {
  return record(about, [
    sequenceNumber(4, 11),
    text(12, codeTo, 'code', 'The code as other forms give it'),
    text(codeTo + 1, descriptionTo, 'description', 'What it stands for'),
    unused(descriptionTo + 1, 149),
  ]);
}

// prettier-ignore
const I = record('A kind of money fund activity (ACAM)', [
  sequenceNumber( 4,  11),
  text(          12,  15, 'code',        'The code as other forms give it'),
  text(          16,  16, 'indicator',   'ACAM indicator'),
  text(          17,  36, 'description', 'What it stands for'),
  unused(        37, 149),
]);

export const APPX = {
  about: 'The code lists that other forms refer to',
  title: 'APPX STND FILE',
  size: 150,
  code: 'AX',
  records: {
    C: entry('A country of issuance', 14, 44),
    E: entry('A minor product', 14, 44),
    H: entry('A CAPS product', 15, 35),
    I,
    M: entry('A kind of document', 15, 60),
    N: entry('A currency', 14, 44),
    Q: entry('A country of an account', 21, 101),
    R: entry('A category of account', 15, 50),
  },
} satisfies Layout;
