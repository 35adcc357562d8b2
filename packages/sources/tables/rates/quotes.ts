import { type IsoDate, isIsoDate } from '../../../domain/calendar/index.js';
import { parseRate } from '../../../domain/money/index.js';
import type { Quote, RateDay } from '../table.js';
import { Fault, shown } from '../values/fault.js';
import { detached } from '../values/memo.js';
import { isZero } from '../values/reader.js';

/** From the fields of an XML or JSON document, where nothing has more than one spelling. */
export function publishedQuote(currency: unknown, rate: unknown): Quote {
  if (typeof currency !== 'string' || !/^[A-Z]{3}$/.test(currency))
    throw new Fault(`expected a currency code, found ${found(currency)}`);
  if (typeof rate !== 'string' || !/^\d{1,18}(?:\.\d{1,18})?$/.test(rate) || isZero(rate))
    throw new Fault(`expected a rate for ${currency}, found ${found(rate)}`);
  return { currency, rate, units: 1 };
}

export function publishedDate(date: unknown): IsoDate {
  if (typeof date === 'string' && isIsoDate(date)) return date;
  throw new Fault(`expected a date such as 2025-01-31, found ${found(date)}`);
}

const found = (value: unknown) => (typeof value === 'string' && value !== '' ? shown(value) : 'none');

/** A rate may be repeated, but which of two different ones is meant cannot be told. */
export function agreementCheck(): (day: RateDay) => void {
  const seen = new Map<string, Map<string, Quote & { line: number }>>();
  return ({ line, date, quotes }) => {
    const ofDay = seen.get(date) ?? new Map<string, Quote & { line: number }>();
    seen.set(date, ofDay);
    for (const quote of quotes) {
      const first = ofDay.get(quote.currency);
      if (!first) ofDay.set(quote.currency, { ...quote, rate: detached(quote.rate), line });
      else if (!areEqual(first, quote)) {
        throw new Fault(
          `${quote.currency} on ${date} is ${quote.rate} here and ${first.rate} on line ${first.line}`,
        );
      }
    }
  };
}

function areEqual(a: Quote, b: Quote): boolean {
  const [x, y] = [parseRate(a.rate), parseRate(b.rate)];
  return x.numerator * y.denominator * BigInt(b.units) === y.numerator * x.denominator * BigInt(a.units);
}
