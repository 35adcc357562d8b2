import { formatAmount } from '../../../../domain/money/index.js';
import { Fault } from '../../values/fault.js';
import type { ColumnChoice } from '../columns/choice.js';
import type { Findings } from '../findings.js';
import type { Reading } from '../reading.js';
import { standingOf } from '../words.js';
import { type LineFault, proveByBalances } from './balances.js';
import type { BalanceCaption } from './captions.js';
import { orderOf, presumedOrder } from './order.js';
import { hasSides, presumedFee, presumedSigns, settingFor, trialsFor } from './presumed.js';
import { placeBalances } from './stated.js';
import { MOST_STEPS, type Survey } from './survey.js';
import type { Outcome } from './trials.js';

export interface Verdict {
  readonly reading: Reading;
  /** Rows that are neither movements nor balances to pass on, each with its cause if the user should hear of it. */
  readonly skipped: ReadonlyMap<number, string | null>;
  /** Why the file is refused, if its rows have no faults of their own. */
  readonly faults: readonly LineFault[];
}

export interface Case {
  readonly survey: Survey;
  readonly choice: ColumnChoice;
  readonly reading: Reading;
  readonly above: readonly BalanceCaption[];
  readonly headerLine: number;
  /** Rows have been passed on under `reading` already, so it can only be checked. */
  readonly isFixed: boolean;
}

/** Takes the reading that the file's own figures prove. */
export function judge(
  { survey, choice, reading, above, headerLine, isFixed }: Case,
  findings: Findings,
): Verdict {
  const stated = placeBalances(survey, above, reading, choice.settings.baseCurrency);
  const ledgers = [...survey.ledgers.values()];
  const presumed = {
    signs: isFixed ? { ...reading.signs, proof: null } : presumedSigns(survey, choice),
    fee: presumedFee(survey, choice),
  };
  const trials = trialsFor(survey, choice, { signs: presumed.signs.value, fee: presumed.fee.value }, isFixed);
  const isNewestFirst = presumedOrder(ledgers);
  const { fitting, hint, setAside, contradiction } = proveByBalances(survey, choice, trials, isNewestFirst);
  const [best] = fitting;

  const count = best ? best.held + best.fromZero : 0;
  const proof = `${counted(count, 'balance')} in the file ${count === 1 ? 'bears' : 'bear'} it out`;
  function proven<Key extends 'signs' | 'fee'>(key: Key) {
    const values = new Set<string>(fitting.map(({ trial }) => trial[key]));
    if (best && (values.size === 1 || !values.has(presumed[key].value)))
      return { value: best.trial[key], by: 'file', proof, basis: 'balances' } as const;
    if (!hint || presumed[key].by !== 'default') return undefined;
    return {
      value: hint.trial[key],
      by: 'file',
      proof: 'the balances bear it out where no rows are missing',
      basis: 'figures',
    } as const;
  }
  const isByTitle =
    'basis' in presumed.signs &&
    presumed.signs.basis === 'titles' &&
    (best?.trial.signs ?? presumed.signs.value) === presumed.signs.value;
  const signs = (isByTitle ? undefined : proven('signs')) ?? presumed.signs;
  const fee = proven('fee') ?? presumed.fee;
  const chains = [...(best?.ledgers.values() ?? [])];
  const moving = reading.counted ? [] : chains.flatMap((chain) => chain.moving.map(({ line }) => line));
  const idle = chains.flatMap((chain) =>
    chain.idle.filter(({ isDoubtful }) => !isDoubtful).map(({ line }) => line),
  );
  const order = isFixed ? null : orderOf(ledgers, isNewestFirst, best, survey.lastLine);
  const balances = Object.entries(stated.rows).filter(
    ([, { cell }]) => !setAside || cell !== reading.columns.balance,
  );

  findings.signsSetting = settingFor(signs, survey);
  findings.signs(signs, hasSides(survey), choice);
  if (survey.firstFeeLine !== undefined) findings.fee(fee);
  if (order) findings.order(order, best !== undefined && !setAside && reading.columns.balance !== undefined);
  if (setAside) findings.notice(`has a balance column that proves nothing: ${setAside}`);
  if (survey.stepCount > MOST_STEPS)
    findings.notice(`has its running balance checked only in the first ${MOST_STEPS} rows`);
  const [unplaced, ...others] = stated.unplaced;
  if (unplaced) {
    const lines = `line ${unplaced}${others.length > 0 ? ` and ${others.length} more` : ''}`;
    findings.notice(
      `states a balance on ${lines} without saying of which ledger or day, so it is neither checked nor counted`,
    );
  }

  const isProven = best !== undefined && best.held > 0;
  const faults = [
    ...(isProven ? [] : choice.doubts.map((fault) => ({ line: headerLine, fault }))),
    ...(isProven || reading.counted ? [] : unknownStatuses(survey, choice)),
    ...(contradiction ? [contradiction] : lackingAmounts(survey, best)),
    ...wrongTotals(survey),
  ];
  if (survey.firstFeeLine !== undefined && fee.by === 'default' && !contradiction) {
    const reason = `nothing shows whether the amount includes this fee; set ${choice.setting('fee')} to "included" or "separate"`;
    faults.push({ line: survey.firstFeeLine, fault: new Fault(reason, choice.taken.fee?.title) });
  }
  if (survey.totals.checked > 0)
    findings.convention('totals', {
      value: `${counted(survey.totals.checked, 'row')}, each the sum of its rows`,
      by: 'file',
      proof: null,
    });

  const skipped = new Map(survey.skipped);
  for (const line of [...stated.lots, ...balances.map(([line]) => Number(line))]) skipped.delete(line);
  return {
    reading: {
      ...reading,
      signs: { value: signs.value, by: signs.by },
      fee: { value: fee.value, by: fee.by },
      positiveBalance: best?.trial.positiveBalance ?? (signs.value === 'bank' ? 'credit' : 'debit'),
      hasReversals: isProven,
      moving,
      idle,
      balances: Object.fromEntries(balances),
      order,
    },
    skipped,
    // One unreadable row would break every sum.
    faults: survey.firstFault ? [survey.firstFault] : faults,
  };
}

