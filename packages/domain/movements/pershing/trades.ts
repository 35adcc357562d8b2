/** A GACT trade is reported on its trade date (T), and again when it settles (S). */
import { preferring } from '../item.js';
import { hasUnseenLike } from './cancels.js';
import {
  areEquivalent,
  hasSameCash,
  hasSameCurrency,
  hasSameSize,
  isInOneFile,
  isIntraday,
  isOfOneFeed,
  isSameTrade,
} from './evidence.js';
import type { Report, Transaction, Version } from './record.js';
import type { Transactions } from './transactions.js';

/** A T record without the correction code. */
export function takeTrade(report: Report, transactions: Transactions): void {
  const { facts, movement } = report.record;
  // The two legs of a currency trade share a reference. Without one, only its size tells a trade from the next.
  const isAlike = ({ report: other }: Version) =>
    isOfOneFeed(other, report) &&
    isSameTrade(other, report) &&
    (facts.group === '' ? hasSameSize(other, report) : hasSameCurrency(other, report));
  const rivals = transactions.all.filter(
    ({ versions, trades }) => versions.some(isAlike) && !trades.some((trade) => isInOneFile(trade, report)),
  );
  const live = rivals.filter(({ current }) => !current.cancel);

  const settledFirst = live.find(
    ({ trades, current }) =>
      trades.length === 0 && report.day <= current.report.day && hasSameCash(current.report, report),
  );
  if (settledFirst) return transactions.repeat(settledFirst.current, report);
  const [whenIssued, another] = live.filter(
    ({ current }) => current.report.record.movement.flaw === 'when_issued',
  );
  if (whenIssued && !another && movement.flaw === null)
    return transactions.replace(whenIssued.current, report);

  const isSame = (other: Report) =>
    hasSameCash(other, report) && other.record.facts.accountType === facts.accountType;
  const isRebill = ({ current }: Transaction) =>
    transactions.today.cancels(current) && !(isIntraday(report) && current.report.day === report.day);
  const isResent = ({ trades }: Transaction) =>
    facts.checksum !== null && trades.some(({ record }) => record.facts.checksum === facts.checksum);
  const resent = rivals.filter(isResent);
  const same = (resent.length > 0 ? resent : rivals.some(isRebill) ? [] : live).find(
    ({ trades, current }) => !current.cancel && [...trades, current.report].some(isSame),
  );
  if (same) return takeSameTrade(report, same, transactions);
  // The very message of a cancelled trade may be its rebill, or may have been sent again.
  if (resent.length > 0)
    return transactions.askAtOnce(
      report,
      'repeat_or_new',
      resent.map(({ current }) => current),
    );
  const isRebilled = rivals.some(({ current }) => transactions.today.cancels(current));
  transactions.beginInDoubt(report, isRebilled ? [] : live.map(({ current }) => current));
}

function takeSameTrade(report: Report, same: Transaction, transactions: Transactions): void {
  if (transactions.askIfDuplicate(report, same.current, 'repeat')) transactions.begin(report);
  else (report.record.facts.isSettlement ? same.settlements : same.trades).push(report);
}

/** After a change of feed, an S record may belong to a trade that the other feed reported. */
export function takeSettlement(report: Report, transactions: Transactions): void {
  const isOfItsFeed = (other: Report) => isOfOneFeed(other, report);
  const trades = transactions.current.filter(
    ({ report: trade, of }) =>
      isSameTrade(trade, report) && !of.settlements.some((other) => isInOneFile(other, report)),
  );
  const isOpen = ({ of }: Version) => !of.settlements.some(isOfItsFeed);
  const ofItsLeg = preferring(trades, (version) => hasSameCurrency(version.report, report));
  const live = ofItsLeg.filter(({ cancel }) => !cancel);
  const equal = preferring(
    live.filter((version) => hasSameCash(version.report, report)),
    ({ of }) => isOfItsFeed(of.first),
  );
  const [same] = preferring(equal, isOpen);
  // A second S may be that of an equal fill whose T we have not seen.
  const { checksum } = report.record.facts;
  const isExpected = ({ trades, settlements }: Transaction) =>
    settlements.length < trades.length ||
    settlements.some(({ record }) => checksum !== null && record.facts.checksum === checksum);
  if (same)
    return isOpen(same) || isExpected(same.of)
      ? transactions.repeat(same, report)
      : takeSameTrade(report, same.of, transactions);

  const open = preferring(live.filter(isOpen), ({ of }) => of.settlements.length === 0);
  const likely = preferring(open, (version) => hasSameSize(version.report, report));
  const [first] = preferring(likely, ({ of }) => isOfItsFeed(of.first));
  const hasReference = report.record.facts.group !== '';
  const isSure = (version: Version) =>
    (hasReference || hasSameSize(version.report, report)) &&
    !hasUnseenLike(report, transactions) &&
    !transactions.leavesDoubtBehind(version, report);
  if (first && isSure(first) && areEquivalent(likely)) return transactions.replace(first, report);
  // A currency trade from before go-live shows only the S records of its legs.
  const isOtherLeg = ({ of: { first: settled } }: Version) =>
    settled.record.facts.isSettlement && settled.day === report.day && !hasSameCurrency(settled, report);
  const others = hasReference
    ? trades.filter((version) => !isOtherLeg(version))
    : trades.filter((version) => version.cancel && hasSameSize(version.report, report));
  if (first || others.length > 0) transactions.askAtOnce(report, 'repeat_or_new', first ? likely : others);
  else transactions.begin(report);
}
