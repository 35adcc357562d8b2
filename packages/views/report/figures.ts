import type { LedgerView } from '../../books/queries/index.js';
import { Money } from '../../domain/money/index.js';

/** `-1234567.50` as `-1,234,567.50`. */
export function grouped(figure: Money | string | number): string {
  return String(figure).replace(/(?<![\d.])\d{4,}/, (digits) => digits.replace(/\B(?=(?:\d{3})+$)/g, ','));
}

/** At least four places, as rates are quoted. */
export function quoted(rate: string): string {
  const [whole = '', fraction = ''] = rate.split('.');
  return `${whole}.${fraction.padEnd(4, '0')}`;
}

export const isZero = (figure: Money | string): boolean => !/[1-9]/.test(String(figure));

/** For a cell that is clearer empty than with a zero in it. */
export const unlessZero = (money: Money): Money | null => (money.amount === 0n ? null : money);

export function totalOf(figures: readonly Money[], places: number): Money {
  return figures.reduce((total, figure) => total.plus(figure), new Money(0n, places));
}

/** Movements plus differences less open lots: zero, unless something is wrong. */
export function unexplained({ movementsBase, net, baseBalance }: LedgerView): Money {
  return movementsBase.plus(net).minus(baseBalance);
}
