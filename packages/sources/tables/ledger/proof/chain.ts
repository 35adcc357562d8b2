import type { Amount } from '../../../../domain/money/index.js';
import type { FeeRule, Signs } from '../reading.js';
import { balanceOf, effectOf, withFee } from '../sides.js';
import type { Step } from './steps.js';

/** One way to read a file's figures. */
export interface Trial {
  readonly signs: Signs;
  readonly fee: FeeRule;
  readonly positiveBalance: 'debit' | 'credit';
}

export interface Break {
  readonly line: number;
  readonly expected: Amount;
  readonly found: Amount;
  readonly change: Amount;
}

/** How well one ledger's balances follow from its rows. */
export interface Chain {
  /** How many balances follow from the one before, having changed. */
  readonly held: number;
  /** Whether the first balance is the sum of the rows up to it. */
  readonly startsAtZero: boolean;
  readonly breaks: readonly Break[];
  /** Rows that did not move the balance, and doubtful ones that did. */
  readonly idle: readonly Step[];
  readonly moving: readonly Step[];
}

export const changeOf = (step: Step, trial: Trial): Amount =>
  withFee(effectOf(step.effects, trial.signs), step.fee, trial.fee);

export function balanceAfter({ balance, stated }: Step, trial: Trial): Amount | null {
  return (
    balance &&
    (stated?.isAmongAmounts ? effectOf(balance, trial.signs) : balanceOf(balance, trial.positiveBalance))
  );
}

/** Follows the balance through steps that are in the order of time. */
export function follow(steps: readonly Step[], trial: Trial): Chain {
  const [breaks, moving]: [Break[], Step[]] = [[], []];
  const standing: (Break & { step: Step })[] = [];
  const movingKinds = new Set<string>();
  let [held, startsAtZero] = [0, false];
  let first: Step | undefined;
  let known = 0n;
  let [sum, doubtfulSum] = [0n, 0n];
  let doubtful: Step[] = [];
  for (const step of steps) {
    const [change, found] = [changeOf(step, trial), balanceAfter(step, trial)];
    if (found === null) {
      if (step.isDoubtful) doubtful.push(step);
      if (step.isDoubtful) doubtfulSum += change;
      else sum += change;
      continue;
    }
    const expected = known + sum + change;
    const needsDoubtful = found !== expected && found === expected + doubtfulSum;
    if (found === expected || needsDoubtful) {
      if (found !== known && first) held++;
      if (found !== known && !first) startsAtZero = true;
      if (change !== 0n) movingKinds.add(step.kind);
      if (step.isDoubtful && change !== 0n) moving.push(step);
      if (needsDoubtful) for (const each of doubtful) moving.push(each);
    } else if (first) {
      const off = { line: step.line, expected, found, change };
      if (found === known + sum) standing.push({ ...off, step });
      else breaks.push(off);
    }
    first ??= step;
    [known, sum, doubtfulSum] = [found, 0n, 0n];
    if (doubtful.length > 0) doubtful = [];
  }

  // A row may leave the balance alone only if it is marked as another kind than those that move it.
  const idle: Step[] = [];
  for (const { step, ...off } of standing) {
    if (step.isDoubtful || (movingKinds.size > 0 && !movingKinds.has(step.kind))) idle.push(step);
    else breaks.push(off);
  }
  // Nothing comes before the first balance, so its row goes with the others of its kind.
  if (first && !startsAtZero && !first.stated) {
    const isAlike = ({ kind }: Step) => kind === first.kind;
    if (first.isDoubtful && moving.some(isAlike)) moving.push(first);
    else if (idle.some(isAlike)) idle.push(first);
  }
  return { held, startsAtZero, breaks, idle, moving };
}
