/** Words a question about a report, and puts it on the movements that it concerns. */
import { type Cause, type Question, answerTo, candidateOf, choiceOf, questionId } from '../../fifo/index.js';
import { groupBy, sourceOf } from '../item.js';
import { hasSameCurrency } from './evidence.js';
import type { AccountContext, Report, Transaction, Version } from './record.js';

/** The most candidates that a question shows: the latest. */
const MOST_CANDIDATES = 20;

/** A question about a report, with the versions that it may replace or void, and what was answered. */
export interface Asked {
  readonly question: Question;
  readonly candidates: readonly Version[];
  readonly answer: string | undefined;
  readonly picked: Version | undefined;
}

/** `verb` is what picking a candidate does. Without one, they are only shown. */
export function ask(
  { account, answers }: AccountContext,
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
    id: questionId(verb ?? cause, account, report.record.movement.feed, report.id),
    cause,
    choices: [...candidates.flatMap((version) => choiceFor(version) ?? []), ...others],
    candidates: [
      shown(report, null),
      ...candidates.map((version) => shown(version.report, choiceFor(version))),
    ],
    detail: verb === 'voids' ? candidates.map(rebillHint).join('') : '',
  };
  const answer = answerTo(question, answers);
  return {
    question,
    candidates,
    answer,
    picked: candidates.find((version) => choiceFor(version) === answer),
  };
}

/** Voiding a version that has been replaced changes no cash, which its row would not show. */
const rebillHint = ({ report, replacedOn }: Version) =>
  replacedOn === null
    ? ''
    : `. ${choiceOf('voids', report.id)} changes no cash: that record was replaced on ${replacedOn}, and its replacement stays`;

/**
 * An open question blocks every ledger that its answer could change, from its earliest candidate there.
 * It must wait until all is matched, since a correction may still move a candidate to another date or currency.
 */
export function blockCandidates({ question, candidates }: Asked): void {
  const movementOf = ({ of }: Version) => of.current.report.record.movement;
  for (const ofLedger of groupBy(candidates, (each) => movementOf(each).currency).values()) {
    const earliest = ofLedger.reduce((a, b) => (movementOf(b).date < movementOf(a).date ? b : a));
    earliest.of.questions.push(question);
  }
}

/** A report that may be `earlier` again. */
export interface Presumption {
  readonly report: Report;
  readonly earlier: Version;
  readonly notices: readonly Question[];
}

/** A notice goes on the movement that its report began, corrected or voided. */
export function placeNotices(presumed: readonly Presumption[], all: readonly Transaction[]): void {
  if (presumed.length === 0) return;
  const affected = new Map<Report | null, Transaction>();
  for (const { report, cancel, of } of all.flatMap(({ versions }) => versions))
    affected.set(report, of).set(cancel, of);
  for (const { report, earlier, notices } of presumed)
    (affected.get(report) ?? earlier.of).questions.push(...notices);
}

/** A presumed repeat carries its own notice, which must also follow its movement into another ledger. */
export function followMovement({ report, earlier: { of }, notices }: Presumption): void {
  if (!hasSameCurrency(of.current.report, report)) of.questions.push(...notices);
}
