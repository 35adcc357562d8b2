import type { IsoDate } from '../calendar/index.js';
import type { Amount } from '../money/index.js';
import type { Portion } from './accounts.js';
import { openDate } from './controls.js';
import { type Outstanding, less, outstanding, total } from './due.js';

/** One ledger's entry in a revaluation that has been posted and not reversed. */
export interface PostedRevaluation extends Portion {
  /** The G/L date that was asked for, and the one that it got, which is later if that day was closed. */
  readonly askedDate: IsoDate;
  readonly glDate: IsoDate;
}

/**
 * The postings that a revaluation builds on: those of its G/L date, so that two on one date do not add up. Where that
 * date was revalued and then closed, they are the ones made for it, so that a repeat still posts only the change.
 */
export function revaluationsBefore(
  posted: readonly PostedRevaluation[],
  askedDate: IsoDate,
  closedThrough: IsoDate | null,
): PostedRevaluation[] {
  const glDate = openDate(askedDate, closedThrough);
  const wasClosedSince = glDate !== askedDate && posted.some((each) => each.glDate === askedDate);
  return posted.filter((each) =>
    wasClosedSince ? each.glDate === askedDate || each.askedDate === askedDate : each.glDate === glDate,
  );
}

export const revaluationDue = (unrealized: Amount, before: readonly PostedRevaluation[]): Outstanding =>
  less(outstanding(unrealized, 0n), total(before));

/** Whether the later of two postings was reckoned from the earlier. */
export const buildsOn = (later: PostedRevaluation, earlier: PostedRevaluation): boolean =>
  later.glDate === earlier.glDate ||
  later.askedDate === earlier.glDate ||
  later.askedDate === earlier.askedDate;
