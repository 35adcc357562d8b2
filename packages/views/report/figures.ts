import type { DifferenceView, EntryView, LedgerView, MatchView } from '../../books/queries/index.js';
import { formatAmount, parseAmount } from '../../domain/money/index.js';

/** `-1234567.50` as `-1,234,567.50`. */
export function grouped(figure: string | number): string {
  return String(figure).replace(/\d{4,}(?=\.|$)/, (digits, at: number, text: string) =>
    text[at - 1] === '.' ? digits : digits.replace(/\B(?=(?:\d{3})+$)/g, ','),
  );
}

/** At least four places, as rates are quoted. */
export function quoted(rate: string): string {
  const [whole = '', fraction = ''] = rate.split('.');
  return `${whole}.${fraction.padEnd(4, '0')}`;
}

export function placesIn(figure: string): number {
  const point = figure.indexOf('.');
  return point < 0 ? 0 : figure.length - point - 1;
}

export const isZero = (figure: string): boolean => !/[1-9]/.test(figure);

export const isNegative = (figure: string): boolean => figure.startsWith('-');

export function negated(figure: string): string {
  if (isZero(figure)) return figure;
  return isNegative(figure) ? figure.slice(1) : `-${figure}`;
}

export function sum(figures: Iterable<string>): string {
  let total = 0n;
  let places = 0;
  for (const figure of figures) {
    total += parseAmount(figure);
    places = Math.max(places, placesIn(figure));
  }
  return formatAmount(total, places);
}

/** The slice of a lot with the lot's own sign, which is the opposite of the movement's. */
export function sliceOf(match: MatchView, movement: DifferenceView): string {
  return isNegative(movement.amount) ? match.amount : negated(match.amount);
}

/** Movements plus differences less open lots: zero, unless something is wrong. */
export function unexplained({ movementsBase, net, baseBalance }: LedgerView): string {
  return sum([movementsBase, net, negated(baseBalance)]);
}

export function sideTotal(entries: readonly EntryView[], side: 'debit' | 'credit'): string {
  return sum(entries.flatMap(({ lines }) => lines.map((line) => line[side])));
}
