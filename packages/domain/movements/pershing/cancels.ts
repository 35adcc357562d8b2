import {
  areEquivalent,
  couldCancel,
  hasSameSize,
  isInOneFile,
  likeliestCancelled,
  mayCancelUnseen,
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

/** Unless `isLastTry`, a cancel without an original waits for the rest of its day. */
export function takeCancel(report: Report, transactions: Transactions, isLastTry: boolean): void {
  const { facts, movement } = report.record;
  const likely = likeliestCancelled(report, cancellable(report, transactions));
  if (likely.length === 0 && !isLastTry) return;
  transactions.cancelsToCome.delete(report);
  // Among equals, the oldest trade goes, so that its rebill stays, and the latest entry.
  const original = facts.isTrade || movement.feed === 'ft90' ? likely[0] : likely.at(-1);
  // The past of a rebill is the transaction that was cancelled.
  const isRebill =
    original?.report.record.facts.isCorrection && transactions.current.some(({ cancel }) => cancel);
  const isInDoubt = original !== undefined && !isRebill && mayCancelUnseen(report, original);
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
  const near = original ? likely : live.filter((version) => nearlyCancels(report, version.report));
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
