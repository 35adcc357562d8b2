import { preferring } from '../item.js';
import { isLikeliestCancelled, mayRebillUnseen } from './cancels.js';
import { areInterchangeable, hasSameCash, isInOneFile, isRecent, likeliestCorrected } from './evidence.js';
import type { Report, Version } from './record.js';
import type { Transactions } from './transactions.js';

/** A record with the correction code takes the place of its original, or is the rebill of one that is cancelled. */
export function takeCorrection(report: Report, transactions: Transactions): void {
  const { today } = transactions;
  const pointed = likeliestCorrected(report, transactions.current);
  const [first] = pointed;
  const live = pointed.filter(({ cancel }) => !cancel);
  const isCancelledToday = (version: Version) => today.cancels(version);
  const isAnyCancelled = transactions.current.some(isCancelledToday);
  const isInDoubt =
    mayRebillUnseen(report, transactions) || (today.isHardToPair && transactions.all.length > 1);
  // One that it would not change goes first, so that the cancel to come must say which of the two it voids.
  const unchanged = preferring(pointed.filter(isCancelledToday), (version) =>
    hasSameCash(version.report, report),
  );
  // Then one that is void already: the cancels to come are left for the others.
  const [rebilled] = preferring(unchanged, ({ cancel }) => cancel !== null);
  // Only if none of them will stand is it surely a rebill.
  const areAllVoided = (versions: readonly Version[]) =>
    versions.every(isCancelledToday) && today.sufficeFor(versions.length, today.cancelsFor(versions));
  if (rebilled && !isInDoubt && areAllVoided(live) && isLikeliestCancelled(rebilled, transactions))
    return transactions.replace(rebilled, report);
  if (first && !isAnyCancelled && !isInDoubt && !transactions.leavesDoubtBehind(first, report)) {
    if (pointed.length === 1 && isSameCorrection(first, report)) return transactions.repeat(first, report);
    if (live.length === 0 || (live.length === pointed.length && areInterchangeable(live)))
      return transactions.replace(first, report);
  }
  // To revive a cancelled version is the same as to count it as new, so only those that stand are offered.
  const recent = transactions.current.filter(
    (version) => !pointed.includes(version) && !version.cancel && isRecent(report, version),
  );
  const standing = [...recent, ...live];
  if (isAnyCancelled && standing.length <= 1 && areAllVoided(standing)) transactions.begin(report);
  else transactions.askAtOnce(report, 'unmatched_correction', standing);
}

function isSameCorrection({ report: earlier, cancel }: Version, report: Report): boolean {
  const { isCorrection, tradeDate } = earlier.record.facts;
  return (
    !cancel &&
    isCorrection &&
    tradeDate === report.record.facts.tradeDate &&
    hasSameCash(earlier, report) &&
    !isInOneFile(earlier, report)
  );
}
