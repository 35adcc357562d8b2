/** Goes through one reference's reports in Pershing's order, and decides what each does to those before it. */
import { groupBy, preferring } from '../item.js';
import {
  areEquivalent,
  couldCancel,
  hasSameCash,
  hasSameSize,
  isRecent,
  isSameTrade,
  likeliestCancelled,
  likeliestCorrected,
  nearlyCancels,
} from './evidence.js';
import type { Report, Transaction, Version } from './record.js';
import type { Reports } from './repeats.js';
import type { Asked, Transactions } from './transactions.js';

/** A cancel that voids nothing, and what is to be done with it. */
export interface LoneCancel {
  readonly report: Report;
  readonly asked: Asked;
}

const isIntraday = ({ record }: Report) => record.movement.feed === 'gact';

/** Two rows of one file are never the same report. Messages saved to a file are still messages. */
const isInOneFile = (a: Report, b: Report) => !isIntraday(a) && a.record.order === b.record.order;

export class Matching {
  readonly loneCancels: LoneCancel[] = [];
  /** Today's cancels that have not been matched yet. */
  private cancels = new Set<Report>();
  /** Reports that may double another. Later records often settle that, so they are asked about last. */
  private readonly doubtful: { transaction: Transaction; asked: Asked }[] = [];
  private readonly byChecksum = new Map<number, Report>();

  constructor(
    private readonly transactions: Transactions,
    private readonly reports: Reports,
  ) {
    for (const day of groupBy(reports.standing, (report) => report.day).values()) {
      this.cancels = new Set(day.filter(({ record }) => record.facts.isCancel));
      for (const report of day) this.take(report);
      for (const report of this.cancels) this.takeCancel(report, true);
    }
    for (const { transaction, asked } of this.doubtful)
      if (!isSettled(transaction, asked)) transactions.hold(transaction, asked);
  }

  private take(report: Report): void {
    const { isCancel, isCorrection, isTrade, isSettlement } = report.record.facts;
    const isPlainTrade = isTrade && !isCancel && !isCorrection && !isSettlement;
    const twin = this.twinOf(report);
    const count = this.transactions.all.length;
    const duplicate = twin && !isPlainTrade && !isSettlement ? this.askIfSentTwice(report, twin) : undefined;
    if (duplicate?.isRepeat) {
      this.cancels.delete(report);
      this.transactions.fates.repeats.push(report.record);
    } else if (isCancel) this.takeCancel(report, isTrade && isIntraday(report));
    else if (isSettlement && (!isCorrection || this.settles(report))) this.takeSettlement(report);
    else if (isCorrection) this.takeCorrection(report);
    else if (isTrade) this.takeTrade(report);
    else this.takeEntry(report);
    if (duplicate?.asked.answer === undefined && duplicate)
      (this.transactions.all[count] ?? duplicate.asked.candidates[0]?.of)?.questions.push(
        duplicate.asked.question,
      );
  }

  /** An earlier message that differs from this one only in its header. */
  private twinOf(report: Report): Report | undefined {
    const { checksum } = report.record.facts;
    if (checksum === null) return undefined;
    const earlier = this.byChecksum.get(checksum);
    this.byChecksum.set(checksum, earlier ?? report);
    return earlier && hasSameCash(earlier, report) ? earlier : undefined;
  }

  /** Two equal fees are common, so an entry counts until somebody says otherwise. An amendment does not. */
  private askIfSentTwice(report: Report, twin: Report): { asked: Asked; isRepeat: boolean } | undefined {
    const { isTrade, isCorrection, isCancel } = report.record.facts;
    const versions = this.transactions.all.flatMap((each) => each.versions);
    const earlier = versions.find((version) => version.report === twin || version.cancel === twin);
    if (!earlier) return undefined;
    // With nothing else to void, a second cancel can only be the first again.
    if (isCancel && this.cancellable(report).length === 0) return undefined;
    const asked = this.transactions.ask(report, 'possible_duplicate', null, [earlier], ['repeat', 'new']);
    return { asked, isRepeat: (asked.answer ?? (isTrade || isCorrection ? 'repeat' : 'new')) === 'repeat' };
  }

