import { couldCancel, statesNoSize } from './evidence.js';
import { type Report, type Version, isAmendment } from './record.js';

/** One day's reports. They bear on each other in any order, so all are known before the first is taken. */
export class Day {
  /** Those that have not been matched yet. */
  readonly cancelsToCome: Set<Report>;
  /** The day's new movements that have not been taken yet. Only messages can follow an amendment. */
  readonly originalsToCome: Set<Report>;
  /** A cancel without an amount comes with what may be a rebill, and nothing shows which go together. */
  readonly isHardToPair: boolean;
  /** Kept, since a mass rebill would otherwise hold every cancel against every report for each correction. */
  private readonly cancelsByReport = new Map<Report, Report[]>();

  constructor(readonly reports: readonly Report[]) {
    this.cancelsToCome = new Set(reports.filter(({ record }) => record.facts.isCancel));
    this.originalsToCome = new Set(
      reports.filter(({ record }) => !isAmendment(record) && !record.facts.isSettlement),
    );
    this.isHardToPair =
      [...this.cancelsToCome].some(statesNoSize) &&
      reports.some(({ record: { facts } }) => !facts.isCancel && !facts.isSettlement);
  }

  /** Whether a cancel of this day has voided the version, or is about to. */
  cancels({ cancel, report }: Version): boolean {
    if (cancel) return cancel.day === this.reports[0]?.day;
    return this.cancelsOf(report).some((each) => this.cancelsToCome.has(each));
  }

  /** The cancels to come that could void one of the versions, and pass the test with it. */
  cancelsFor(
    versions: readonly Version[],
    test: (cancel: Report, original: Report) => boolean = () => true,
  ): Set<Report> {
    const found = new Set<Report>();
    for (const { report } of versions) {
      if (found.size === this.cancelsToCome.size) break;
      for (const cancel of this.cancelsOf(report))
        if (this.cancelsToCome.has(cancel) && !found.has(cancel) && test(cancel, report)) found.add(cancel);
    }
    return found;
  }

  /** Whether there are enough of these cancels for `count` versions, even if some are for movements still to come. */
  sufficeFor(count: number, cancels: ReadonlySet<Report>): boolean {
    const rivals = [...this.originalsToCome].filter((report) =>
      this.cancelsOf(report).some((cancel) => cancels.has(cancel)),
    );
    return count === 0 || count + rivals.length <= countDistinct(cancels);
  }

  private cancelsOf(report: Report): readonly Report[] {
    let cancels = this.cancelsByReport.get(report);
    if (!cancels) {
      cancels = [...this.cancelsToCome].filter((cancel) => couldCancel(cancel, report));
      this.cancelsByReport.set(report, cancels);
    }
    return cancels;
  }
}

/** Cancels that differ only in their headers may be one. */
const countDistinct = (cancels: Iterable<Report>): number =>
  new Set(Array.from(cancels, ({ record, id }) => record.facts.checksum ?? id)).size;
