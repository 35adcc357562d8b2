/** What is known against a table's rate. Rates are compared as floats, which only decides whether to ask. */
import { addDays } from '../calendar/index.js';
import { formatRate } from '../money/index.js';
import {
  type DayOf,
  type FoundRate,
  RATE_TABLES,
  type RateChoice,
  type WantedRate,
  findRate,
  rateIn,
} from './tables.js';

export interface CheckedRate extends FoundRate {
  readonly approximate: number;
  readonly hasNeighbours: boolean;
  /** A neighbouring rate of its table, if most of them contradict it. */
  readonly contradictedBy: string | null;
  /** The source of a later rate that another table has. */
  readonly newer: string | null;
}

/** Far enough for a table of month-end rates. */
export const NEIGHBOUR_DAYS = 35;
const NEIGHBOURS_A_SIDE = 3;

export const areFarApart = (a: number, b: number, factor: number): boolean =>
  Math.max(a / b, b / a) >= factor - 1e-9;

/** Near parity a rate is its own reciprocal, so the two must also be more than `percent` apart. */
export const areReciprocal = (a: number, b: number, percent: number): boolean =>
  Math.abs(a * b - 1) < 0.02 && Math.max(a / b, b / a) > 1 + percent / 100;

const approximate = ({ rate }: FoundRate) => Number(rate.numerator) / Number(rate.denominator);

export function findCheckedRate(
  dayOf: DayOf,
  wanted: WantedRate,
  choice: RateChoice,
  factor: number,
): CheckedRate | undefined {
  const found = findRate(dayOf, wanted, choice);
  if (!found) return undefined;
  const value = approximate(found);
  const neighbours = [-1, 1].flatMap((step) => neighboursOf(found, step, dayOf, wanted));
  const contradicts = (other: FoundRate) =>
    areFarApart(value, approximate(other), factor) || areReciprocal(value, approximate(other), 10);
  const against = neighbours.filter(contradicts);
  const [first] = 2 * against.length > neighbours.length ? against : [];
  return {
    ...found,
    approximate: value,
    hasNeighbours: neighbours.length > 0,
    contradictedBy: first ? `${formatRate(first.rate)} (${first.source})` : null,
    newer: newerThan(found, dayOf, wanted, choice),
  };
}

function neighboursOf(
  { table, date }: FoundRate,
  step: number,
  dayOf: DayOf,
  wanted: WantedRate,
): FoundRate[] {
  const neighbours = [];
  for (let days = 1; days <= NEIGHBOUR_DAYS && neighbours.length < NEIGHBOURS_A_SIDE; days++) {
    const found = rateIn(dayOf(table, addDays(date, step * days)), wanted);
    if (found) neighbours.push(found);
  }
  return neighbours;
}

function newerThan(found: FoundRate, dayOf: DayOf, wanted: WantedRate, choice: RateChoice): string | null {
  if (found.date === wanted.date) return null;
  const rule = choice.rule ?? (found.table === 'NBP' ? 'before' : 'on-or-before');
  const others = RATE_TABLES.map((table) => findRate(dayOf, wanted, { table, rule }));
  return others.find((other) => other && other.date > found.date)?.source ?? null;
}
