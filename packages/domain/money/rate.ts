import { Decimal } from 'decimal.js';
import { type Amount, divideRounded } from './amount.js';

/** An exchange rate as an exact fraction, so that dividing and crossing rates lose nothing before rounding. */
export interface Rate {
  readonly numerator: bigint;
  readonly denominator: bigint;
}

/** Reads a positive decimal such as `1.0825`. */
export function parseRate(text: string): Rate {
  const point = text.indexOf('.');
  if (point < 0) return { numerator: BigInt(text), denominator: 1n };
  const places = text.length - point - 1;
  return {
    numerator: BigInt(text.slice(0, point) + text.slice(point + 1)),
    denominator: (POWERS_OF_TEN[places] ??= 10n ** BigInt(places)),
  };
}

const POWERS_OF_TEN: bigint[] = [];

export function invert(rate: Rate): Rate {
  return { numerator: rate.denominator, denominator: rate.numerator };
}

export function multiply(a: Rate, b: Rate): Rate {
  return { numerator: a.numerator * b.numerator, denominator: a.denominator * b.denominator };
}

/** `amount × rate`, rounded once to `unit`. */
export function convert(amount: Amount, rate: Rate, unit: Amount): Amount {
  return divideRounded(amount * rate.numerator, rate.denominator, unit);
}

const Shown = Decimal.clone({ precision: 14, rounding: Decimal.ROUND_HALF_UP });

/** A rate to so many significant digits. For showing only. */
export function formatRate({ numerator, denominator }: Rate, digits = 10): string {
  return Shown.div(String(numerator), String(denominator)).toSignificantDigits(digits).toFixed();
}
