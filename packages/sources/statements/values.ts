import { type IsoDate, dateOf } from '../../domain/calendar/index.js';
import { AMOUNT_PLACES, type Amount, parseAmount } from '../../domain/money/index.js';
import type { Passage } from './statement.js';

const DECIMAL = new RegExp(`^0*(\\d{0,18})(?:[.,](\\d{0,${AMOUNT_PLACES}})0*)?$`);

/** Reads `12,5`, `12.`, `.5` or `12`. Null for anything else, or for more digits than an amount holds. */
export function decimalOf(text: string): Amount | null {
  const parts = text.length <= 40 && /\d/.test(text) ? DECIMAL.exec(text) : null;
  return parts && parseAmount(`0${parts[1] ?? ''}.${parts[2] ?? ''}0`);
}

/** Banks that count every month as 30 days write 30 February for the month's end. */
export function bankDate(year: number, month: number, day: number): IsoDate | null {
  if (month === 2 && (day === 29 || day === 30)) return dateOf(year, 2, 29) ?? dateOf(year, 2, 28);
  return dateOf(year, month, day);
}

/** Reads `YYMMDD`, of the years 1980 to 2079. */
export function shortDate(text: string): IsoDate | null {
  if (!/^\d{6}$/.test(text)) return null;
  const year = Number(text.slice(0, 2));
  return bankDate(year + (year < 80 ? 2000 : 1900), Number(text.slice(2, 4)), Number(text.slice(4)));
}

const NO_REFERENCE = /^(NON?\s?REF|NOT\s?PROVIDED|NONE|N\/?A|[KEM]REF\+?|[0\W]*)$/i;

/** Null for the words that banks put where there is no reference. */
export function referenceOf(text: string | undefined): string | null {
  const reference = oneLine(text);
  return reference === null || NO_REFERENCE.test(reference) ? null : reference;
}

const LONGEST_TEXT = 200;

/** Free text, cut to what a report can show. The record's raw text keeps all of it. */
export function oneLine(text: string | undefined): string | null {
  const line = text?.replace(/[\s\p{Cc}]+/gu, ' ').trim();
  return line ? line.slice(0, LONGEST_TEXT).replace(/\p{Cs}$/u, '') : null;
}

/** A value for an error message. */
export const quoted = (text: string | undefined): string =>
  text ? JSON.stringify(text.slice(0, 24)) : 'nothing';

/** Control characters frame a transfer, and files joined end to end have a byte-order mark in the middle. */
const FRAMING = /[^\t -\uFEFE\uFF00-\uFFFF]/g;

/** The lines of a text that are not blank, whatever ends them. */
export function* linesOf(text: string): Generator<Passage> {
  let line = 0;
  for (const [, content = ''] of text.matchAll(/([^\r\n]*)(?:\r{0,2}\n|\r|$)/g)) {
    const raw = content.replace(FRAMING, '').trimEnd();
    line++;
    if (raw) yield { line, raw };
  }
}
