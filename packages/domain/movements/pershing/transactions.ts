import {
  type Answers,
  type Cause,
  type Question,
  answerTo,
  candidateOf,
  choiceOf,
  questionId,
} from '../../fifo/index.js';
import { sourceOf } from '../item.js';
import { hasSameCash } from './evidence.js';
import type { Fates, Report, Transaction, Version } from './record.js';

/** The most candidates that a question shows: the latest. */
const MOST_CANDIDATES = 20;

/** A question about a report, with the versions that it may replace or void, and what was answered. */
export interface Asked {
  readonly question: Question;
  readonly candidates: readonly Version[];
  readonly answer: string | undefined;
  readonly picked: Version | undefined;
}

/** The movements that one reference's reports amount to so far, and the steps that change them. */
export class Transactions {
  readonly all: Transaction[] = [];

  constructor(
    private readonly account: string,
    private readonly answers: Answers,
    readonly fates: Fates,
  ) {}

  get current(): Version[] {
    return this.all.map(({ current }) => current);
  }

  begin(report: Report): Transaction {
    const parts = { first: report, versions: [], trades: [], settlements: [], omission: null, questions: [] };
    const transaction = parts as Omit<Transaction, 'current'> as Transaction;
    this.all.push(transaction);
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

  /** An S record usually repeats its T, which then stays the source. */
  repeatOrReplace(version: Version, report: Report): void {
    if (hasSameCash(version.report, report)) this.repeat(version, report);
    else this.replace(version, report);
  }

  cancel(version: Version, report: Report): void {
    version.cancel = report;
    this.fates.corrections.add(report.record);
  }

  /** `verb` is what picking a candidate does. Without one, they are only shown. */
  ask(
    report: Report,
    cause: Cause,
    verb: 'replaces' | 'voids' | null,
    among: readonly Version[],
    others: readonly string[],
  ): Asked {
    const candidates = among.slice(-MOST_CANDIDATES);
    const choiceFor = (version: Version) => verb && choiceOf(verb, version.report.id);
    const shown = ({ record: { movement } }: Report, choice: string | null) =>
      candidateOf({ ...movement, source: sourceOf(movement) }, movement.currency, choice);
    const question = {
      id: questionId(verb ?? cause, this.account, report.record.movement.feed, report.id),
      cause,
      choices: [...candidates.flatMap((version) => choiceFor(version) ?? []), ...others],
      candidates: [
        shown(report, null),
        ...candidates.map((version) => shown(version.report, choiceFor(version))),
      ],
      detail: '',
    };
    const answer = answerTo(question, this.answers);
    return {
      question,
      candidates,
      answer,
      picked: candidates.find((version) => choiceFor(version) === answer),
    };
  }

  /** Keeps a transaction out, and blocks every ledger that the answer could change, from the earliest day on. */
  hold(transaction: Transaction, { question, candidates }: Asked): void {
    transaction.omission = 'in_question';
    transaction.questions.push(question);
    const { currency, date } = transaction.current.report.record.movement;
    const earliest = new Map([[currency, date]]);
    for (const { report, of } of candidates) {
      const other = report.record.movement;
      if (other.date >= (earliest.get(other.currency) ?? '9999')) continue;
      earliest.set(other.currency, other.date);
      of.questions.push(question);
    }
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
