/** Reads and checks one field of a record. `start` and `end` are offsets, as for `slice`. */
import { type IsoDate, dateOf, dateOfOrdinal } from '../calendar/index.js';

const BLANK = 0x20;
const ZERO = 0x30;
const PLUS = 0x2b;
const MINUS = 0x2d;

/** The last digit of an `s9` picture: +0 to +9, then -0 to -9. */
export const OVERPUNCHES = '{ABCDEFGHI}JKLMNOPQR';

/** What is wrong with the part that begins at `start`. The decoder adds the file, line and field. */
export class Fault extends Error {
  constructor(
    readonly start: number,
    reason: string,
  ) {
    super(reason);
  }
}

/** One character is all of a record that an error may show. */
export function unexpected(raw: string, start: number, at: number, expected: string): Fault {
  const code = raw.charCodeAt(at);
  const name = `character U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
  const found = code === BLANK ? 'a blank' : code > BLANK && code < 0x7f ? `"${raw.charAt(at)}"` : name;
  return new Fault(start, `expected ${expected}, found ${found} at ${at + 1}`);
}

export function text(raw: string, start: number, end: number): string | null {
  while (end > start && raw.charCodeAt(end - 1) <= BLANK) end--;
  if (end === start) return null;
  while (raw.charCodeAt(start) <= BLANK) start++;
  return raw.slice(start, end);
}

/** For a number with something other than a digit at `at`: null if it is all blank, else a fault. */
function blank(raw: string, start: number, end: number, at: number): null {
  let i = start;
  while (i < end && raw.charCodeAt(i) === BLANK) i++;
  if (i < end) throw unexpected(raw, start, at, 'digits');
  return null;
}

export function count(raw: string, start: number, end: number): number | null {
  let value = 0;
  for (let i = start; i < end; i++) {
    const digit = raw.charCodeAt(i) - ZERO;
    if (digit < 0 || digit > 9) return blank(raw, start, end, i);
    value = value * 10 + digit;
  }
  return value;
}

export function digits(raw: string, start: number, end: number): string | null {
  return count(raw, start, end) === null ? null : raw.slice(start, end);
}

const ZEROS = Array.from({ length: 19 }, (_, places) => `0.${'0'.repeat(places)}`);

/** `signAt` is -1 if there is no sign. Zero is never negative. */
export function decimal(raw: string, start: number, end: number, places: number, signAt: number) {
  const sign = signAt < 0 ? BLANK : raw.charCodeAt(signAt);
  let first = start;
  while (first < end && raw.charCodeAt(first) === ZERO) first++;
  let at = first;
  while (at < end && (raw.charCodeAt(at) - ZERO) >>> 0 <= 9) at++;
  if (at < end) blank(raw, start, end, at);
  if (sign !== BLANK && sign !== PLUS && sign !== MINUS) throw unexpected(raw, start, signAt, 'a sign');
  if (at < end) return null;
  if (first === end) return ZEROS[places];
  const point = end - places;
  const size = (first < point ? raw.slice(first, point) + '.' : '0.') + raw.slice(point, end);
  return sign === MINUS ? '-' + size : size;
}

export function overpunched(raw: string, start: number, end: number, places: number) {
  const punch = OVERPUNCHES.indexOf(raw.charAt(end - 1));
  if (punch < 0) return decimal(raw, start, end, places, -1);
  const plain = `${raw.slice(0, end - 1)}${punch % 10}${punch < 10 ? '+' : '-'}`;
  return decimal(plain, start, end, places, end);
}

const dates = new Map<number, IsoDate>();

/** The width tells the format: YYMMDD, CCYYDDD or CCYYMMDD. Zeros mean none. */
export function date(raw: string, start: number, end: number, isPersonal: boolean): IsoDate | null {
  const printed = count(raw, start, end);
  if (!printed) return null;
  const width = end - start;
  const key = printed * 4 + (width & 3);
  const known = dates.get(key);
  if (known !== undefined) return known;

  const year = Math.floor(printed / 10_000) + (width === 6 ? 2000 : 0);
  const day =
    width === 7
      ? dateOfOrdinal(Math.floor(printed / 1000), printed % 1000)
      : dateOf(year, Math.floor(printed / 100) % 100, printed % 100);
  if (day === null) {
    throw new Fault(
      start,
      `expected a date, but ${isPersonal ? 'this' : raw.slice(start, end)} is no calendar day`,
    );
  }
  if (dates.size >= 50_000) dates.clear();
  dates.set(key, day);
  return day;
}

export function flag(raw: string, start: number, end: number, word: string): boolean {
  return text(raw, start, end) === word;
}

export function literal(raw: string, start: number, expected: string, doc: string): void {
  for (let i = 0; i < expected.length; i++) {
    if (raw.charCodeAt(start + i) !== expected.charCodeAt(i)) {
      throw unexpected(raw, start, start + i, `${doc}, "${expected}"`);
    }
  }
}

export function copy(raw: string, start: number, end: number, original: number): void {
  const again = text(raw, start, end);
  const last = original + end - start;
  if (again !== null && again !== text(raw, original, last)) {
    throw new Fault(start, `expected the same as at ${original + 1}-${last}`);
  }
}
