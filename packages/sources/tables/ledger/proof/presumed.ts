import type { Settled } from '../../table.js';
import type { ColumnChoice } from '../columns/choice.js';
import { RANK, areDirections } from '../columns/claims.js';
import type { FeeRule, Signs } from '../reading.js';
import { type Trial, changeOf } from './chain.js';
import type { Step } from './steps.js';
import type { Survey } from './survey.js';

export interface Reasoned<T> extends Settled<T> {
  readonly proof: string | null;
}

export interface ReasonedSigns extends Reasoned<Signs> {
  /** What in the file shows them. Only the look of the figures leaves some doubt. */
  readonly basis?: 'titles' | 'figures' | 'balances';
}

const hasDirections = ({ taken: { debit, credit } }: ColumnChoice) =>
  debit !== undefined && credit !== undefined && areDirections(debit.title, credit.title);

export const hasSides = ({ sides }: Survey) =>
  sides.debit + sides.credit + sides.negativeDebit + sides.negativeCredit > 0;

/** The signs that hold unless the balances prove others. */
export function presumedSigns(survey: Survey, choice: ColumnChoice): ReasonedSigns {
  const { debit, credit, negativeDebit, negativeCredit } = survey.sides;
  const told = choice.settings.signs;
  const byFile = (value: Signs, proof: string) => ({ value, by: 'file', proof, basis: 'figures' }) as const;
  const areCreditsNegative = negativeCredit > 0 && credit === 0;
  if (hasDirections(choice))
    return {
      value: areCreditsNegative ? 'written' : 'ledger',
      by: 'file',
      proof: 'the titles',
      basis: 'titles',
    };
  if (areCreditsNegative && negativeDebit === 0 && told !== 'bank')
    return byFile('written', 'every credit has a minus');
  if (negativeDebit > 0 && debit === 0 && negativeCredit === 0 && told !== 'ledger')
    return byFile('written', 'every debit has a minus');
  if (told) return { value: told, by: 'setting', proof: null };
  const { side } = choice.taken;
  // A column that was guessed, and has only one value, may not be a side at all.
  if (
    side &&
    (choice.claim(side, 'side')?.rank ?? RANK.further) >= RANK.further &&
    (debit === 0 || credit === 0)
  )
    return { value: 'written', by: 'default', proof: null };
  // A bank's statement shows money in the account as a credit balance. A ledger with base amounts is no bank's.
  const marks = [...survey.ledgers.values()].flatMap(({ steps }) =>
    steps.flatMap(({ balance, stated }) => (balance?.side && !stated?.isAmongAmounts ? [balance.side] : [])),
  );
  const isInCredit = marks.filter((mark) => mark === 'credit').length * 3 > marks.length * 2;
  if (isInCredit && hasSides(survey) && !choice.taken.base_amount && !choice.taken.base_debit)
    return byFile('bank', "the balances are credits, as on a bank's statement");
  return { value: 'ledger', by: 'default', proof: null };
}

/** The `signs` of a source that would read a file of this kind the same, even one that has only receipts. */
export function settingFor(
  { value, by, basis }: ReasonedSigns,
  survey: Survey,
): 'bank' | 'ledger' | undefined {
  if (by === 'default' || basis === 'titles' || value === 'reversed' || !hasSides(survey)) return undefined;
  if (value !== 'written') return value;
  return survey.sides.negativeDebit > survey.sides.debit ? 'bank' : 'ledger';
}

/** By default, it is a guess that must not stand if there are fees. */
export function presumedFee(survey: Survey, { settings, feeRule }: ColumnChoice): Reasoned<FeeRule> {
  if (feeRule) return { ...feeRule, by: 'file' };
  if (settings.fee === undefined) return { value: 'included', by: 'default', proof: null };
  return {
    value: settings.fee === 'included' ? 'included' : survey.fees < 0n ? 'add' : 'subtract',
    by: 'setting',
    proof: null,
  };
}

/** The readings that differ for this file, the presumed one first. `isFixed`: rows have been passed on under it already. */
export function trialsFor(
  survey: Survey,
  choice: ColumnChoice,
  presumed: Pick<Trial, 'signs' | 'fee'>,
  isFixed: boolean,
): Trial[] {
  const steps = [...survey.ledgers.values()].flatMap((ledger) => ledger.steps);
  const balances = steps.flatMap(({ balance, stated }) =>
    balance && !stated?.isAmongAmounts ? [balance] : [],
  );
  const hasMarks = balances.some(({ side }) => side !== null);
  const hasMinus = survey.sides.negativeDebit + survey.sides.negativeCredit > 0;
  // Where amounts and balances run against each other and the balances are negative, it is they that are reversed.
  const mayBeReversed =
    !hasMarks &&
    balances.filter(({ written }) => written < 0n).length * 2 <= balances.length &&
    !choice.taken.side;
  const others: Signs[] = hasDirections(choice)
    ? ['ledger', 'written']
    : hasSides(survey)
      ? ['ledger', 'bank', ...(hasMinus || choice.taken.side ? (['written'] as const) : [])]
      : mayBeReversed && survey.sides.negativeBare > 0
        ? ['reversed']
        : [];
  const fees: FeeRule[] = survey.firstFeeLine === undefined ? [] : ['included', 'subtract', 'add'];

  const trials = new Map<string, Trial>();
  for (const signs of new Set([presumed.signs, ...(isFixed ? [] : others)])) {
    const own = signs === 'bank' ? 'credit' : 'debit';
    const isFree = hasMarks && (signs === 'written' || !hasSides(survey) || hasDirections(choice));
    for (const fee of new Set([presumed.fee, ...fees])) {
      for (const positiveBalance of isFree ? (['credit', 'debit'] as const) : ([own] as const)) {
        const trial = { signs, fee, positiveBalance };
        const key = `${fingerprint(steps, trial)} ${hasMarks ? positiveBalance : ''}`;
        if (!trials.has(key)) trials.set(key, trial);
      }
    }
  }
  return [...trials.values()];
}

/** Equal for readings that give every row the same amount. */
function fingerprint(steps: readonly Step[], trial: Trial): string {
  const weighed = steps.reduce(
    (sum, step) => BigInt.asUintN(64, sum * 1_000_003n + changeOf(step, trial)),
    0n,
  );
  // Rows that were joined into one step may add up to the same under readings that differ.
  return steps.some(({ balance, stated }) => balance && !stated)
    ? String(weighed)
    : `${weighed} ${trial.signs}`;
}
