import { preferring } from '../item.js';
import { mayRebillUnseen } from './cancels.js';
import {
  areEquivalent,
  couldCancel,
  hasSameCash,
  isInOneFile,
  isRecent,
  likeliestCorrected,
} from './evidence.js';
import type { Report, Version } from './record.js';
import type { Transactions } from './transactions.js';

/** A record with the correction code takes the place of its original, or is the rebill of one that is cancelled. */
export function takeCorrection(report: Report, transactions: Transactions): void {
  const pointed = likeliestCorrected(report, transactions.current);
  const [first] = pointed;
  const live = pointed.filter(({ cancel }) => !cancel);
  const isCancelledToday = (version: Version) => transactions.isCancelledOn(report.day, version);
  const cancelled = transactions.current.filter(isCancelledToday);
  // Only if none of them will stand is it surely a rebill. Cancels that differ only in their headers may be one.
  const cancels = new Set(
    [...transactions.cancelsToCome]
      .filter((cancel) => live.some((version) => couldCancel(cancel, version.report)))
      .map(({ record, id }) => record.facts.checksum ?? id),
  );
  // One that is void already goes first: the cancels to come are then left for the others.
  const [rebilled] = preferring(pointed.filter(isCancelledToday), ({ cancel }) => cancel !== null);
  if (rebilled && live.every(isCancelledToday) && live.length <= cancels.size)
    return transactions.replace(rebilled, report);
  if (first && cancelled.length === 0 && !mayRebillUnseen(report, transactions)) {
    if (pointed.length === 1 && isSameCorrection(first, report)) return transactions.repeat(first, report);
    if (live.length === 0 || (live.length === pointed.length && areEquivalent(live)))
      return transactions.replace(first, report);
  }
  // To revive a cancelled version is the same as to count it as new, so only those that stand are offered.
  const recent = transactions.current.filter(
    (version) => !pointed.includes(version) && !version.cancel && isRecent(report, version),
  );
  const standing = [...recent, ...live];
  if (cancelled.length > 0 && standing.length <= 1 && standing.every(isCancelledToday))
    transactions.begin(report);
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
