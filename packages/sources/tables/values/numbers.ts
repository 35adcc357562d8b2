import { AMOUNT_PLACES, type Amount, minorUnit } from '../../../domain/money/index.js';
import type { DecimalMark } from '../table.js';
import { Ambiguity, type Convention } from './convention.js';
import { Fault, shown } from './fault.js';

export interface Figure {
  /** As `-1234.5`, with the digits as written. */
  readonly plain: string;
  /** The currency code written beside it. */
  readonly code: string | null;
}

const LONGEST = 48;
const MINUS = /[\u2010-\u2015\u2212\uFE63\uFF0D]/g;
const UNIT = /(?:\b[A-Z]{1,2})?\$|\p{Sc}|zł|Kč|(?<![A-Z])[A-Z]{3}(?![A-Z])/u;
const SIGNED =
  /^(?:\((?<bracket>.+)\)|-(?<lead>.+)|(?<trail>.+?)(?:-|CR|Cr|cr)|\+?(?<plus>.+?)(?:\+|DR|Dr|dr)?)$/;
const SCIENTIFIC = /^-?(\d)(?:([.,])(\d+))?E([+-]?\d{1,2})$/i;
const EITHER_WAY = /^[1-9]\d{0,2}[.,]\d{3}$/;

/** Thousands in threes, or in the Indian way, set apart by one kind of mark. */
const GROUPED = String.raw`[1-9]\d{0,2}(?<group>[MARK'’ ])(?:\d{3}\k<group>)*\d{3}|[1-9]\d?(?:MARK\d\d)+MARK\d{3}`;
const spelling = (mark: string, group: string) =>
  new RegExp(`^(?<whole>\\d*|${GROUPED.replaceAll('MARK', group)})(?:[${mark}](?<fraction>\\d*))?$`);
const SPELLINGS = { '.': spelling('.', ','), ',': spelling(',', '\\.') };

const SETTING = 'set tables.decimalMark (--decimal-mark) to "." or ","';

/**
 * Reads a number in any usual spelling; null for an empty cell or a lone dash.
 * `usual` is a mark that this kind of number never has between its thousands.
 */
export function readNumber(
  cell: string,
  column: string,
  mark: Convention<DecimalMark>,
  usual?: DecimalMark,
): Figure | null {
  const text = cell.trim().replace(MINUS, '-').replace(/\s+/g, ' ');
  if (text.length > LONGEST) throw notANumber(cell, column);
  const unit = UNIT.exec(text)?.[0];
  const bare = unit ? text.replace(unit, '').trim() : text;
  if (text === '' || bare === '-') return null;

  const { bracket, lead, trail, plus } = SIGNED.exec(bare)?.groups ?? {};
  const digits = withoutExponent((bracket ?? lead ?? trail ?? plus ?? '').trim());
  const withPoint = plainOf(digits, '.');
  const withComma = plainOf(digits, ',');
  let size = withPoint ?? withComma;
  if (size === null) throw notANumber(cell, column);

  if (withPoint === null || withComma === null) {
    mark.prove(withPoint === null ? ',' : '.', cell, column);
  } else if (EITHER_WAY.test(digits)) {
    const isUsual = usual && digits.includes(usual) && mark.searched && !mark.proven;
    const known = isUsual ? usual : mark.known();
    if (!known) {
      const reason = `${shown(cell)} could be ${withPoint} or ${withComma}, and no other number tells which; ${SETTING}`;
      throw new Ambiguity(mark, reason, column);
    }
    size = known === '.' ? withPoint : withComma;
  }
  return {
    plain: plus === undefined ? `-${size}` : size,
    code: unit && /^[A-Z]{3}$/.test(unit) ? unit : null,
  };
}

function plainOf(digits: string, mark: DecimalMark): string | null {
  const { whole, fraction } = SPELLINGS[mark].exec(digits)?.groups ?? {};
  if (!whole && !fraction) return null;
  return (whole ? whole.replace(/\D/g, '') : '0') + (fraction ? `.${fraction}` : '');
}

/** Writes out `1.20050E+03`, but not `1.2E+03`: that is a spreadsheet's number that has lost its last digits. */
function withoutExponent(text: string): string {
  const [, first, mark = '.', rest = '', exponent] = SCIENTIFIC.exec(text) ?? [];
  const shift = Number(exponent);
  if (first === undefined || shift > rest.length) return text;
  if (shift < 0) return `0${mark}${'0'.repeat(-shift - 1)}${first}${rest}`;
  const fraction = rest.slice(shift);
  // A fourth place keeps the mark from passing for one between thousands.
  return first + rest.slice(0, shift) + (fraction && mark + fraction + (fraction.length === 3 ? '0' : ''));
}

/**
 * The usual amount, `-1234.56` with the mark already proven, without the cost of patterns and of parsing a
 * bigint. Up to 15 digits are a whole number that a double holds exactly. Null for anything else.
 */
export function quickAmount(cell: string, mark: DecimalMark | undefined): Amount | null {
  const start = cell.startsWith('-') ? 1 : 0;
  if (cell.length === start || cell.length > 15) return null;
  let digits = 0;
  let places = 0;
  for (let at = start; at < cell.length; at++) {
    const digit = cell.charCodeAt(at) - 48;
    if (digit >= 0 && digit <= 9) {
      digits = digits * 10 + digit;
    } else {
      if (cell[at] !== mark || places > 0 || at === start) return null;
      places = cell.length - at - 1;
      if (places === 0 || places > AMOUNT_PLACES) return null;
    }
  }
  return BigInt(start === 0 ? digits : -digits) * minorUnit(places);
}

function notANumber(cell: string, column: string): Fault {
  const advice = SCIENTIFIC.test(cell.trim()) ? ', which may have lost digits; save the column in full' : '';
  return new Fault(`expected a number, found ${shown(cell)}${advice}`, column);
}
