import { type IsoDate, addDays, dateOf } from '../../../domain/calendar/index.js';
import type { DateOrder } from '../table.js';
import { Ambiguity, type Convention } from './convention.js';
import { Fault, shown } from './fault.js';
import { monthOf } from './months.js';

const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i;
const TIME =
  /(?:(?:T|,? |:|; ?)\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?|(?<=\d\d)[; ]\d{6})(?: ?[ap]m)?(?: ?(?:Z|UTC|[A-Z]{1,4}T|MES?Z|Uhr))?(?: ?[+-]\d\d(?::?\d\d)?)?$/i;
const EAST_ASIAN = /^(\d{4}) ?[年년]() ?(\d\d?) ?[月월] ?(\d\d?) ?[日일]$/;
/** A broker's day of booking may be followed by the day from which it counts. */
const AS_OF = / as of \d[\d/-]+$/i;
const YEAR_FIRST = /^(\d{4})([-/.]) ?(\d\d?)\2 ?(\d\d?)\.?$/;
const COMPACT = /^(\d{4})()(\d\d)(\d\d)(?:T?\d{6}Z?)?$/;
const YEAR_LAST = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/;
const WITH_MONTH_NAME = [
  /^(?<day>\d\d?)(?:st|nd|rd|th|\.)?[-/ ]?(?<month>\p{L}+)\.?,?[-/ ]?(?<year>\d{4}|\d\d)$/u,
  /^(?<month>\p{L}+)\.?[-/ ](?<day>\d\d?)(?:st|nd|rd|th)?(?:, ?|[-/ ])(?<year>\d{4}|\d\d)$/u,
  /^(?<year>\d{4})[-/ ](?<month>\p{L}+)\.?[-/ ](?<day>\d\d?)$/u,
];

const SETTING = 'set tables.dateOrder (--date-order) to day-first or month-first';

/** Reads a date in any usual spelling. A time and its zone are dropped: the day is the one written. */
export function readDate(cell: string, column: string, order: Convention<DateOrder>): IsoDate {
  const text =
    cell.length > 64
      ? ''
      : cell.trim().replace(/\s+/g, ' ').replace(WEEKDAY, '').replace(AS_OF, '').replace(TIME, '');
  const plain = YEAR_FIRST.exec(text) ?? COMPACT.exec(text) ?? EAST_ASIAN.exec(text);
  if (plain) return existing(Number(plain[1]), Number(plain[3]), Number(plain[4]), cell, column);

  const [, first, separator, second, year] = YEAR_LAST.exec(text) ?? [];
  if (first && second && year) {
    if (year.length === 2 && separator === '-' && first.length === 2) {
      throw new Fault(`${shown(cell)} could begin or end with its year; write the year in full`, column);
    }
    const [a, b] = [Number(first), Number(second)];
    if (a > 12 || b > 12 || a === b) {
      const date = existing(fullYear(year), Math.min(a, b), Math.max(a, b), cell, column);
      if (a !== b) order.prove(a > b ? 'day-first' : 'month-first', cell, column);
      return date;
    }
    const dayFirst = existing(fullYear(year), b, a, cell, column);
    const monthFirst = existing(fullYear(year), a, b, cell, column);
    const known = order.known();
    if (known) return known === 'day-first' ? dayFirst : monthFirst;
    const reason = `${shown(cell)} could be ${dayFirst} or ${monthFirst}, and no other date tells which; ${SETTING}`;
    throw new Ambiguity(order, reason, column);
  }

  for (const spelling of WITH_MONTH_NAME) {
    const { day, month = '', year = '' } = spelling.exec(text)?.groups ?? {};
    const number = day && monthOf(month);
    if (number) return existing(fullYear(year), number, Number(day), cell, column);
  }
  const advice = /^\d{5}$/.test(text)
    ? "; if that is a spreadsheet's day number, format the column as dates"
    : '';
  throw new Fault(`expected a date such as 2025-01-31, found ${shown(cell)}${advice}`, column);
}

/** The day of a spreadsheet's day number, or null before March 1900, where Excel's calendar is wrong. */
export function dateOfSerial(serial: number, epoch: 1900 | 1904): IsoDate | null {
  if (!(serial >= 61 && serial < 110_000)) return null;
  // To the second first, so that float noise just below midnight does not give the day before.
  const days = Math.floor(Math.round(serial * 86_400) / 86_400);
  return addDays(epoch === 1900 ? '1899-12-30' : '1904-01-01', days);
}

function fullYear(year: string): number {
  const number = Number(year);
  return year.length === 4 ? number : number + (number < 69 ? 2000 : 1900);
}

function existing(year: number, month: number, day: number, cell: string, column: string): IsoDate {
  const date = dateOf(year, month, day);
  if (date === null) throw new Fault(`${shown(cell)} is not a day of the calendar`, column);
  if (year < 1900 || year > 2199) throw new Fault(`${shown(cell)} is not in the years 1900 to 2199`, column);
  return date;
}
