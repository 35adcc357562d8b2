/**
 * Reads and checks one field of the record last loaded, whose text is `raw`. `start` and `end` are offsets, as
 * for `slice`. Most of a record is runs of blanks, zeros and digits, which its bytes let us test four at a time.
 * The scanners are in this file because V8 inlines them far better than imported ones.
 */
import { type IsoDate, dateOf, dateOfOrdinal } from '../../domain/calendar/index.js';
import { Fault, unexpected } from './fault.js';
import { OVERPUNCHES } from './layout.js';

const BLANK = 0x20;
const PLUS = 0x2b;
const MINUS = 0x2d;
const ZERO = 0x30;
const FOUR = 0x01010101;

const bytes = Buffer.alloc(2048);
const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export function load(raw: string): void {
  // Cut down to a byte, a character beyond Latin-1 could pass for a digit or a blank.
  bytes.write(/[\u0100-\uffff]/.test(raw) ? raw.replace(/[\u0100-\uffff]/g, '?') : raw, 'latin1');
}

/** The first offset from `at` that does not hold this byte, or `end`. */
const skip = (byte: number, at: number, end: number): number => {
  while (at + 4 <= end && view.getInt32(at, true) === byte * FOUR) at += 4;
  while (at < end && view.getUint8(at) === byte) at++;
  return at;
};

const skipDigits = (at: number, end: number): number => {
  while (at < end && (view.getUint8(at) - ZERO) >>> 0 <= 9) at++;
  return at;
};

/** For a number with something other than a digit at `at`: null if it is all blank, else a fault. */
const blank = (raw: string, start: number, end: number, at: number): null => {
  if (skip(BLANK, start, end) < end) throw unexpected(raw, start, at, 'digits');
  return null;
};

/** The mainframe's low values count as blanks. */
export function text(raw: string, start: number, end: number): string | null {
  while (end - 4 >= start && view.getInt32(end - 4, true) === BLANK * FOUR) end -= 4;
  while (end > start && view.getUint8(end - 1) <= BLANK) end--;
  if (end === start) return null;
  while (view.getUint8(start) <= BLANK) start++;
  return raw.slice(start, end);
}

export function character(raw: string, at: number): string | null {
  return view.getUint8(at) <= BLANK ? null : raw.charAt(at);
}

/** No picture of a count has more than nine digits. */
export function count(raw: string, start: number, end: number): number | null {
  let value = 0;
  for (let at = start; at < end; at++) {
    const digit = view.getUint8(at) - ZERO;
    if (digit >>> 0 > 9) return blank(raw, start, end, at);
    value = (value * 10 + digit) | 0;
  }
  return value;
}

export function digits(raw: string, start: number, end: number): string | null {
  return count(raw, start, end) === null ? null : raw.slice(start, end);
}

/** Zero is never negative. */
const ZEROS = Array.from({ length: 19 }, (_, places) => `0.${'0'.repeat(places)}`);
const CENTS = Array.from({ length: 100 }, (_, cents) => `.${String(cents).padStart(2, '0')}`);

/** `signAt` is -1 if there is no sign. */
export function decimal(raw: string, start: number, end: number, places: number, signAt: number) {
  const sign = signAt < 0 ? BLANK : view.getUint8(signAt);
  if (sign !== BLANK && sign !== PLUS && sign !== MINUS) throw unexpected(raw, start, signAt, 'a sign');
  const first = skip(ZERO, start, end);
  if (first === end) return ZEROS[places];
  const at = skipDigits(first, end);
  if (at < end) return blank(raw, start, end, at);
  const point = end - places;
  const whole = first < point ? raw.slice(first, point) : '0';
  const cents = places === 2 ? CENTS[view.getUint8(point) * 10 + view.getUint8(point + 1) - 11 * ZERO] : null;
  return (sign === MINUS ? '-' + whole : whole) + (cents ?? '.' + raw.slice(point, end));
}

export function overpunched(raw: string, start: number, end: number, places: number) {
  const punch = OVERPUNCHES.indexOf(raw.charAt(end - 1));
  if (punch < 0) return decimal(raw, start, end, places, -1);
  const at = skipDigits(start, end - 1);
  if (at < end - 1) throw unexpected(raw, start, at, 'digits');
  const first = skip(ZERO, start, end - 1);
  if (first === end - 1 && punch % 10 === 0) return ZEROS[places];
  const point = end - places;
  const whole = first < point ? raw.slice(first, point) : '0';
  return `${punch < 10 ? '' : '-'}${whole}.${raw.slice(point, end - 1)}${punch % 10}`;
}

/** Dates already checked, by a hash of their first and last four bytes, which with the width are all of them. */
const dates = Array.from({ length: 4096 }, () => ({
  head: 0,
  tail: 0,
  width: 0,
  day: null as IsoDate | null,
}));

export function date(raw: string, start: number, end: number, isPersonal: boolean): IsoDate | null {
  const head = view.getInt32(start, true);
  const tail = view.getInt32(end - 4, true);
  const width = end - start;
  const slot = Math.imul(Math.imul(head, 31) + tail, 0x9e3779b1) >>> 20;
  const known = dates[slot];
  if (known?.head === head && known.tail === tail && known.width === width) return known.day;
  const day = checkedDate(raw, start, end, isPersonal);
  dates[slot] = { head, tail, width, day };
  return day;
}

/** The width tells the format: YYMMDD, CCYYDDD or CCYYMMDD. Zeros mean none. */
function checkedDate(raw: string, start: number, end: number, isPersonal: boolean): IsoDate | null {
  const printed = count(raw, start, end);
  if (!printed) return null;
  const year = Math.floor(printed / 10_000) + (end - start === 6 ? 2000 : 0);
  const day =
    end - start === 7
      ? dateOfOrdinal(Math.floor(printed / 1000), printed % 1000)
      : dateOf(year, Math.floor(printed / 100) % 100, printed % 100);
  if (day !== null) return day;
  const shown = isPersonal ? 'this' : raw.slice(start, end);
  throw new Fault(start, `expected a date, but ${shown} is no calendar day`);
}

export function flag(raw: string, start: number, end: number, word: string): boolean {
  return skipDigits(start, start + 1) === start && text(raw, start, end) === word;
}

export function literal(raw: string, start: number, at: number, expected: number, what: string): void {
  if (view.getUint8(at) !== expected) throw unexpected(raw, start, at, what);
}

export function copy(raw: string, start: number, end: number, original: number): void {
  const again = text(raw, start, end);
  const last = original + end - start;
  if (again !== null && again !== text(raw, original, last)) {
    throw new Fault(start, `expected the same as at ${original + 1}-${last}`);
  }
}
