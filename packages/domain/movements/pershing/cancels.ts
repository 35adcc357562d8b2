import {
  agreesApartFromAmount,
  areEquivalent,
  couldCancel,
  hasSameSize,
  isInOneFile,
  likeliestCancelled,
  nearlyCancels,
} from './evidence.js';
import type { Report, Transaction, Version } from './record.js';
import type { Transactions } from './transactions.js';

const WITHOUT_ORIGINAL = ['cash-in', 'cash-out', 'ignore'];

/** The versions, replaced ones included, that agree with all that a cancel states. */
export function cancellable(cancel: Report, { all }: Transactions): Version[] {
  return all.flatMap(({ versions, omission }) =>
    omission === 'ignored'
      ? []
      : versions.filter((version) => !version.cancel && couldCancel(cancel, version.report)),
  );
}

/**
 * A version that began as an S record or a correction has a past that we never saw, as at go-live. A cancel of its own
 * day, or one that states another date, may then be for an equal fill or an earlier version.
 */
function mayCancelUnseen(cancel: Report, { report, of }: Version, { current }: Transactions): boolean {
  const { facts, movement } = report.record;
  // The past of a rebill is the transaction that was cancelled.
  const isRebill = facts.isCorrection && current.some((version) => version.cancel);
  const hasUnseenPast = of.first === report && (facts.isSettlement || facts.isCorrection) && !isRebill;
  return hasUnseenPast && (report.day === cancel.day || movement.date !== cancel.record.movement.date);
}

/** The same doubt, met by a correction that comes first: a cancel of its day may go with it, and has no original. */
export function mayRebillUnseen(correction: Report, transactions: Transactions): boolean {
  return [...transactions.cancelsToCome].some(
    (cancel) =>
      (cancel.record.facts.group !== '' ||
        agreesApartFromAmount(cancel, correction) ||
        hasSameSize(cancel, correction)) &&
      !transactions.cancelsAnyOfToday(cancel) &&
      cancellable(cancel, transactions).length === 0,
  );
}

/** Unless `isLastTry`, a cancel without an original waits for the rest of its day. */
export function takeCancel(report: Report, transactions: Transactions, isLastTry: boolean): void {
  const { facts, movement } = report.record;
  const possible = cancellable(report, transactions);
  const likely = likeliestCancelled(report, possible);
  if (likely.length === 0 && !isLastTry) return;
  transactions.cancelsToCome.delete(report);
  // Among equals, the oldest trade goes, so that its rebill stays, and the latest entry.
  const original = facts.isTrade || movement.feed === 'ft90' ? likely[0] : likely.at(-1);
  const isInDoubt = original !== undefined && mayCancelUnseen(report, original, transactions);
  if (original && !isInDoubt && areEquivalent(likely)) return transactions.cancel(original, report);
  // A trade's cancel may come again as an S record. On another day, an equal cancel may be of another movement.
  const isSameCancel = (other: Report) =>
    !isInOneFile(other, report) && (other.day === report.day || facts.isSettlement);
  const isAgain = ({ versions }: Transaction) =>
    versions.some(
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
      ? transactions.ask(
          report,
          'unmatched_cancel',
          'voids',
          near,
          original && !isInDoubt ? ['ignore'] : WITHOUT_ORIGINAL,
        )
      : transactions.ask(
          report,
          'cancel_without_original',
          'voids',
          live.filter((version) => hasSameSize(report, version.report)),
          WITHOUT_ORIGINAL,
        );
  if (asked.picked) return transactions.cancel(asked.picked, report);
  transactions.loneCancels.push({ report, asked });
  // A run whose cut-off lies before the cancel must be blocked too.
  if (asked.answer === undefined) near[0]?.of.questions.push(asked.question);
}
