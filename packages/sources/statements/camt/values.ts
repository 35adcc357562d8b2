import type { IsoDate } from '../../../domain/calendar/index.js';
import type { InputError } from '../../../domain/errors/index.js';
import type { Amount } from '../../../domain/money/index.js';
import { bankDate, decimalOf, quoted } from '../values.js';
import type { Element } from './element.js';

/** Makes the error for a field of the element that is being read. */
export type Fault = (field: string, reason: string) => InputError;

/** The `Amt` of a balance or an entry, signed by its `CdtDbtInd`, which is already the direction of a reversal. */
export function signedAmount(
  element: Element,
  fault: Fault,
): { amount: Amount; currency: string | undefined } {
  const [text, direction] = [element.get('Amt'), element.get('CdtDbtInd')];
  if (direction !== 'CRDT' && direction !== 'DBIT')
    throw fault(`${element.name}/CdtDbtInd`, `expected CRDT or DBIT, found ${quoted(direction)}`);
  // The standard has no signs. One that only repeats the direction does no harm.
  const size = sizeOf(text?.replace(direction === 'DBIT' ? /^[-+]/ : /^\+/, ''));
  if (size === null)
    throw fault(`${element.name}/Amt`, `expected an amount such as 1234.56, found ${quoted(text)}`);
  return { amount: direction === 'DBIT' ? -size : size, currency: currencyOf(element.all('Amt')[0]) };
}

/** A comma might be a decimal mark or set off thousands, and XML allows neither. */
export const sizeOf = (text: string | undefined): Amount | null =>
  text === undefined || text.includes(',') ? null : decimalOf(text);

export const currencyOf = (amount: Element | undefined): string | undefined =>
  amount?.attributes.Ccy?.trim().toUpperCase();

/** The `Dt` or `DtTm` under a name, on the bank's own clock: an offset from UTC does not move the day. */
export function momentOf(
  element: Element,
  name: string,
  fault: Fault,
): { date: IsoDate; time: string | null } | null {
  const text = element.get(`${name}/Dt`, `${name}/DtTm`, name);
  if (text === undefined) return null;
  const [, year, month, day, time] =
    /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d:\d\d:\d\d)|[TZ+-]|$)/.exec(text) ?? [];
  const date = bankDate(Number(year), Number(month), Number(day));
  if (date === null)
    throw fault(`${element.name}/${name}`, `expected a date as YYYY-MM-DD, found ${quoted(text)}`);
  return { date, time: time ?? null };
}
