/** Rates that cannot be right. They are compared as floats, which only decides whether to ask. */
import { type IsoDate, epochDay } from '../calendar/index.js';
import { type Amount, abs, formatRate } from '../money/index.js';
import { type CheckedRate, areFarApart, areReciprocal } from '../rates/index.js';
import { type Question, answerTo, candidateOf, questionId } from './questions.js';
import type { Context, LedgerState, Row } from './row.js';
import type { Rules, Value, WorkItem } from './work-file.js';

/** A rate may drift to its reciprocal within months, but hardly to three times itself within a year. */
const [RECIPROCAL_DAYS, FACTOR_DAYS] = [45, 366];
const MOST_ROWS_PASSED = 20;
/** Below this many minor units, rounding hides the rate. */
const SMALLEST = 100;

type Counted = Row & { readonly value: Value };

const minorUnits = (amount: number, places: number) => Math.abs(amount) / (UNITS[places] ?? 1);
const UNITS = [1e8, 1e7, 1e6, 1e5, 1e4, 1e3, 1e2, 10, 1];

const SMALLEST_AMOUNTS = UNITS.map((unit) => BigInt(SMALLEST * unit));
const isLargeEnough = (amount: Amount, places: number) => abs(amount) >= (SMALLEST_AMOUNTS[places] ?? 0n);

const rateOf = ({ item, value }: Counted) => Number(value.baseAmount) / Number(item.amount);

const shown = (baseAmount: Amount, amount: Amount) =>
  formatRate({ numerator: baseAmount, denominator: amount }, 6);

const showsRate = (row: Row, { places, basePlaces }: Rules): row is Counted =>
  row.value !== null &&
  isLargeEnough(row.value.baseAmount, basePlaces) &&
  isLargeEnough(row.item.amount, places ?? 0);

/** The latest movement that is large enough to show a rate and, if that one was off the market, the last that was not. */
export function comparableRows({ rows, rules }: LedgerState): Counted[] {
  const last = rows.last();
  if (last && !last.isOffMarket && showsRate(last, rules)) return [last];
  const found: Counted[] = [];
  let passed = 0;
  for (const row of rows.backwards()) {
    if (showsRate(row, rules) && (found.length === 0 || !row.isOffMarket)) found.push(row);
    if (found.at(-1)?.isOffMarket === false || ++passed > MOST_ROWS_PASSED) break;
  }
  return found;
}

/** The ledger's movement that contradicts a rate, unless another bears it out. */
function contradiction(rate: number, date: IsoDate, state: LedgerState): Counted | undefined {
  const factor = Number(state.rules.offMarketFactor);
  let found: Counted | undefined;
  for (const row of comparableRows(state)) {
    const other = rateOf(row);
    const days = areFarApart(rate, other, factor)
      ? FACTOR_DAYS
      : areReciprocal(rate, other, 10)
        ? RECIPROCAL_DAYS
        : -1;
    if (days < 0 || epochDay(date) - epochDay(row.item.date) > days) return undefined;
    found = row;
  }
  return found;
}

/** For a movement with its own base amount: a question, the detail of a notice, or nothing. */
export function offMarketQuestion(
  item: WorkItem,
  baseAmount: Amount,
  given: CheckedRate | undefined,
  state: LedgerState,
  { account, currency }: Context,
): Question | string | undefined {
  const { rules } = state;
  const table = given?.contradictedBy ? undefined : given;
  const [amount, base] = [Number(item.amount), Number(baseAmount)];
  if (minorUnits(amount, rules.places ?? 0) < SMALLEST) return undefined;
  const rate = base / amount;
  const other = table ? undefined : contradiction(rate, item.date, state);
  const market = table?.approximate ?? (other && rateOf(other));
  if (market === undefined) return undefined;
  if (minorUnits(amount * Math.max(rate, market), rules.basePlaces) < SMALLEST) return undefined;

  const percent = Number(rules.offMarketPercent);
  const isWild =
    other || areFarApart(rate, market, Number(rules.offMarketFactor)) || areReciprocal(rate, market, percent);
  if (!isWild && Math.abs(rate / market - 1) * 100 <= percent + 1e-9) return undefined;
  const reference = table ? `${formatRate(table.rate, 6)} (${table.source})` : describe(other);
  const detail = `: ${shown(baseAmount, item.amount)} against ${reference}`;
  if (!isWild) return detail;
  return {
    id: questionId(
      'off-market',
      account,
      currency,
      item.date,
      item.id,
      String(item.amount),
      String(baseAmount),
    ),
    cause: 'off_market',
    choices: table ? ['accept', 'use-table'] : ['accept'],
    candidates: [item, ...(other ? [other.item] : [])].map((each) => candidateOf(each, currency)),
    detail,
  };
}

const describe = (row: Counted | undefined) =>
  row ? `${shown(row.value.baseAmount, row.item.amount)} (the movement of ${row.item.date})` : '';

/** For a table's rate that is about to be used. One without neighbours is held against the ledger's movements. */
export function tableRateQuestion(
  table: CheckedRate,
  date: IsoDate,
  state: LedgerState,
  { currency, answers }: Pick<Context, 'currency' | 'answers'>,
): Question | undefined {
  const other = table.hasNeighbours ? undefined : contradiction(table.approximate, date, state);
  if (!table.contradictedBy && !other) return undefined;
  const rate = formatRate(table.rate);
  const question = {
    id: questionId('table rate', currency, table.source, rate),
    cause: 'off_market_table',
    choices: ['accept'],
    candidates: other ? [candidateOf(other.item, currency)] : [],
    detail: `: ${rate} (${table.source}) against ${table.contradictedBy ?? describe(other)}`,
  } as const;
  return answerTo(question, answers) === undefined ? question : undefined;
}
