/** Tells the records that were delivered more than once, each feed in its own way. */
import { groupBy, isSameCash, isSameContent, sourceOf } from '../item.js';
import { type Fates, type PershingRecord, type Report, dayOf, reachesBack } from './record.js';

const compare = (a: string, b: string) => (a < b ? -1 : a > b ? 1 : 0);

const asSent = (a: PershingRecord, b: PershingRecord) =>
  compare(a.facts.stamp, b.facts.stamp) || a.order - b.order || a.movement.line - b.movement.line;

export const reportOf = (record: PershingRecord, number = record.occurrence): Report => ({
  id: `${record.movement.identity}@${number}`,
  day: dayOf(record),
  record,
  corrects: null,
  sequence: record.sequence,
  alsoIn: null,
});

export interface Reports {
  /** In the order in which Pershing made them. */
  readonly standing: Report[];
  /** FT90 rows that a later file lacks. */
  readonly withdrawn: Report[];
  /** Nightly entries that a later file has with other cash, and the entries that each may be. */
  readonly changed: Map<Report, Report[]>;
}

export function reportsOf(records: readonly PershingRecord[], fates: Fates): Reports {
  const reports: Reports = { standing: [], withdrawn: [], changed: new Map() };
  const identityOf = ({ movement: { feed, identity, currency }, occurrence }: PershingRecord) =>
    feed === 'ft90' ? `${currency} ${identity} ${occurrence}` : `${feed} ${identity}`;
  for (const same of groupBy(records.toSorted(asSent), identityOf).values()) {
    if (same[0].movement.feed === 'gact_batch') addNightly(same, reports, fates);
    else addVersions(same, reports, fates);
  }
  reports.standing.sort(
    (a, b) =>
      compare(a.day, b.day) ||
      compare(turnOf(a), turnOf(b)) ||
      a.sequence - b.sequence ||
      compare(a.id, b.id),
  );
  return reports;
}

/** The rows of a file are in no particular order, so a day's amendments are taken after what they may amend. */
function turnOf({ record: { movement, facts } }: Report): string {
  const turn = facts.isCancel || facts.isCorrection ? 1 : facts.isSettlement ? 2 : 0;
  return movement.feed === 'gact'
    ? `~${facts.stamp}`
    : `${movement.feed === 'ft90' ? '' : facts.stamp} ${turn}`;
}

function deliverAgain(report: Report, record: PershingRecord, fates: Fates): void {
  const old = report.record;
  report.sequence = record.sequence;
  if (isSameContent(old.movement, record.movement) && old.movement.currency === record.movement.currency)
    return void fates.repeats.push(record);
  fates.replaced.push(old);
  fates.corrections.add(record);
  report.record = record;
  report.corrects = old.movement.flaw === null ? sourceOf(old.movement) : null;
}

/** A message or an FT90 row: the latest delivery counts. A row stands while the last file of any month has it. */
function addVersions(same: readonly PershingRecord[], reports: Reports, fates: Fates): void {
  const [first, ...later] = same.filter(({ isWithdrawn }) => !isWithdrawn);
  if (!first) return;
  const report = reportOf(first);
  for (const record of later) deliverAgain(report, record, fates);
  const lastOfMonths = new Map(same.map((record) => [record.facts.stamp.slice(0, 7), record]));
  const stands = [...lastOfMonths.values()].some(({ isWithdrawn }) => !isWithdrawn);
  (stands ? reports.standing : reports.withdrawn).push(report);
}

/** Nightly rows have no time of their own. Equal ones in a file are separate, and each repeats at most one known row. */
function addNightly(same: readonly PershingRecord[], reports: Reports, fates: Fates): void {
  const known: Report[] = [];
  for (const file of groupBy(same, ({ order }) => String(order)).values()) {
    const unmatched = [...known];
    const take = (isMatch: (earlier: PershingRecord) => boolean) => {
      const at = unmatched.findIndex(({ record }) => isMatch(record));
      return at < 0 ? undefined : unmatched.splice(at, 1)[0];
    };
    const repeated = file.map(({ movement }) =>
      take(
        (earlier) =>
          isSameCash(earlier.movement, movement) && earlier.movement.currency === movement.currency,
      ),
    );
    file.forEach((record, at) => {
      // A file of the same data date has been issued again, and corrects the first.
      const { movement, facts } = record;
      const isReissued = (earlier: PershingRecord) =>
        earlier.facts.stamp === facts.stamp && earlier.movement.currency === movement.currency;
      const earlier = repeated[at] ?? take(isReissued);
      if (earlier) {
        const { sequence } = earlier;
        deliverAgain(earlier, record, fates);
        if (earlier.record !== record) earlier.sequence = sequence;
        return;
      }
      const report = reportOf(record, known.length + 1);
      known.push(report);
      const rivals = unmatched.filter((other) => other.record.movement.currency === movement.currency);
      if (rivals.length > 0 && !reachesBack(record)) reports.changed.set(report, rivals);
    });
  }
  reports.standing.push(...known);
}
