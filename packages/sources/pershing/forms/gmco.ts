import { type Layout, record, text, unsigned, unused } from '../layout.js';
import { cusip, ibdNumber, sequenceNumber } from './common.js';

// prettier-ignore
const A = record('A margin requirement that replaces the standard one', [
  sequenceNumber( 4,  11),
  cusip(         12,  20),
  unused(        21,  26),
  ibdNumber(     27,  29),
  unused(        30,  30),
  text(          31,  31, 'overrideLevel',       'B set for the broker-dealer, F for all of Pershing'),
  text(          32,  32, 'longBasis',           'M percent of market value, P percent of principal, S per share'),
  unsigned(      33,  37, 'longRequirement',  2, 'Requirement on long positions, on that basis'),
  text(          38,  38, 'shortBasis',          'M percent of market value, P percent of principal, S per share'),
  unsigned(      39,  43, 'shortRequirement', 2, 'Requirement on short positions, on that basis'),
  unused(        44, 249),
]);

export const GMCO = {
  about: 'Securities with margin requirements of their own',
  title: 'SECURITY MGN OVRID',
  size: 250,
  code: 'G3',
  records: { A },
} satisfies Layout;
