/**
 * Money as a whole number of hundred-millionths. One scale serves every currency and every event, so no two
 * amounts can disagree about theirs; each booked amount is a whole multiple of its currency's minor unit.
 */
export type Amount = bigint;

export const AMOUNT_PLACES = 8;

const UNITS = Array.from({ length: AMOUNT_PLACES + 1 }, (_, places) => 10n ** BigInt(AMOUNT_PLACES - places));
const ZEROS = '0'.repeat(AMOUNT_PLACES);
const DECIMAL = /^-?\d+(?:\.\d+)?$/;

/** The smallest amount of a currency with this many decimal places. */
export function minorUnit(places: number): Amount {
  const unit = UNITS[places];
  if (unit === undefined) throw new RangeError(`a currency has 0 to ${AMOUNT_PLACES} places, not ${places}`);
  return unit;
}

export function abs(amount: Amount): Amount {
  return amount < 0n ? -amount : amount;
}

/** `dividend / divisor` to a whole multiple of `unit`, half away from zero: the only rounding we use. */
export function divideRounded(dividend: bigint, divisor: bigint, unit: Amount): Amount {
  const step = abs(divisor) * unit;
  const size = ((2n * abs(dividend) + step) / (2n * step)) * unit;
  return dividend < 0n === divisor < 0n ? size : -size;
}

export function roundTo(amount: Amount, unit: Amount): Amount {
  return amount % unit === 0n ? amount : divideRounded(amount, 1n, unit);
}

/** Reads `-1234.5`. Digits past the eighth place are dropped, which never changes a later rounding. */
export function parseAmount(text: string): Amount {
  if (!DECIMAL.test(text)) throw new RangeError(`not a decimal number: ${JSON.stringify(text)}`);
  const point = text.indexOf('.');
  if (point < 0) return BigInt(text + ZEROS);
  return BigInt(text.slice(0, point) + (text.slice(point + 1) + ZEROS).slice(0, AMOUNT_PLACES));
}

/** Writes an amount with `places` decimals, or more where that is needed to lose nothing. */
export function formatAmount(amount: Amount, places: number): string {
  const digits = String(abs(amount)).padStart(AMOUNT_PLACES + 1, '0');
  const point = digits.length - AMOUNT_PLACES;
  let end = digits.length;
  while (end > point + places && digits[end - 1] === '0') end--;
  const size = end > point ? `${digits.slice(0, point)}.${digits.slice(point, end)}` : digits.slice(0, point);
  return amount < 0n ? `-${size}` : size;
}
