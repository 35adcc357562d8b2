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
const EITHER_WAY = /^[1-9]\d{0,2}[.,]\d{3}$/;

/** Thousands in threes, or in the Indian way, set apart by one kind of mark. */
const GROUPED = String.raw`[1-9]\d{0,2}(?<group>[MARK'’ ])(?:\d{3}\k<group>)*\d{3}|[1-9]\d?(?:MARK\d\d)+MARK\d{3}`;
const spelling = (mark: string, group: string) =>
  new RegExp(`^(?<whole>\\d*|${GROUPED.replaceAll('MARK', group)})(?:[${mark}](?<fraction>\\d*))?$`);
const SPELLINGS = { '.': spelling('.', ','), ',': spelling(',', '\\.') };

const SETTING = 'set tables.decimalMark (--decimal-mark) to "." or ","';

/**
 * Reads a number in any usual spelling; null for an empty cell or a lone dash.
 * `usual` is the mark that settles `1.234` when neither the file nor a setting does.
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
  const digits = (bracket ?? lead ?? trail ?? plus ?? '').trim();
  const withPoint = plainOf(digits, '.');
  const withComma = plainOf(digits, ',');
  let size = withPoint ?? withComma;
  if (size === null) throw notANumber(cell, column);

  if (withPoint === null || withComma === null) {
    mark.prove(withPoint === null ? ',' : '.', cell, column);
  } else if (EITHER_WAY.test(digits)) {
    const known = mark.known() ?? (mark.searched && usual && digits.includes(usual) ? usual : undefined);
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

/** How a spreadsheet saves a number that is too wide for its column. The other digits are gone. */
export function isScientific(text: string): boolean {
  return /^-?\d(?:[.,]\d+)?E[+-]\d+$/i.test(text);
}

function notANumber(cell: string, column: string): Fault {
  const advice = isScientific(cell.trim()) ? ', which may have lost digits; save the column in full' : '';
  return new Fault(`expected a number, found ${shown(cell)}${advice}`, column);
}
