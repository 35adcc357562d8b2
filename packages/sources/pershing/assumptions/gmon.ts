/** GACT's activity against the change in GMON's balances. Both print a debit as positive. */
import { type IsoDate, addDays } from '../../../domain/calendar/index.js';
import { isBusinessDay } from '../../../domain/reconcile/index.js';
import type { PershingRecord } from '../record.js';
import { originalsAmong } from './cancels.js';
import { type CheckedFile, type Transaction, latestTrades, numberOf } from './transaction.js';

const BASES = ['trade', 'settlement'] as const;
type Basis = (typeof BASES)[number];

/** In dollars. `foreign` is at each day's rates. */
type Cash = Record<'dollars' | 'foreign', number>;

/** How far rates are taken to move a foreign balance between two files. */
const REVALUATION = 0.02;

const noCash = (): Record<Basis, Cash> => ({
  trade: { dollars: 0, foreign: 0 },
  settlement: { dollars: 0, foreign: 0 },
});

/** The balances that one GMON file states, for all types of an account together and for each. */
export class Balances {
  readonly accounts = new Map<
    string,
    { line: number; summary: Record<Basis, Cash>; types: Record<Basis, Cash> }
  >();

  constructor(readonly file: CheckedFile) {}

  add(record: PershingRecord): void {
    if (record.form !== 'GMON' || !record.fields?.accountNumber) return;
    const { fields, line } = record;
    const stated = this.accounts.get(record.fields.accountNumber) ?? {
      line,
      summary: noCash(),
      types: noCash(),
    };
    this.accounts.set(record.fields.accountNumber, stated);
    const { summary, types } = stated;
    const split = (all: string | null, dollars: string | null) => ({
      dollars: numberOf(dollars),
      foreign: numberOf(all) - numberOf(dollars),
    });
    if ('tradeBalanceUsde' in fields) summary.trade = split(fields.tradeBalanceUsde, fields.tradeBalanceUsd);
    if ('settlementBalanceUsde' in fields)
      summary.settlement = split(fields.settlementBalanceUsde, fields.settlementBalanceUsd);
    if ('tradeBalanceDate' in fields) {
      types.trade.dollars += numberOf(fields.tradeBalanceUsd);
      types.settlement.dollars += numberOf(fields.settlementBalanceUsd);
    }
    if ('foreignTradeCreditUsde' in fields) {
      types.trade.foreign += numberOf(fields.foreignTradeCreditUsde) + numberOf(fields.foreignTradeDebitUsde);
      types.settlement.foreign +=
        numberOf(fields.foreignSettlementCreditUsde) + numberOf(fields.foreignSettlementDebitUsde);
    }
  }

  of(account: string, basis: Basis, part: keyof Cash): number | undefined {
    const stated = this.accounts.get(account);
    return stated && (stated.types[basis][part] || stated.summary[basis][part]);
  }
}

/** `balances` are in the order of their dates. An account agrees if it does by trade date or by settlement date. */
export function checkMoneyline(balances: readonly Balances[], files: readonly CheckedFile[]): void {
  const nightly = files.filter(({ isIntraday }) => !isIntraday);
  const feed = nightly.length > 0 ? nightly : files;
  const transactions = feed.flatMap((file) => file.transactions);
  const days = new Set([
    ...feed.map(({ dataDate }) => dataDate),
    ...transactions.map(({ bookedOn }) => bookedOn),
  ]);
  for (const [index, after] of balances.entries()) {
    const before = balances[index - 1];
    const between = before ? businessDays(before.file.dataDate, after.file.dataDate) : [];
    if (!before || !between.some((day) => days.has(day))) continue;
    const activity = activityOf(transactions, before.file.dataDate, after.file.dataDate);
    for (const [account, { line }] of after.accounts) {
      for (const part of ['dollars', 'foreign'] as const) {
        const verdicts = BASES.map((basis) =>
          explains(
            activity.get(account)?.[basis][part] ?? 0,
            before.of(account, basis, part),
            after.of(account, basis, part),
            part,
          ),
        );
        if (verdicts.includes(true)) after.file.tally.count('gact.gmon', line, true);
        // With a day's file missing, a difference proves nothing.
        else if (verdicts.includes(false) && between.every((day) => days.has(day)))
          after.file.tally.count('gact.gmon', line, false);
      }
    }
  }
}

function explains(
  activity: number,
  before: number | undefined,
  after: number | undefined,
  part: keyof Cash,
): boolean | undefined {
  if (before === undefined || after === undefined) return undefined;
  const tolerance =
    0.011 +
    (part === 'foreign' ? REVALUATION * Math.max(Math.abs(before), Math.abs(after), Math.abs(activity)) : 0);
  if (Math.max(Math.abs(activity), Math.abs(after - before)) <= 2 * tolerance) return undefined;
  return Math.abs(after - before - activity) <= tolerance;
}

function businessDays(after: IsoDate, through: IsoDate): IsoDate[] {
  const days = [];
  for (let day = addDays(after, 1); day <= through; day = addDays(day, 1))
    if (isBusinessDay(day)) days.push(day);
  return days;
}

/** Each account's cash that moved after one day and through another. A trade counts once, and a cancel takes it back. */
function activityOf(transactions: readonly Transaction[], after: IsoDate, through: IsoDate) {
  const known = transactions.filter(({ bookedOn }) => bookedOn <= through);
  const originalOf = originalsAmong(known);
  const cancels = known.filter(({ isCancel }) => isCancel);
  const trades = new Set([...latestTrades(known), ...cancels.flatMap((cancel) => originalOf(cancel) ?? [])]);
  const sums = new Map<string, Record<Basis, Cash>>();
  for (const each of known) {
    if (each.isTrade && !each.isCancel && !trades.has(each)) continue;
    const original = each.isCancel ? originalOf(each) : undefined;
    const { currency, net, netUsd } = original ?? each;
    const amount = (currency === 'USD' ? net : netUsd) * (original ? -1 : 1);
    const sum = sums.get(each.account) ?? noCash();
    sums.set(each.account, sum);
    for (const basis of BASES) {
      const due = basis === 'trade' ? each.tradeDate : (each.settlementDate ?? '9999');
      const day = (each.isTrade && !each.isCancel) || due > each.bookedOn ? due : each.bookedOn;
      if (day > after && day <= through) sum[basis][currency === 'USD' ? 'dollars' : 'foreign'] += amount;
    }
  }
  return sums;
}
