import { type Arrangement, otherArrangements, plainArrangements } from './arrangements.js';
import { type Chain, type Trial, follow } from './chain.js';
import type { LedgerSteps } from './steps.js';

/** How one reading fares against all of a file's balances, each ledger in the order that suits it best. */
export interface Outcome {
  readonly trial: Trial;
  readonly ledgers: ReadonlyMap<LedgerSteps, Chain & Arrangement>;
  readonly held: number;
  readonly fromZero: number;
  readonly broken: number;
  readonly idle: number;
}

/** The outcomes of all trials, the best first. Equal ones keep the order of the trials. */
export function tryAll(
  ledgers: readonly LedgerSteps[],
  trials: readonly Trial[],
  isNewestFirst: (ledger: LedgerSteps) => boolean,
): Outcome[] {
  const round = (isThorough: boolean) =>
    trials
      .map((trial) =>
        outcomeOf(
          trial,
          ledgers.map((ledger) => [ledger, bestChain(ledger, trial, isNewestFirst(ledger), isThorough)]),
        ),
      )
      .sort(compare);
  // An unusual order could make a wrong reading fit by chance, so it is tried only when no usual one fits.
  const plain = round(false);
  const [best] = plain;
  return best?.broken === 0 && best.idle === 0 ? plain : round(true);
}

export const compare = (a: Outcome, b: Outcome) => a.broken - b.broken || a.idle - b.idle;

function bestChain(
  ledger: LedgerSteps,
  trial: Trial,
  isNewestFirst: boolean,
  isThorough: boolean,
): Chain & Arrangement {
  let best: (Chain & Arrangement) | undefined;
  for (const arrangements of [
    plainArrangements(ledger, isNewestFirst),
    isThorough ? otherArrangements(ledger, isNewestFirst, trial) : [],
  ]) {
    for (const arrangement of arrangements) {
      const chain = { ...arrangement, ...follow(arrangement.steps, trial) };
      if (!best || (chain.breaks.length - best.breaks.length || unmarked(chain) - unmarked(best)) < 0)
        best = chain;
      if (best.breaks.length + unmarked(best) === 0) return best;
    }
  }
  if (!best) throw new Error('the dates allow at least one order');
  return best;
}

const unmarked = ({ idle }: Chain) => idle.filter(({ isDoubtful }) => !isDoubtful).length;

function outcomeOf(trial: Trial, chains: [LedgerSteps, Chain & Arrangement][]): Outcome {
  const total = (of: (chain: Chain) => number) => chains.reduce((sum, [, chain]) => sum + of(chain), 0);
  return {
    trial,
    ledgers: new Map(chains),
    held: total(({ held }) => held),
    fromZero: total(({ startsAtZero }) => Number(startsAtZero)),
    broken: total(({ breaks }) => breaks.length),
    idle: total(unmarked),
  };
}
