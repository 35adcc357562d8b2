import { ask } from './asking.js';
import {
  agreesApartFromAmount,
  areEquivalent,
  couldCancel,
  firstToVoid,
  hasSameCash,
  hasSameSize,
  isInOneFile,
  isOfItsKindAndDate,
  likeliestCancelled,
  nearlyCancels,
  statesOtherCash,
} from './evidence.js';
import type { Report, Transaction, Version } from './record.js';
import type { Transactions } from './transactions.js';

const WITHOUT_ORIGINAL = ['cash-in', 'cash-out', 'ignore'];

/** An S record is no rebill: to void only the version that it replaced would leave a cancelled trade in the books. */
function isReplacedBySettlement(version: Version): boolean {
  if (version.replacedOn === null) return false;
  const { versions } = version.of;
  const facts = versions[versions.indexOf(version) + 1]?.report.record.facts;
  return facts !== undefined && facts.isSettlement && !facts.isCorrection;
}

/** The versions, corrected ones included, that agree with all that a cancel states. */
export function cancellable(cancel: Report, { all }: Transactions): Version[] {
  const isCancellable = (version: Version) =>
    !version.cancel && couldCancel(cancel, version.report) && !isReplacedBySettlement(version);
  return all.flatMap(({ versions, omission }) =>
    omission === 'ignored' ? [] : versions.filter(isCancellable),
  );
}

/** Whether the version is void, or among those that a cancel to come points to most. */
export function isLikeliestCancelled(version: Version, transactions: Transactions): boolean {
  const pointsToIt = (cancel: Report) =>
    likeliestCancelled(cancel, cancellable(cancel, transactions)).includes(version);
  return version.cancel !== null || [...transactions.today.cancelsFor([version])].some(pointsToIt);
}

/** Whether another cancel, by having no original, shows that there are movements like this one which we never saw. */
export function hasUnseenLike(report: Report, transactions: Transactions): boolean {
  const isAlike = (cancel: Report) => cancel !== report && agreesApartFromAmount(cancel, report);
  return (
    transactions.loneCancels.some((lone) => isAlike(lone.report)) ||
    [...transactions.today.cancelsToCome].some(
      (cancel) => isAlike(cancel) && cancellable(cancel, transactions).length === 0,
    )
  );
}

/** A movement that began as an S record or a correction has earlier records that never arrived. */
function hasUnseenPast({ first }: Transaction): boolean {
  const { isSettlement, isCorrection } = first.record.facts;
  return isSettlement || isCorrection;
}

/**
 * A cancel that states other cash than the version, or comes on its first day, may be for a fill or a version that we
 * never saw, as at go-live. That takes a sign that there are such: the movement has an unseen past,
 * or a like cancel has no original.
 */
function mayCancelUnseen(cancel: Report, { report, of }: Version, transactions: Transactions): boolean {
  const { isCorrection } = of.first.record.facts;
  // The past of a rebill is the transaction that was cancelled.
  const isRebill = () => isCorrection && transactions.current.some((version) => version.cancel);
  const isOnFirstDay = of.first.day === cancel.day && !isRebill();
  if (!isOnFirstDay && !statesOtherCash(cancel, report)) return false;
  return hasUnseenPast(of) || hasUnseenLike(cancel, transactions);
}

/** A correction may be the rebill of any cancel of its day that has no sure original, whichever of them comes first. */
export function mayRebillUnseen(correction: Report, transactions: Transactions): boolean {
  const { reports, cancelsToCome } = transactions.today;
  const earlier = transactions.current.filter(({ cancel, report }) => !cancel && report.day < correction.day);
  const sure = transactions.today.cancelsFor(
    earlier,
    (cancel, original) => !statesOtherCash(cancel, original),
  );
  // If we saw its movement begin, a cancel of the corrected cash needs no unseen record to explain it.
  const hasKnownPast = transactions.current.some(
    ({ report, of }) => !hasUnseenPast(of) && isOfItsKindAndDate(correction, report),
  );
  const mayBeVoided = (other: Report) => (other === correction ? hasKnownPast : !other.record.facts.isCancel);
  const willBeLone = (cancel: Report) =>
    !sure.has(cancel) &&
    !reports.some((other) => mayBeVoided(other) && couldCancel(cancel, other)) &&
    likeliestCancelled(cancel, cancellable(cancel, transactions)).every((version) =>
      mayCancelUnseen(cancel, version, transactions),
    );
  const goesWithIt = (cancel: Report) =>
    cancel.day === correction.day &&
    (cancel.record.facts.group !== '' ||
      agreesApartFromAmount(cancel, correction) ||
      hasSameSize(cancel, correction));
  return (
    transactions.loneCancels.some(({ report }) => goesWithIt(report)) ||
    [...cancelsToCome].some((cancel) => goesWithIt(cancel) && willBeLone(cancel))
  );
}

/** Unless `isLastTry`, a cancel without an original waits for the rest of its day. */
export function takeCancel(report: Report, transactions: Transactions, isLastTry: boolean): void {
  const { facts } = report.record;
  const { today } = transactions;
  const possible = cancellable(report, transactions);
  const likely = likeliestCancelled(report, possible);
  if (likely.length === 0 && !isLastTry) return;
  // If the day's cancels will void all of them, it does not matter which goes first.
  const equals = [...today.cancelsToCome].filter(
    (other) => hasSameCash(other, report) && agreesApartFromAmount(other, report),
  );
  const areAllVoided = !today.isHardToPair && today.sufficeFor(likely.length, new Set(equals));
  today.cancelsToCome.delete(report);
  const original = firstToVoid(report, likely);
  const isInDoubt = original !== undefined && mayCancelUnseen(report, original, transactions);
  if (original && !isInDoubt && (areAllVoided || areEquivalent(likely)))
    return transactions.cancel(original, report);
  // A trade's cancel may come again as an S record. On another day, an equal cancel may be of another movement.
  const isSameCancel = (other: Report) =>
    !isInOneFile(other, report) && (other.day === report.day || facts.isSettlement);
  // Where records are missing, another message may be the cancel of one of those.
  const isAgain = (transaction: Transaction) =>
    (facts.checksum === null || facts.isSettlement || !hasUnseenPast(transaction)) &&
    transaction.versions.some(
      ({ cancel, report: voided }) => cancel && isSameCancel(cancel) && couldCancel(report, voided),
    );
  if (!original && transactions.all.some(isAgain)) return transactions.passOver(report);

  const live = transactions.current.filter(({ cancel }) => !cancel);
  // What is less likely is no ground to act on, but may be what somebody knows to be true.
  const near = original
    ? possible.filter((version) => likely.includes(version) || live.includes(version))
    : live.filter((version) => nearlyCancels(report, version.report));
  const asked =
    near.length > 0
      ? ask(
          transactions.context,
          report,
          'unmatched_cancel',
          'voids',
          near,
          original && !isInDoubt ? ['ignore'] : WITHOUT_ORIGINAL,
        )
      : ask(
          transactions.context,
          report,
          'cancel_without_original',
          'voids',
          live.filter((version) => hasSameSize(report, version.report)),
          WITHOUT_ORIGINAL,
        );
  if (asked.picked) transactions.cancel(asked.picked, report);
  else transactions.addLoneCancel(report, asked);
}
