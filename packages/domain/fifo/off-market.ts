/** Rates that cannot be right. They are compared as floats, which only decides whether to ask. */
import { type IsoDate, epochDay } from '../calendar/index.js';
import { type Amount, formatRate } from '../money/index.js';
import { type CheckedRate, areFarApart, areReciprocal } from '../rates/index.js';
import { type Question, answerTo, candidateOf, questionId } from './questions.js';
import type { Context, LedgerState, Row } from './row.js';
import type { Rules, WorkItem } from './work-file.js';

/** A rate may drift to its reciprocal within months, but hardly to three times itself within a year. */
const [RECIPROCAL_DAYS, FACTOR_DAYS] = [45, 366];
const MOST_ROWS_READ = 21;
/** Below this many minor units, rounding hides the rate. */
const SMALLEST = 100;

/** A counted movement that is large enough to show a rate. */
interface Comparable {
  readonly item: WorkItem;
  readonly baseAmount: Amount;
  readonly rate: number;
}

const minorUnits = (amount: number, places: number) => Math.abs(amount) / (UNITS[places] ?? 1);
const UNITS = [1e8, 1e7, 1e6, 1e5, 1e4, 1e3, 1e2, 10, 1];

const shown = (baseAmount: Amount, amount: Amount) =>
  formatRate({ numerator: baseAmount, denominator: amount }, 6);

function comparable({ item, value }: Row, { places, basePlaces }: Rules): Comparable | undefined {
  if (!value) return undefined;
  const amount = Number(item.amount);
  const base = Number(value.baseAmount);
  const showsRate = minorUnits(amount, places ?? 0) >= SMALLEST && minorUnits(base, basePlaces) >= SMALLEST;
  return showsRate ? { item, baseAmount: value.baseAmount, rate: base / amount } : undefined;
}

/** The latest movement that shows a rate and, if that one was off the market, the last that was not. */
export function comparableRows({ rows, rules }: LedgerState): Comparable[] {
  const found: Comparable[] = [];
  for (let back = 1; back <= MOST_ROWS_READ; back++) {
    const row = rows.at(rows.length - back);
    if (!row) break;
    const other = comparable(row, rules);
    if (other && !row.isOffMarket) return found[0] ? [found[0], other] : [other];
    if (other && !found[0]) found.push(other);
  }
  return found;
}

/** The ledger's movement that contradicts a rate, unless another bears it out. */
function contradiction(rate: number, date: IsoDate, state: LedgerState): Comparable | undefined {
  const factor = Number(state.rules.offMarketFactor);
  let found: Comparable | undefined;
  for (const other of comparableRows(state)) {
    const days = areFarApart(rate, other.rate, factor)
      ? FACTOR_DAYS
      : areReciprocal(rate, other.rate, 10)
        ? RECIPROCAL_DAYS
        : -1;
    if (days < 0 || epochDay(date) - epochDay(other.item.date) > days) return undefined;
    found = other;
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
  const amount = Number(item.amount);
  if (minorUnits(amount, rules.places ?? 0) < SMALLEST) return undefined;
  const rate = Number(baseAmount) / amount;
  const other = table ? undefined : contradiction(rate, item.date, state);
  const market = table?.approximate ?? other?.rate;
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

const describe = (row: Comparable | undefined) =>
  row ? `${shown(row.baseAmount, row.item.amount)} (the movement of ${row.item.date})` : '';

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
