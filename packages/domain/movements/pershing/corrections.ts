import { areEquivalent, hasSameCash, isInOneFile, isRecent, likeliestCorrected } from './evidence.js';
import type { Report } from './record.js';
import type { Transactions } from './transactions.js';

/** A record with the correction code takes the place of its original, or revives one that has been cancelled. */
export function takeCorrection(report: Report, transactions: Transactions): void {
  const pointed = likeliestCorrected(report, transactions.current);
  // Which of several cancelled versions it revives makes no difference to the books.
  const [first] = pointed;
  const rebilled = pointed.find((version) => transactions.isCancelledOn(report.day, version));
  if (rebilled) return transactions.replace(rebilled, report);
  // It may as well be the rebill of one whose other fields were wrong.
  const cancelled = transactions.current.filter((version) => transactions.isCancelledOn(report.day, version));
  if (first && cancelled.length === 0) {
    const { cancel, report: original } = first;
    const isAgain =
      !cancel &&
      original.record.facts.isCorrection &&
      hasSameCash(original, report) &&
      !isInOneFile(original, report);
    if (isAgain && pointed.length === 1) return transactions.repeat(first, report);
    const isClear =
      pointed.every((each) => each.cancel) ||
      (areEquivalent(pointed) && pointed.every((each) => !each.cancel));
    if (isClear) return transactions.replace(first, report);
  }
  // To revive a cancelled version is the same as to count it as new, so only those that stand are offered.
  const recent = transactions.current.filter(
    (version) => !pointed.includes(version) && isRecent(report, version),
  );
  const standing = [...recent, ...pointed].filter(
    (version) => !version.cancel && !cancelled.includes(version),
  );
  if (cancelled.length > 0 && standing.length === 0) transactions.begin(report);
  else transactions.askAtOnce(report, 'unmatched_correction', standing);
}