  private takeEntry(report: Report): void {
    const earlier = this.reports.changed.get(report);
    this.beginOrAsk(
      report,
      earlier ? this.transactions.current.filter((version) => earlier.includes(version.report)) : [],
    );
  }

  private takeTrade(report: Report): void {
    const { transactions } = this;
    const { facts } = report.record;
    const rivals = transactions.all.filter(
      ({ versions, trades }) =>
        versions.some(
          (version) =>
            isSameTrade(version.report, report) &&
            (facts.group !== '' || hasSameSize(version.report, report)),
        ) && !trades.some((trade) => isInOneFile(trade, report)),
    );
    const live = rivals.filter(({ current }) => !current.cancel);
    const settledFirst = live.find(
      ({ trades, current }) => trades.length === 0 && hasSameCash(current.report, report),
    );
    if (settledFirst) return transactions.repeat(settledFirst.current, report);
    const whenIssued = live.filter(({ current }) => current.report.record.movement.flaw === 'when_issued');
    if (whenIssued[0] && whenIssued.length === 1 && report.record.movement.flaw === null)
      return transactions.replace(whenIssued[0].current, report);

    const isSame = (other: Report) =>
      hasSameCash(other, report) && other.record.facts.accountType === facts.accountType;
    const isRebill = ({ current }: Transaction) =>
      this.isCancelledToday(current) && !(isIntraday(report) && current.report.day === report.day);
    const same = live.find(
      (rival) => !isRebill(rival) && [...rival.trades, rival.current.report].some(isSame),
    );
    if (same) {
      const asked = transactions.ask(report, 'possible_duplicate', null, [same.current], ['repeat', 'new']);
      if (asked.answer === 'new') return void transactions.begin(report);
      if (asked.answer === undefined) same.questions.push(asked.question);
      return transactions.repeat(same.current, report);
    }
    // The very message of a cancelled trade may be its rebill, or may have been sent again.
    const isResent = ({ trades }: Transaction) =>
      facts.checksum !== null && trades.some(({ record }) => record.facts.checksum === facts.checksum);
    const cancelled = rivals.filter((rival) => rival.current.cancel && isResent(rival));
    if (cancelled.length > 0)
      return this.askAtOnce(
        report,
        'repeat_or_new',
        cancelled.map(({ current }) => current),
      );
    const isRebilled = rivals.some(
      ({ current }) => current.cancel?.day === report.day || this.isCancelledToday(current),
    );
    this.beginOrAsk(report, isRebilled ? [] : live.map(({ current }) => current));
  }

  private settles(report: Report): boolean {
    return this.transactions.current.some(
      (version) => isSameTrade(version.report, report) && hasSameCash(version.report, report),
    );
  }

  private takeSettlement(report: Report): void {
    const { transactions } = this;
    const trades = transactions.current.filter(
      ({ report: trade, of }) =>
        isSameTrade(trade, report) && !of.settlements.some((other) => isInOneFile(other, report)),
    );
    const live = trades.filter(({ cancel }) => !cancel);
    const open = live.filter(({ of }) => of.settlements.length === 0);
    const same = [...open, ...live].find((version) => hasSameCash(version.report, report));
    if (same) return transactions.repeat(same, report);
    const likely = preferring(open, (version) => hasSameSize(version.report, report));
    const [first] = likely;
    // Without a reference, only its size says that a trade is this one.
    const isItsOwn = first && (report.record.facts.group !== '' || hasSameSize(first.report, report));
    if (isItsOwn && areEquivalent(likely)) return transactions.replace(first, report);
    const isCancelled = ({ cancel, report: trade }: Version) => cancel && hasSameSize(trade, report);
    const others = report.record.facts.group === '' ? trades.filter(isCancelled) : trades;
    if (first || others.length > 0) this.askAtOnce(report, 'repeat_or_new', first ? likely : others);
    else transactions.begin(report);
  }

