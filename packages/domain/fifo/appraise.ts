/** Whether a movement counts, what it is worth, and what must be said about it. */
import { type Amount, abs, convert, formatAmount, minorUnit } from '../money/index.js';
import { type Cause, isCause } from './exceptions.js';
import { comparableRows, offMarketQuestion, tableRateQuestion } from './off-market.js';
import { type Question, answerTo, candidateOf, questionId } from './questions.js';
import type { Context, LedgerState, Reason, RowException } from './row.js';
import { type Rules, type Value, type WorkItem, isBalanceCheck, isFolded, isPicked } from './work-file.js';

export interface Appraisal {
  value: Value | null;
  leftOut: Reason | null;
  isOffMarket: boolean;
  readonly exceptions: RowException[];
}

/** `item` comes next after the ledger's rows. */
export function appraise(item: WorkItem, state: LedgerState, context: Context): Appraisal {
  const { rules } = state;
  const result: Appraisal = { value: null, leftOut: null, isOffMarket: false, exceptions: [] };
  if (rules.isBaseCurrency) result.leftOut = 'base_currency';
  else if (!isPicked(item, rules.picks)) result.leftOut = 'other_feed';
  if (result.leftOut) return result;

  for (const question of item.questions) ask(result, item, inFirstMonth(question, rules));
  const value = reasonOf(item, rules) ?? valueOf(item, state, context, result);
  if (typeof value !== 'string') {
    result.value = value;
    if (item.corrects) tell(result, item, 'corrected');
    return result;
  }
  result.leftOut = value;
  if (value === 'stated_balance') checkBalance(item, state, context, result);
  // A cancel without an original brings its own exception, which can be answered.
  else if (isCause(value) && value !== 'cancel_without_original') tell(result, item, value);
  return result;
}

function ask({ exceptions }: Appraisal, item: WorkItem, question: Question): void {
  exceptions.push({ cause: question.cause, item, question, detail: question.detail });
}

function tell({ exceptions }: Appraisal, item: WorkItem, cause: Cause, detail = ''): void {
  exceptions.push({ cause, item, question: null, detail });
}

/** In Pershing's first month, a cancel's original may lie in the opening balance. */
function inFirstMonth(question: Question, { firstMonthEnd }: Rules): Question {
  const date = question.candidates[0]?.date ?? '';
  const isDoubtful =
    question.cause === 'cancel_without_original' && firstMonthEnd !== null && date <= firstMonthEnd;
  return isDoubtful ? { ...question, cause: 'cancel_before_go_live' } : question;
}

function reasonOf(item: WorkItem, rules: Rules): Reason | undefined {
  if (item.omission) return item.omission;
  if (item.voided && !rules.includeVoided) return 'voided';
  if (item.held && rules.excludeHeld) return 'held';
  if (item.flaw) return item.flaw;
  if (isBalanceCheck(item)) return 'stated_balance';
  const { amount, baseAmount } = item;
  if (amount === 0n) return !baseAmount ? 'no_cash' : isFolded(item.date, rules) ? undefined : 'base_only';
  if (rules.places === null) return 'unknown_currency';
  if (amount % minorUnit(rules.places) !== 0n) return 'too_many_places';
  return baseAmount && baseAmount < 0n !== amount < 0n ? 'signs_differ' : undefined;
}

/** A base amount of zero is a missing one. */
function valueOf(item: WorkItem, state: LedgerState, context: Context, result: Appraisal): Value | Reason {
  const { amount, baseAmount } = item;
  if (baseAmount && amount === 0n) return { baseAmount, rateSource: null };
  const table = context.rateOn(item.date);
  const unit = minorUnit(state.rules.basePlaces);
  if (baseAmount) {
    const doubt = offMarketQuestion(item, baseAmount, table, state, context);
    if (doubt === undefined) return { baseAmount, rateSource: null };
    if (item.isStatement && table && !table.contradictedBy) {
      tell(result, item, 'table_rate_used', typeof doubt === 'string' ? doubt : doubt.detail);
    } else if (keepsOwnRate(item, doubt, context, result) || !table) {
      return { baseAmount, rateSource: null };
    }
  }
  if (!table)
    return baseAmount === 0n && roundsToZero(amount, state) ? { baseAmount, rateSource: null } : 'no_rate';
  const doubt = tableRateQuestion(table, item.date, state, context);
  if (doubt) ask(result, item, doubt);
  result.isOffMarket ||= doubt !== undefined;
  if (item.isStatement && item.balance) tell(result, item, 'opening_at_table_rate');
  if (table.newer) tell(result, item, 'stale_rate', `: ${table.source}, though there is ${table.newer}`);
  return { baseAmount: convert(amount, table.rate, unit), rateSource: table.source };
}

function keepsOwnRate(
  item: WorkItem,
  doubt: Question | string,
  { answers }: Context,
  result: Appraisal,
): boolean {
  if (typeof doubt === 'string') {
    tell(result, item, 'far_from_table', doubt);
    return true;
  }
  result.isOffMarket = true;
  const answer = answerTo(doubt, answers);
  if (answer === undefined) ask(result, item, doubt);
  return answer !== 'use-table';
}

/** At the rate of the ledger's latest movement. Without one, only a single minor unit is believed to. */
function roundsToZero(amount: Amount, state: LedgerState): boolean {
  const [latest] = comparableRows(state);
  const { places, basePlaces } = state.rules;
  if (!latest) return abs(amount) <= minorUnit(places ?? 0);
  const rate = { numerator: latest.baseAmount, denominator: latest.item.amount };
  return convert(amount, rate, minorUnit(basePlaces)) === 0n;
}

/** A stated balance stands at the end of its day, but may be of any moment in it, as when statements are split. */
function checkBalance(
  item: WorkItem,
  { rows, totals, rules }: LedgerState,
  context: Context,
  result: Appraisal,
): void {
  if (totals.blocking > 0) return; // What is in question may be the gap.
  let balance = totals.balance;
  for (const row of rows.backwards()) {
    if (balance === item.amount || row.item.date !== item.date) break;
    if (row.value) balance -= row.item.amount;
  }
  if (balance === item.amount) return;
  const gap = item.amount - totals.balance;
  const shown = (amount: Amount) => formatAmount(amount, rules.places ?? 2);
  const question = {
    id: questionId('balance', context.account, context.currency, String(gap)),
    cause: 'balance_differs',
    choices: ['accept'],
    candidates: [candidateOf(item, context.currency)],
    detail: `: the ledger has ${shown(totals.balance)} at the end of that day, a gap of ${shown(gap)}. Movements may be missing, or be there twice, as when both the bank and the G/L have reported them`,
  } as const;
  if (answerTo(question, context.answers) === undefined) ask(result, item, question);
}
