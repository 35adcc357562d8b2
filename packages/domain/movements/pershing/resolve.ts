import { NO_QUESTIONS, type WorkItem } from '../../fifo/index.js';
import { abs } from '../../money/index.js';
import { groupBy, isSameCash, itemOf, sourceOf } from '../item.js';
import { isOfOneFeed } from './evidence.js';
import { match } from './matching.js';
import { ParallelDays } from './parallel-days.js';
import type { AccountContext, Fates, PershingRecord, Report, Transaction } from './record.js';
import { reportOf, reportsOf } from './repeats.js';
import { type LoneCancel, Transactions } from './transactions.js';

export interface Resolution {
  readonly items: readonly (readonly [currency: string, item: WorkItem])[];
  readonly fates: Fates;
  /** What more than one feed has reported. */
  readonly copies?: readonly Report[];
}

const NO_FATES: Fates = { repeats: [], replaced: [], corrections: new Set() };

/** What one reference's records amount to. The result does not depend on the order in which they arrived. */
export function resolve(records: readonly PershingRecord[], context: AccountContext): Resolution {
  const [only] = records;
  if (!only) return { items: [], fates: NO_FATES };
  if (records.length === 1 && !only.facts.isCancel && !only.facts.isCorrection && !only.isWithdrawn)
    return { items: [placed(reportOf(only))], fates: NO_FATES };

  const fates: Fates = { repeats: [], replaced: [], corrections: new Set() };
  const reports = reportsOf(records, fates);
  const parallelDays = new ParallelDays(reports.standing);
  const merged = parallelDays.merged(context, fates);
  const transactions = new Transactions(context, fates, merged ? new ParallelDays(merged) : parallelDays);
  match(merged ? { ...reports, standing: merged } : reports, transactions);
  omitTransfers(transactions.all);
  const items = [
    ...transactions.all.flatMap((transaction) => itemsOf(transaction, fates)),
    ...transactions.loneCancels.map(loneCancelOf),
    ...transactions.duplicates.map(({ report, notices }) =>
      placed(report, report, { omission: 'duplicate', questions: notices }),
    ),
    ...reports.withdrawn.map((report) => placed(report, report, { omission: 'withdrawn' })),
  ];
  return { items, fates, copies: parallelDays.copies };
}

/** After tables' rows: nightly GACT by process date, FT90 by entry date, then messages by their headers. */
function timeOf({ day, record: { movement, facts } }: Report): string {
  if (movement.feed === 'gact') return `2${facts.stamp}`;
  return movement.feed === 'ft90' ? `1${day}` : `1${day}${facts.stamp}`;
}

/** The item of a report, under the id and in the place of its transaction's first. */
function placed(report: Report, first = report, more?: Partial<WorkItem>): [string, WorkItem] {
  const { movement } = report.record;
  const item = itemOf(movement, first.id, timeOf(first), first.sequence, report.corrects);
  const { alsoIn } = report;
  return [movement.currency, more || alsoIn ? { ...item, alsoIn, ...more } : item];
}

function itemsOf(
  { first, versions, current, settlements, omission, questions }: Transaction,
  fates: Fates,
): [string, WorkItem][] {
  const earlier = versions.slice(0, -1);
  for (const { report, cancel } of earlier)
    fates.replaced.push(report.record, ...(cancel ? [cancel.record] : []));
  const replaced = earlier.at(-1)?.report.record.movement;
  const { movement } = current.report.record;
  const isNews =
    replaced?.flaw === null && !(isSameCash(replaced, movement) && replaced.currency === movement.currency);
  const standing = placed(current.report, first, {
    feed: first.record.movement.feed,
    alsoIn:
      settlements.find((report) => !isOfOneFeed(report, first))?.record.movement.feed ??
      [first, current.report, ...settlements].find(({ alsoIn }) => alsoIn)?.alsoIn ??
      null,
    omission,
    voided: current.cancel !== null,
    corrects: isNews ? sourceOf(replaced) : current.report.corrects,
    questions: questions.length > 0 ? questions : NO_QUESTIONS,
  });
  if (!current.cancel) return [standing];
  const [currency, original] = standing;
  // Each record is accounted for in its own ledger, so a cancel in another currency leaves no reversal here.
  if (current.cancel.record.movement.currency !== currency) {
    fates.replaced.push(current.cancel.record);
    return [[currency, { ...original, omission: omission ?? 'deleted' }]];
  }
  // The reversal is built from the original, because a cancel may carry either sign.
  const { date } = current.cancel.record.movement;
  const [, reversal] = placed(current.cancel, current.cancel, {
    feed: original.feed,
    alsoIn: original.alsoIn,
    date: date > original.date ? date : original.date,
    amount: -original.amount,
    baseAmount: original.baseAmount === null ? null : -original.baseAmount,
    flaw: original.flaw,
    omission,
    voided: true,
  });
  return [standing, [currency, reversal]];
}

function loneCancelOf({ report, asked: { question, answer } }: LoneCancel): [string, WorkItem] {
  if (answer === 'ignore') return placed(report, report, { omission: 'ignored' });
  if (answer === undefined) {
    const why =
      question.cause === 'unmatched_cancel'
        ? ({ omission: 'in_question' } as const)
        : ({ flaw: 'cancel_without_original' } as const);
    return placed(report, report, { ...why, questions: [question] });
  }
  const sign = answer === 'cash-in' ? 1n : -1n;
  const { amount, baseAmount } = report.record.movement;
  return placed(report, report, {
    amount: sign * abs(amount),
    baseAmount: baseAmount === null ? null : sign * abs(baseAmount),
  });
}

/** Equal and opposite entries of one day in two types of the account only move cash between those types. */
function omitTransfers(transactions: readonly Transaction[]): void {
  const legs = transactions.filter(({ current: { report, cancel }, omission }) => {
    const { facts, movement } = report.record;
    return (
      !cancel && omission === null && !facts.isTrade && facts.accountType !== null && movement.flaw === null
    );
  });
  const sameDay = groupBy(legs, ({ current: { report } }) => {
    const { facts, movement } = report.record;
    // Without a reference, it takes the same source code to tie two entries together.
    return `${movement.feed} ${movement.date} ${movement.currency} ${abs(movement.amount)} ${facts.group || facts.sourceCode}`;
  });
  for (const group of sameDay.values()) {
    for (const leg of group) {
      const { movement, facts } = leg.current.report.record;
      const other = group.find(
        ({
          omission,
          current: {
            report: { record },
          },
        }) =>
          omission === null &&
          record.movement.amount === -movement.amount &&
          record.facts.accountType !== facts.accountType,
      );
      if (other && leg.omission === null) leg.omission = other.omission = 'between_account_types';
    }
  }
}
