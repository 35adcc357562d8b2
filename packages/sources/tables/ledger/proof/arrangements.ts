import type { Amount } from '../../../../domain/money/index.js';
import { type Trial, balanceAfter, changeOf } from './chain.js';
import type { LedgerSteps, Step } from './steps.js';

/** A ledger's steps in one possible order of time. */
export interface Arrangement {
  readonly steps: readonly Step[];
  /** Within a day. */
  readonly order: 'listed' | 'newest first' | 'by balance';
}

/** From the top down and from the bottom up, as far as the dates allow, the likelier first. */
export function* plainArrangements(ledger: LedgerSteps, isNewestFirst: boolean): Iterable<Arrangement> {
  for (const isReversed of [isNewestFirst, !isNewestFirst]) {
    if (isReversed ? ledger.rises > ledger.falls : ledger.falls > ledger.rises) continue;
    yield arranged(ledger, isReversed, (steps) => steps);
  }
}

/** Days in one order and their rows in another; the day's last balance on each of its rows; rows sorted by anything. */
export function* otherArrangements(
  ledger: LedgerSteps,
  isNewestFirst: boolean,
  trial: Trial,
): Iterable<Arrangement> {
  for (const isReversed of [isNewestFirst, !isNewestFirst])
    yield arranged(ledger, isReversed, (steps) => daysOf(steps).flat());
  yield arranged(ledger, isNewestFirst, (steps) =>
    daysOf(steps).flatMap((day) => withOneBalance(day, trial)),
  );
  const byBalance = arranged(ledger, isNewestFirst, (steps) => {
    let known: Amount | null = null;
    return daysOf(steps).flatMap((day) => {
      const path = threaded(day, known, trial) ?? day;
      known = path.reduce((last, step) => balanceAfter(step, trial) ?? last, known);
      return path;
    });
  });
  yield { ...byBalance, order: 'by balance' };
}

function arranged({ steps }: LedgerSteps, isReversed: boolean, sort: (steps: Step[]) => Step[]): Arrangement {
  const at = (place: string) => steps.filter(({ stated }) => (stated?.place ?? 'listed') === place);
  const middle = sort(isReversed ? at('listed').reverse() : at('listed'));
  return { steps: [...at('start'), ...middle, ...at('end')], order: isReversed ? 'newest first' : 'listed' };
}

export function daysOf(steps: readonly Step[]): Step[][] {
  const days = new Map<string, Step[]>();
  for (const step of steps)
    days
      .set(step.date, days.get(step.date) ?? [])
      .get(step.date)
      ?.push(step);
  return [...days].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, day]) => day);
}

function withOneBalance(day: Step[], trial: Trial): Step[] {
  if (new Set(day.map((step) => balanceAfter(step, trial))).size > 1) return day;
  return day.map((step, at) => (at === day.length - 1 ? step : { ...step, balance: null }));
}

/** The order in which each row starts from the balance that the one before left: a path through all of them, if any. */
function threaded(day: readonly Step[], known: Amount | null, trial: Trial): Step[] | undefined {
  const startingAt = new Map<Amount, { step: Step; end: Amount }[]>();
  const surplus = new Map<Amount, number>();
  let fallback = 0n;
  for (const step of day.toReversed()) {
    const end = balanceAfter(step, trial);
    if (end === null) return undefined;
    const start = (fallback = end - changeOf(step, trial));
    startingAt
      .set(start, startingAt.get(start) ?? [])
      .get(start)
      ?.push({ step, end });
    surplus.set(start, (surplus.get(start) ?? 0) + 1).set(end, (surplus.get(end) ?? 0) - 1);
  }
  const start =
    [...surplus].find(([, count]) => count > 0)?.[0] ??
    (known !== null && startingAt.has(known) ? known : fallback);
  // Hierholzer's algorithm.
  const stack: { step?: Step; end: Amount }[] = [{ end: start }];
  const path: Step[] = [];
  for (let top; (top = stack.at(-1));) {
    const next = startingAt.get(top.end)?.pop();
    if (next) stack.push(next);
    else if (stack.pop() && top.step) path.push(top.step);
  }
  return path.length === day.length ? path.reverse() : undefined;
}