const counted = (count: number, noun: string) => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** A row with a balance and neither amount nor label is harmless only if the balance before it is shown to be the same. */
function lackingAmounts({ balances }: Survey, best: Outcome | undefined): LineFault[] {
  const unlabelled = balances.filter(({ label }) => label === undefined);
  if (unlabelled.length === 0) return [];
  const chains = [...(best?.ledgers.values() ?? [])];
  const followed = new Set(
    chains.flatMap(({ steps }) => steps.filter(({ balance }) => balance).slice(1)).map(({ line }) => line),
  );
  return unlabelled
    .filter(({ line }) => !followed.has(line))
    .map(({ line }) => ({ line, fault: new Fault('has a balance, but no amount') }));
}

const RECONCILIATION_MARK = /^[-*CRUX]?$/i;

function unknownStatuses({ statuses }: Survey, choice: ColumnChoice): LineFault[] {
  return [...statuses].flatMap(([column, seen]) =>
    [...seen]
      .filter(
        ([status]) =>
          standingOf(status) === 'unsure' ||
          (!RECONCILIATION_MARK.test(status) && standingOf(status) === undefined && seen.size > 1),
      )
      .map(([status, line]) => {
        const reason = `cannot tell whether a row that is "${status.slice(0, 40)}" moved cash; list the statuses that count under ${choice.setting('statuses')}`;
        return { line, fault: new Fault(reason, column.title) };
      }),
  );
}

function wrongTotals(survey: Survey): LineFault[] {
  return survey.totals
    .unexplained(() => survey.groups())
    .map(({ line, figures, isLabelled, sum = survey.openingsTotal }) => {
      const total = figures.map((figure) => formatAmount(figure, 2)).join(' and ');
      const reason = isLabelled
        ? `the total is ${total}, but the rows come to ${formatAmount(sum, 2)}. A row is missing, doubled or wrong; if rows were left out on purpose, delete the total too`
        : 'has an amount and no date, and is not the sum of several rows';
      return { line, fault: new Fault(reason) };
    });
}
