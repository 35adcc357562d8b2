/** The questions about a whole ledger. They block it whatever a run's cut-off. */
import type { IsoDate } from '../../domain/calendar/index.js';
import {
  type FeedPick,
  type Question,
  type Revision,
  answerTo,
  candidateOf,
  isPicked,
  keyOf,
  overlapsOf,
  questionId,
} from '../../domain/fifo/index.js';
import { groupBy } from '../../domain/movements/index.js';
import * as a from '../../streams/avro/index.js';
import type { Books } from './books.js';
import { bookedQuestion, bookedUpTo, configuredPicks, overlapQuestion } from './rules.js';
import type { StoredLedger } from './stored-ledger.js';

const MOST_CANDIDATES = 20;

/** Those that are open. */
export function ledgerQuestions(books: Books, ledger: StoredLedger): Question[] {
  const { closedPeriod, droppedByPick } = ledger.changes;
  const { spans } = ledger.register;
  const hasBooked = bookedUpTo(books, ledger, ledger.state.rules.startDate).length > 0;
  return [
    ...(spans.length < 2 ? [] : overlapsOf(spans, configuredPicks(books.settings.policy, ledger))).map(
      (overlap) => overlapQuestion(ledger, overlap),
    ),
    droppedByPick?.question,
    closedPeriod && hasChangedClosedDays(books, ledger) ? closedPeriod : undefined,
    hasBooked ? bookedQuestion(books, ledger) : undefined,
  ].flatMap((question) =>
    question && answerTo(question, books.answers.choiceOf) === undefined ? [question] : [],
  );
}

export function isBlocked(books: Books, ledger: StoredLedger): boolean {
  return ledger.state.totals.blocking > 0 || ledgerQuestions(books, ledger).length > 0;
}

/** By key, what each difference of a closed period was before somebody changed it. */
const changedIn = (ledger: StoredLedger) => ledger.key('changed');

function hasChangedClosedDays({ store, settings }: Books, ledger: StoredLedger): boolean {
  const [[first] = []] = store.scan(changedIn(ledger), a.amount);
  const date: IsoDate | undefined = first?.slice(changedIn(ledger).length).slice(0, 10);
  return date !== undefined && date <= (settings.closedThrough ?? '');
}

/**
 * Asks when a person's change, as opposed to late input, alters what was posted in a closed period. The question
 * goes away once every such difference is back where it was.
 */
export function guardClosedPeriod(
  books: Books,
  ledger: StoredLedger,
  revision: Revision,
  closedThrough: IsoDate | null,
): void {
  const { store, answers } = books;
  const { row, difference, replaces, postedBefore, revisedAt } = revision;
  const key = changedIn(ledger) + keyOf(row.item);
  let question = ledger.changes.closedPeriod;
  if (question && answers.choiceOf(question.id) !== undefined) {
    store.clear(changedIn(ledger));
    question = null;
  }
  const before = question ? store.get(key, a.amount) : undefined;
  if (before !== undefined && (difference === before || difference === postedBefore)) store.delete(key);
  const isAltered = before === undefined && difference !== replaces && difference !== postedBefore;
  if (isAltered && row.item.date <= (closedThrough ?? '') && books.postings.of(ledger)(row.item.date, -1)) {
    if (!question || !store.hasAny(changedIn(ledger))) {
      const id = questionId('closed period', ledger.account, ledger.currency, String(revisedAt));
      question = { id, cause: 'changes_closed_period', choices: ['post'], candidates: [], detail: '' };
    }
    store.put(key, a.amount, replaces);
    const candidates = [...question.candidates, candidateOf(row.item, ledger.currency)].slice(
      0,
      MOST_CANDIDATES,
    );
    question = { ...question, candidates };
  }
  ledger.changes = { ...ledger.changes, closedPeriod: question };
}

/** Asks while the config's pick leaves out posted movements that the picked feed does not have. */
export function guardPick(books: Books, ledger: StoredLedger, picksBefore: readonly FeedPick[]): void {
  const picks = configuredPicks(books.settings.policy, ledger);
  const isPosted = books.postings.of(ledger);
  const rows = Array.from(ledger.state.rows.forwards());
  const cashOf = ({ item }: (typeof rows)[number]) => `${item.date} ${item.amount}`;
  const counted = groupBy(
    rows.filter(({ value, item }) => value && item.feed !== 'ledger'),
    cashOf,
  );
  const dropped = rows.filter((row) => {
    const { date, source, voided, omission, flaw } = row.item;
    if (isPicked(row.item, picks) || !isPicked(row.item, picksBefore) || voided || omission || flaw)
      return false;
    return isPosted(date, books.file(source.fileId)?.order ?? Infinity) && !counted.get(cashOf(row))?.pop();
  });
  const question: Question = {
    id: questionId('pick', ledger.account, ledger.currency, JSON.stringify(picks)),
    cause: 'pick_drops_posted',
    choices: ['drop'],
    candidates: dropped.slice(0, MOST_CANDIDATES).map(({ item }) => candidateOf(item, ledger.currency)),
    detail: `: ${dropped.length} in all`,
  };
  const isOpen = dropped.length > 0 && answerTo(question, books.answers.choiceOf) === undefined;
  ledger.changes = { ...ledger.changes, droppedByPick: isOpen ? { question, picksBefore } : null };
}