  private takeCorrection(report: Report): void {
    const { transactions } = this;
    const pointed = likeliestCorrected(report, transactions.current);
    const isRebilled = (version: Version) =>
      version.cancel?.day === report.day || this.isCancelledToday(version);
    const rebilled = pointed.filter(isRebilled);
    const again = pointed.find(
      ({ report: other, cancel }) =>
        !cancel &&
        other.record.facts.isCorrection &&
        hasSameCash(other, report) &&
        !isInOneFile(other, report),
    );
    if (again && rebilled.length === 0 && pointed.length === 1) return transactions.repeat(again, report);
    // Which of several cancelled versions it revives makes no difference to the books.
    const [first] = rebilled.length > 0 ? rebilled : pointed;
    const isClear =
      rebilled.length > 0 ||
      pointed.every(({ cancel }) => cancel) ||
      (areEquivalent(pointed) && pointed.every(({ cancel }) => !cancel));
    if (first && isClear) return transactions.replace(first, report);
    const recent = transactions.current.filter((version) => isRecent(report, version));
    this.askAtOnce(report, 'unmatched_correction', first ? pointed : recent);
  }

  private isCancelledToday(version: Version): boolean {
    return !version.cancel && [...this.cancels].some((cancel) => couldCancel(cancel, version.report));
  }

  private cancellable(cancel: Report): Version[] {
    return this.transactions.all.flatMap(({ versions, omission }) =>
      omission === 'ignored'
        ? []
        : versions.filter((version) => !version.cancel && couldCancel(cancel, version.report)),
    );
  }

  /** Unless `isLastTry`, a cancel without an original waits for the rest of its day. */
  private takeCancel(report: Report, isLastTry: boolean): void {
    const { transactions } = this;
    const likely = likeliestCancelled(report, this.cancellable(report));
    if (likely.length === 0 && !isLastTry) return;
    this.cancels.delete(report);
    const original =
      report.record.facts.isTrade || report.record.movement.feed === 'ft90' ? likely[0] : likely.at(-1);
    if (original && areEquivalent(likely)) return transactions.cancel(original, report);
    const isAgain = ({ versions }: Transaction) =>
      versions.some(
        ({ cancel, report: voided }) => cancel && !isInOneFile(cancel, report) && couldCancel(report, voided),
      );
    if (!original && transactions.all.some(isAgain))
      return void transactions.fates.repeats.push(report.record);

    const live = transactions.current.filter(({ cancel }) => !cancel);
    const near = original ? likely : live.filter((version) => nearlyCancels(report, version.report));
    const asked =
      near.length > 0
        ? transactions.ask(report, 'unmatched_cancel', 'voids', near, original ? ['ignore'] : UNMATCHED)
        : transactions.ask(
            report,
            'cancel_without_original',
            'voids',
            live.filter((version) => hasSameSize(report, version.report)),
            UNMATCHED,
          );
    if (asked.picked) transactions.cancel(asked.picked, report);
    else this.loneCancels.push({ report, asked });
  }

  /** Counts a report for the present, and asks in the end if its rivals still stand. */
  private beginOrAsk(report: Report, rivals: readonly Version[]): void {
    const { transactions } = this;
    if (rivals.length === 0) return void transactions.begin(report);
    const asked = transactions.ask(report, 'repeat_or_new', 'replaces', rivals, ['new', 'ignore']);
    const transaction = this.follow(report, asked);
    if (transaction && asked.answer === undefined) this.doubtful.push({ transaction, asked });
  }

  private askAtOnce(
    report: Report,
    cause: 'repeat_or_new' | 'unmatched_correction',
    among: readonly Version[],
  ): void {
    const asked = this.transactions.ask(report, cause, 'replaces', among, ['new', 'ignore']);
    const transaction = this.follow(report, asked);
    if (transaction && asked.answer === undefined) this.transactions.hold(transaction, asked);
  }

  /** Does as answered. Returns the report's own transaction, unless it has joined another. */
  private follow(report: Report, { answer, picked }: Asked): Transaction | undefined {
    if (picked) return void this.transactions.replace(picked, report);
    const transaction = this.transactions.begin(report);
    if (answer === 'ignore') transaction.omission = 'ignored';
    return transaction;
  }
}

const UNMATCHED = ['cash-in', 'cash-out', 'ignore'];

/** A second T is no longer in doubt once it or its rivals are cancelled, or each has had its own S record. */
function isSettled(transaction: Transaction, { candidates }: Asked): boolean {
  const hasSettled = ({ settlements }: Transaction) => settlements.length > 0;
  return (
    transaction.current.cancel !== null ||
    candidates.every(({ of }) => of.current.cancel !== null || (hasSettled(of) && hasSettled(transaction)))
  );
}
