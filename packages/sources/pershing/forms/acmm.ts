import { type Layout, date, record, text, unused } from '../layout.js';
import { accountNumber, sequenceNumber } from './common.js';

// prettier-ignore
const A = record('An asset management account that is new or has changed', [
  sequenceNumber( 1,   7),
  accountNumber(  8,  16),
  text(          17,  17, 'cardStatus',  'A active, C closed, P awaiting approval'),
  date(          18,  25, 'openedDate',  'Day its ProCash part was opened'),
  text(          26,  26, 'privileges',  '1 card and checks, 2 card, 3 checks'),
  text(          27,  27, 'accountType', 'C cash, M margin'),
  text(          28,  28, 'cardStyle',   'S standard, G gold, P platinum'),
  text(          29,  30, 'checkStyle',  '01 regular, 02 business'),
  unused(        31, 131),
]);

export const ACMM = {
  about: 'Asset management accounts opened or changed',
  title: 'ACAM MASTER',
  size: 132,
  typeAt: null,
  isTrailerOptional: true,
  records: { A },
} satisfies Layout;
