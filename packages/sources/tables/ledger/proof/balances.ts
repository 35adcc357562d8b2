import { formatAmount } from '../../../../domain/money/index.js';
import { Fault } from '../../values/fault.js';
import type { ColumnChoice } from '../columns/choice.js';
import { mayBeOtherParty } from '../columns/ledger-of.js';
import { type Trial, changeOf } from './chain.js';
import type { LedgerSteps } from './steps.js';
import type { Survey } from './survey.js';
import { type Outcome, compare, tryAll } from './trials.js';

export interface LineFault {
  readonly line: number;
  readonly fault: Fault;
}

export interface BalanceProof {
  /** The readings that the balances bear out equally well, the presumed one first. None if they prove nothing. */
  readonly fitting: readonly Outcome[];
  /** Of a running balance with many gaps: the one reading under which parts of it follow. */
  readonly hint?: Outcome | undefined;
  /** Why the running balance was set aside. */
  readonly setAside?: string;
  readonly contradiction?: LineFault;
}

/** Tries every reading against the running balance, and if that proves nothing, against opening and closing rows. */
export function proveByBalances(
  survey: Survey,
  choice: ColumnChoice,
  trials: readonly Trial[],
  isNewestFirst: (ledger: LedgerSteps) => boolean,
): BalanceProof {
  const ledgers = [...survey.ledgers.values()];
  const outcomes = tryAll(ledgers, trials, isNewestFirst);
  const [best, second] = outcomes;
  if (!best) return { fitting: [] };
  const { held, broken, changesOfAccount } = survey.acrossLedgers;
  const isShared =
    ledgers.length > 1 &&
    held > 0 &&
    broken === 0 &&
    (best.broken > 0 || (changesOfAccount > 0 && best.held === 0));
  if (isShared && changesOfAccount > 0 && mayBeOtherParty(choice)) {
    const reason = `one balance runs through all these accounts, so they may be the other parties'. Name your own under ${choice.setting('account')}`;
    return {
      fitting: [],
      contradiction: {
        line: ledgers[1]?.steps[0]?.line ?? 0,
        fault: new Fault(reason, choice.taken.account?.title),
      },
    };
  }
  if (!isShared && best.broken === 0) return { fitting: fittingOf(outcomes) };

  const isRunning = ledgers.some(({ steps }) => steps.some(({ balance, stated }) => balance && !stated));
  const isMostlyRight = best.held + best.fromZero >= best.broken && !lacksOneDirection(best);
  if (!isRunning || (!isShared && isMostlyRight))
    return { fitting: [], contradiction: firstBreak(best, choice, isRunning) };

  for (const ledger of ledgers)
    ledger.steps = ledger.steps.flatMap((step) =>
      step.stated ? (step.stated.isInBalanceColumn ? [] : [step]) : [{ ...step, balance: null }],
    );
  const setAside = isShared
    ? 'it runs through several ledgers'
    : 'it does not follow from row to row, as when rows are filtered out or it is in another currency';
  const hint =
    !isShared && best.held >= 1 && best.held + best.fromZero >= 2 && !second?.held ? best : undefined;
  const rest = tryAll(ledgers, trials, isNewestFirst);
  if (rest[0]?.broken) return { fitting: [], contradiction: firstBreak(rest[0], choice, false) };
  return { fitting: fittingOf(rest), hint, setAside };
}

function fittingOf(outcomes: readonly Outcome[]): Outcome[] {
  const [best] = outcomes;
  const equals = outcomes.filter((outcome) => best && compare(outcome, best) === 0);
  if (equals.some(({ held }) => held > 0)) return equals;
  // A closing balance that is the sum of the rows is proof. A single row that equals its balance may be chance.
  return equals.filter(({ ledgers }) =>
    [...ledgers].some(([{ sums }, chain]) => chain.startsAtZero && sums.rows > 1),
  );
}

/** Only receipts, with gaps that payments would fill, or the other way round: the file was filtered. */
function lacksOneDirection({ ledgers, trial }: Outcome): boolean {
  const chains = [...ledgers.values()];
  const changes = chains.flatMap(({ steps }) => steps.map((step) => changeOf(step, trial)));
  const breaks = chains.flatMap((chain) => chain.breaks);
  return [1n, -1n].some(
    (sign) =>
      changes.every((change) => change * sign >= 0n) &&
      // A gap of twice the amount is a payment that lacks its minus, and one of the amount itself a row that is there twice.
      breaks.every(
        ({ expected, found, change }) =>
          (found - expected) * sign < 0n && expected - found !== 2n * change && expected - found !== change,
      ),
  );
}

function firstBreak({ ledgers }: Outcome, choice: ColumnChoice, isRunning: boolean): LineFault {
  const [ledger, chain] = [...ledgers].find(([, { breaks }]) => breaks.length > 0) ?? [];
  const order = new Map(chain?.steps.map(({ line }, at) => [line, at]));
  const [{ line, expected, found } = { line: 0, expected: 0n, found: 0n }] =
    chain?.breaks.toSorted((a, b) => (order.get(a.line) ?? 0) - (order.get(b.line) ?? 0)) ?? [];
  const show = (amount: bigint) =>
    formatAmount(amount, choice.settings.places?.(ledger?.currency ?? '') ?? 2);
  const remedy = isRunning
    ? `if rows were left out on purpose, set ${choice.setting('columns.balance')} to false`
    : 'if rows were left out on purpose, delete the balance too';
  const reason = `the balance is ${show(found)}, but the rows give ${show(expected)}, a gap of ${show(found - expected)}. A row is missing, doubled or wrong; ${remedy}`;
  return { line, fault: new Fault(reason, isRunning ? choice.taken.balance?.title : undefined) };
}
