import { formatAmount, placesOf } from '../domain/money/index.js';

/** An event as subscribers and JSON see it: amounts are decimal strings. */
export type Plain<T> = T extends bigint
  ? string
  : T extends object
    ? { readonly [K in keyof T]: Plain<T[K]> }
    : T;

/** The fields that are in the event's own currency. Every other amount is in the base currency. */
const FOREIGN = new Set(['amount', 'balance']);

export function toPlain<T>(
  event: T,
  basePlaces: number,
  configured?: Readonly<Record<string, number>>,
): Plain<T> {
  const { currency } = event as { currency?: unknown };
  const places = (typeof currency === 'string' ? placesOf(currency, configured) : undefined) ?? 2;
  const convert = (value: unknown, key: string): unknown => {
    if (typeof value === 'bigint') return formatAmount(value, FOREIGN.has(key) ? places : basePlaces);
    if (typeof value !== 'object' || value === null || key === 'fields') return value;
    if (Array.isArray(value)) return value.map((item) => convert(item, key));
    return Object.fromEntries(Object.entries(value).map(([name, field]) => [name, convert(field, name)]));
  };
  return convert(event, '') as Plain<T>;
}
