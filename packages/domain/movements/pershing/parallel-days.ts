/** Several feeds may report the same records, as they do in a parallel run. */
import type { IsoDate } from '../../calendar/index.js';
import { type Feed, GACT_FEEDS, overlapQuestionId } from '../../fifo/index.js';
import { groupBy } from '../item.js';
import { hasSameSize, statesNoSize } from './evidence.js';
import { type AccountContext, type Fates, type Report, reachesBack } from './record.js';

const feedOf = ({ record }: Report): Feed => record.movement.feed;

/**
 * The days on which several feeds reported the same under one reference. Each feed then has its own copy of a
 * movement, and only one will be picked, so none may settle, correct or void another's.
 */
export class ParallelDays {
  /** What those feeds reported on those days. */
  readonly copies: Report[] = [];
  private readonly feedsByDay = new Map<IsoDate, Set<Feed>>();

  constructor(private readonly reports: readonly Report[]) {
    if (new Set(reports.map(feedOf)).size < 2) return;
    for (const [day, ofDay] of groupBy(reports, (report) => report.day)) {
      const byFeed = [...groupBy(ofDay, feedOf).values()];
      const copies = byFeed
        .filter((own) =>
          byFeed.some((other) => other !== own && own.some((a) => other.some((b) => areCopies(a, b)))),
        )
        .flat();
      if (copies.length > 0) this.feedsByDay.set(day, new Set(copies.map(feedOf)));
      this.copies.push(...copies);
    }
  }

  get isEmpty(): boolean {
    return this.feedsByDay.size === 0;
  }

  /** One day's reports, in the groups that are to be matched together. */
  split(day: IsoDate, reports: readonly Report[]): (readonly Report[])[] {
    return this.feedsByDay.has(day) ? [...groupBy(reports, feedOf).values()] : [reports];
  }

  /** Whether the two are of feeds that ran side by side on the day of either. A merged report belongs to both. */
  separates(a: Report, b: Report): boolean {
    const feeds = [feedOf(a), feedOf(b)];
    const isCopy = ({ day, alsoIn }: Report) =>
      feeds.every((feed) => feed !== alsoIn && this.feedsByDay.get(day)?.has(feed));
    return feeds[0] !== feeds[1] && (isCopy(a) || isCopy(b));
  }

  /** The reports that are left when messages give way to their nightly copies, where somebody has merged the feeds. */
  merged({ account, baseCurrency, answers }: AccountContext, fates: Fates): Report[] | undefined {
    const isAnswered = ({ record: { movement } }: Report) =>
      answers(overlapQuestionId(account, movement.currency, GACT_FEEDS)) === 'merge';
    const answered = this.isEmpty ? [] : this.reports.filter(isAnswered);
    if (answered.length === 0) return undefined;
    // Nobody is asked about the base currency. Its records go with the trades and amendments that they may belong to.
    const isBaseMerged = answered.some(({ record }) => reachesBack(record));
    const dropped = new Set<Report>();
    for (const report of this.copies) {
      const isMerged = report.record.movement.currency === baseCurrency ? isBaseMerged : isAnswered(report);
      if (!isMerged || !GACT_FEEDS.every((feed) => this.feedsByDay.get(report.day)?.has(feed))) continue;
      if (feedOf(report) === 'gact_batch') report.alsoIn = 'gact';
      if (feedOf(report) === 'gact') dropped.add(report);
    }
    for (const { record } of dropped) fates.repeats.push(record);
    return this.reports.filter((report) => !dropped.has(report));
  }
}

/** FT90 has no correction code: it shows a correction as a cancel and a new row. */
function areCopies(a: Report, b: Report): boolean {
  const [one, other] = [a.record.facts, b.record.facts];
  const hasFt90 = feedOf(a) === 'ft90' || feedOf(b) === 'ft90';
  return (
    one.isCancel === other.isCancel &&
    one.isSettlement === other.isSettlement &&
    (hasFt90 || one.isCorrection === other.isCorrection) &&
    (hasSameSize(a, b) || (one.isCancel && (statesNoSize(a) || statesNoSize(b))))
  );
}
