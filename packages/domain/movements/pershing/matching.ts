/** Goes through one reference's reports in Pershing's order, and decides what each does to those before it. */
import { groupBy } from '../item.js';
import { cancellable, takeCancel } from './cancels.js';
import { takeCorrection } from './corrections.js';
import { Day } from './day.js';
import { hasSameCash, isIntraday, isSameTrade } from './evidence.js';
import type { Report } from './record.js';
import type { Reports } from './repeats.js';
import { takeSettlement, takeTrade } from './trades.js';
import type { Transactions } from './transactions.js';

export function match(reports: Reports, transactions: Transactions): void {
  const byChecksum = new Map<number | null, Report>();
  const days = [...groupBy(reports.standing, (report) => report.day)];
  for (const together of days.flatMap(([day, ofDay]) => transactions.parallelDays.split(day, ofDay))) {
    transactions.today = new Day(together);
    for (const report of together) {
      transactions.turnTo(report);
      const { checksum } = report.record.facts;
      const twin = checksum === null ? undefined : byChecksum.get(checksum);
      if (twin && hasSameCash(twin, report)) takeResent(report, twin, reports, transactions);
      else take(report, reports, transactions);
      byChecksum.set(checksum, twin ?? report);
    }
    for (const report of transactions.today.cancelsToCome) {
      transactions.turnTo(report);
      takeCancel(report, transactions, true);
    }
  }
  transactions.finish();
}

function take(report: Report, { changed }: Reports, transactions: Transactions): void {
  const { isCancel, isCorrection, isTrade, isSettlement } = report.record.facts;
  // A message's header time can be trusted, so a trade that follows its cancel is a rebill.
  if (isCancel) return takeCancel(report, transactions, isTrade && isIntraday(report));
  // The S record of a corrected trade may still carry the correction code.
  const isKnown = () =>
    transactions.current.some((each) => isSameTrade(each.report, report) && hasSameCash(each.report, report));
  if (isSettlement && (!isCorrection || isKnown())) return takeSettlement(report, transactions);
  if (isCorrection) return takeCorrection(report, transactions);
  if (isTrade) return takeTrade(report, transactions);
  const earlier = changed.get(report);
  transactions.beginInDoubt(
    report,
    earlier ? transactions.current.filter((each) => earlier.includes(each.report)) : [],
  );
}

/**
 * For a message that differs from `twin` only in its header. Two equal fees are common, so an entry counts until
 * somebody says otherwise. A correction or a trade's cancel does not.
 */
function takeResent(report: Report, twin: Report, reports: Reports, transactions: Transactions): void {
  const { isTrade, isCorrection, isCancel, isSettlement } = report.record.facts;
  const earlier = transactions.all
    .flatMap(({ versions }) => versions)
    .find((each) => each.report === twin || each.cancel === twin);
  // T and S records have rules of their own, and with nothing else to void a second cancel can only be the first again.
  const isClear = isCancel
    ? cancellable(report, transactions).length === 0
    : isTrade && (isSettlement || !isCorrection);
  if (!earlier || isClear) return take(report, reports, transactions);

  const notices = transactions.askIfDuplicate(report, earlier, isTrade || isCorrection ? 'repeat' : 'new');
  if (!notices) return;
  take(report, reports, transactions);
  transactions.presume({ report, earlier, notices });
}
