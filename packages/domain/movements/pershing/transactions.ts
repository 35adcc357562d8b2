import type { Question } from '../../fifo/index.js';
import {
  type Asked,
  type Presumption,
  ask,
  blockCandidates,
  followMovement,
  placeNotices,
} from './asking.js';
import { Day } from './day.js';
import type { ParallelDays } from './parallel-days.js';
import type { AccountContext, Fates, Report, Transaction, Version } from './record.js';

/** A cancel that voids nothing, and what is to be done with it. */
export interface LoneCancel {
  readonly report: Report;
  readonly asked: Asked;
}

/** The movements that one reference's reports amount to so far, and the steps that change them. */
export class Transactions {
  readonly duplicates: Presumption[] = [];
  /** The day whose reports are being taken. */
  today = new Day([]);
  /** The report that is being taken. */
  private taken: Report | undefined;
  private readonly begun: Transaction[] = [];
  private readonly lone: LoneCancel[] = [];
  private readonly doubtful: { transaction: Transaction; asked: Asked }[] = [];
  private readonly blocking: Asked[] = [];
  private readonly presumed: Presumption[] = [];

  constructor(
    readonly context: AccountContext,
    readonly fates: Fates,
    readonly parallelDays: ParallelDays,
  ) {}

  /** While a report is being taken, these leave out another feed's copies. */
  get all(): readonly Transaction[] {
    return this.inSight(this.begun, ({ first }) => first);
  }

  get loneCancels(): readonly LoneCancel[] {
    return this.inSight(this.lone, ({ report }) => report);
  }

  get current(): Version[] {
    return this.all.map(({ current }) => current);
  }

  turnTo(report: Report): void {
    this.taken = report;
    this.today.originalsToCome.delete(report);
  }

  finish(): void {
    this.taken = undefined;
    placeNotices(this.presumed, this.begun);
    this.duplicates.forEach(followMovement);
    this.holdDoubtful();
    for (const asked of this.blocking) blockCandidates(asked);
  }

  /**
   * Whether the movement has been in another currency while it is in question, or while a repeat is only presumed.
   * The doubt would move on with it, and leave a ledger that may be wrong and says nothing.
   */
  leavesDoubtBehind({ of }: Version, { record: { movement } }: Report): boolean {
    const isInDoubt =
      of.omission === 'in_question' ||
      this.doubtful.some(({ transaction }) => transaction === of) ||
      this.duplicates.some(({ notices }) => notices.length > 0);
    return (
      isInDoubt && of.versions.some(({ report }) => report.record.movement.currency !== movement.currency)
    );
  }

  begin(report: Report): Transaction {
    const parts = {
      first: report,
      versions: [],
      trades: [],
      settlements: [],
      omission: null,
      questions: [],
    };
    const transaction = parts as Omit<Transaction, 'current'> as Transaction;
    this.begun.push(transaction);
    this.addVersion(transaction, report);
    return transaction;
  }

  replace({ of: transaction }: Version, report: Report): void {
    transaction.current.replacedOn = report.day;
    this.fates.corrections.add(report.record);
    this.addVersion(transaction, report);
  }

  repeat({ of: transaction }: Version, report: Report): void {
    this.fates.repeats.push(report.record);
    note(transaction, report);
  }

  /** Returns the notices that go with it if it counts. A duplicate stays in the work file, to carry its own. */
  askIfDuplicate(report: Report, earlier: Version, presumed: 'repeat' | 'new'): Question[] | undefined {
    const { question, answer } = ask(
      this.context,
      report,
      'possible_duplicate',
      null,
      [earlier],
      ['repeat', 'new'],
    );
    const notices = answer === undefined ? [question] : [];
    if ((answer ?? presumed) === 'new') return notices;
    this.today.cancelsToCome.delete(report);
    this.duplicates.push({ report, earlier, notices });
    return undefined;
  }

  /** For one that counts meanwhile. */
  presume(presumption: Presumption): void {
    this.presumed.push(presumption);
  }

  /** For a repeat that belongs to no transaction in particular. */
  passOver(report: Report): void {
    this.today.cancelsToCome.delete(report);
    this.fates.repeats.push(report.record);
  }

  cancel(version: Version, report: Report): void {
    version.cancel = report;
    this.fates.corrections.add(report.record);
  }

  addLoneCancel(report: Report, asked: Asked): void {
    this.lone.push({ report, asked });
    if (asked.answer === undefined && asked.question.cause === 'unmatched_cancel') this.blocking.push(asked);
  }

  askAtOnce(
    report: Report,
    cause: 'repeat_or_new' | 'unmatched_correction',
    among: readonly Version[],
  ): void {
    const asked = ask(this.context, report, cause, 'replaces', among, ['new', 'ignore']);
    const transaction = this.follow(report, asked);
    if (transaction && asked.answer === undefined) this.hold(transaction, asked);
  }

  /** For a report that may double one of its rivals. Later records often settle that, so it is asked about last. */
  beginInDoubt(report: Report, rivals: readonly Version[]): void {
    if (rivals.length === 0) return void this.begin(report);
    const asked = ask(this.context, report, 'repeat_or_new', 'replaces', rivals, ['new', 'ignore']);
    const transaction = this.follow(report, asked);
    if (transaction && asked.answer === undefined) this.doubtful.push({ transaction, asked });
  }

  /** The doubt is gone once a transaction or all its rivals are cancelled, or each has had its own S record. */
  private holdDoubtful(): void {
    for (const { transaction, asked } of this.doubtful) {
      const isApart = ({ of }: Version) =>
        of.current.cancel !== null || (of.settlements.length > 0 && transaction.settlements.length > 0);
      if (!transaction.current.cancel && !asked.candidates.every(isApart)) this.hold(transaction, asked);
    }
  }

  /** Does as answered. Returns the report's own transaction, unless it has joined another. */
  private follow(report: Report, { answer, picked }: Asked): Transaction | undefined {
    if (picked) {
      this.replace(picked, report);
      return undefined;
    }
    const transaction = this.begin(report);
    if (answer === 'ignore') transaction.omission = 'ignored';
    return transaction;
  }

  private hold(transaction: Transaction, asked: Asked): void {
    transaction.omission = 'in_question';
    transaction.questions.push(asked.question);
    this.blocking.push(asked);
  }

  private inSight<T>(all: readonly T[], reportOf: (each: T) => Report): readonly T[] {
    const { taken, parallelDays } = this;
    return !taken || parallelDays.isEmpty
      ? all
      : all.filter((each) => !parallelDays.separates(taken, reportOf(each)));
  }

  private addVersion(transaction: Transaction, report: Report): void {
    transaction.current = { report, of: transaction, cancel: null, replacedOn: null };
    transaction.versions.push(transaction.current);
    note(transaction, report);
  }
}

function note(transaction: Transaction, report: Report): void {
  const { isTrade, isSettlement } = report.record.facts;
  if (isTrade) (isSettlement ? transaction.settlements : transaction.trades).push(report);
}
