import { type IsoDate, epochDay } from '../../../domain/calendar/index.js';
import type { Findings } from '../findings.js';
import type { Balance, Entry, Passage } from '../statement.js';
import { bankDate, decimalOf, oneLine, quoted, referenceOf, shortDate } from '../values.js';

/** Mark, date, currency and amount. The dash that ends the message may follow on the same line. */
const BALANCE = /^ *:\w+: *([CD]) ?(\d{6}) ?([A-Z]{3})? *([\d,.]+) *(?:-\}.*|-)?$/;

export function balanceOf(
  { line, raw }: Passage,
  findings: Findings,
): Balance & { currency: string | undefined } {
  const [, mark, day = '', currency, digits = ''] = BALANCE.exec(raw) ?? [];
  const [size, date] = [decimalOf(digits), shortDate(day)];
  const [tag = '', value] = /^ *(:\w+:)(.*)/.exec(raw)?.slice(1) ?? [];
  if (size === null || (date === null && day !== '000000'))
    throw findings.error(line, `expected a balance such as C250131EUR1234,56, found ${quoted(value)}`, tag);
  return { amount: mark === 'D' ? -size : size, date, currency };
}

/** Value date, entry date, mark, funds code, amount, and then the transaction type and the references. */
const ENTRY = /^ *:61: *(\d{6})(\d{4})? *(R?[CD])[A-Z]? *([\d,.]+)(?: *([A-Z].{0,3})(.*))?$/;

export function entryOf({ line, raw }: Passage, findings: Findings): Entry {
  // Some banks break lines at a fixed width, even before an entry's amount is complete.
  const [first = '', ...more] = raw
    .replace(/^( *:61:[\d ]*[A-Z]{0,3}[\d,]*)\n(?=[\dCDR,]*,\d*[NFS])/, '$1')
    .split('\n');
  const [, valueDay = '', entryDay, mark, digits = '', code, references = ''] = ENTRY.exec(first) ?? [];
  const fault = (reason: string) => findings.error(line, reason, ':61:');
  if (!mark)
    throw fault(`expected an entry such as 2501310131C1234,56NTRF, found ${quoted(first.trim().slice(4))}`);
  const [size, valueDate] = [decimalOf(digits), shortDate(valueDay)];
  if (size === null) throw fault(`expected an amount such as 1234,56, found ${quoted(digits)}`);
  if (valueDate === null) throw fault(`expected a value date as YYMMDD, found ${quoted(valueDay)}`);
  const date =
    entryDay === undefined || entryDay === '0000' || valueDay.endsWith(entryDay)
      ? valueDate
      : nearest(entryDay, valueDate);
  if (date === undefined) throw fault(`expected an entry date as MMDD, found ${quoted(entryDay)}`);

  const slashes = references.indexOf('//');
  return {
    line,
    raw,
    isBooked: true,
    // RD reverses a debit, and RC a credit.
    amount: mark === 'C' || mark === 'RD' ? size : -size,
    date,
    time: null,
    valueDate,
    bankReference: slashes < 0 ? null : referenceOf(references.slice(slashes + 2)),
    customerReference: referenceOf(slashes < 0 ? references : references.slice(0, slashes)),
    code: oneLine(code),
    description: descriptionOf(more),
    counterValues: {},
  };
}

/** An entry date has no year, and around New Year it is not the value date's. */
function nearest(monthAndDay: string, valueDate: IsoDate): IsoDate | undefined {
  const year = Number(valueDate.slice(0, 4));
  const distance = (date: IsoDate) => Math.abs(epochDay(date) - epochDay(valueDate));
  return [year, year - 1, year + 1]
    .flatMap((each) => bankDate(each, Number(monthAndDay.slice(0, 2)), Number(monthAndDay.slice(2))) ?? [])
    .sort((a, b) => distance(a) - distance(b))[0];
}

/** The text of `:86:`, else whatever else follows the entry. */
function descriptionOf(lines: readonly string[]): string | null {
  const start = lines.findIndex((line) => /^ *:86:/.test(line));
  const texts = lines.slice(Math.max(start, 0)).map((line) => line.replace(/^ *:(86|NS):/, ''));
  // German and Polish banks number its parts, as in `166?00GUTSCHRIFT?20...`, and break lines anywhere.
  const separator = /^ *\d{3}([?~<^])\d\d/.exec(texts[0] ?? '')?.[1];
  if (separator === undefined) return oneLine(texts.join(' '));
  const parts = texts.join('').split(separator).slice(1);
  return oneLine(parts.map((part) => part.replace(/^(10.*|\d\d)/, '')).join(' '));
}
