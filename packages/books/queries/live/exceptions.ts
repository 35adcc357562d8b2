import type { IsoDate } from '../../../domain/calendar/index.js';
import type { LedgerName } from '../../../domain/journal/index.js';
import type { Books } from '../../valuation/index.js';
import { exceptionsOf, unreadableMessages } from '../exception-views.js';
import type { ExceptionView } from '../model.js';
import { openQuestions } from '../questions.js';
import { Viewer } from '../views.js';
import type { ReadModel } from './read-model.js';
import type { LedgerSummary } from './summaries.js';

function exceptionsIn(model: ReadModel, name: LedgerName, asOf: IsoDate | null): Iterable<ExceptionView> {
  const viewer = model.viewerOf(name);
  const ledger = viewer.books.ledger(name);
  return ledger ? exceptionsOf(viewer, ledger.asOf(asOf)) : [];
}

/** With their ids as their sources, so that a page can offer to retract them. */
function unreadableIn(books: Books): ExceptionView[] {
  const viewer = new Viewer(books);
  const sources = books.unreadable().map(([fileId]) => viewer.source({ fileId, line: 1 }));
  return unreadableMessages(viewer).map((exception, n) => ({ ...exception, source: sources[n] ?? null }));
}

/** The open questions of the same kind, with the same choices, from the same file, this one included. */
export function questionsLike(model: ReadModel, { code, choices, source }: ExceptionView): string[] {
  return openQuestions(model.books.all)
    .filter((each) => each.code === code && each.choices.join() === choices.join())
    .filter(({ fileIds }) => source !== null && fileIds.includes(source.fileId))
    .map(({ id }) => id);
}

export function findQuestion(model: ReadModel, ledger: LedgerName, id: string): ExceptionView | undefined {
  for (const exception of exceptionsIn(model, ledger, null)) if (exception.id === id) return exception;
  return undefined;
}

/** What blocks these ledgers, which among many notices would be hard to find. */
export function blockingExceptions(
  model: ReadModel,
  ledgers: readonly LedgerSummary[],
  asOf: IsoDate | null,
): ExceptionView[] {
  return ledgers
    .filter(({ isBlocked }) => isBlocked)
    .flatMap((ledger) => [...exceptionsIn(model, ledger, asOf)].filter(({ blocking }) => blocking));
}

/**
 * The exceptions of these ledgers, blocked ledgers first. One that lies wholly outside a slice is not read.
 * `asOf` is the day of the summaries, if they are not of now.
 */
export function exceptionList(
  model: ReadModel,
  ledgers: readonly LedgerSummary[],
  {
    asOf = null,
    withUnreadable = false,
  }: { asOf?: IsoDate | null | undefined; withUnreadable?: boolean } = {},
): { count: number; slice(start: number, end: number): ExceptionView[] } {
  const listOf = (ledger: LedgerSummary) => ({
    count: ledger.exceptions,
    read: () => exceptionsIn(model, ledger, asOf),
  });
  const unreadable = withUnreadable ? model.books.all.flatMap(unreadableIn) : [];
  const lists = [
    ...ledgers.filter(({ isBlocked }) => isBlocked).map(listOf),
    { count: unreadable.length, read: () => unreadable },
    ...ledgers.filter(({ isBlocked, exceptions }) => !isBlocked && exceptions > 0).map(listOf),
  ];
  function slice(start: number, end: number): ExceptionView[] {
    const found: ExceptionView[] = [];
    let first = 0;
    for (const list of lists) {
      let index = first;
      first += list.count;
      for (const exception of first > start && index < end ? list.read() : []) {
        if (index >= start) found.push(exception);
        if (++index === end) return found;
      }
    }
    return found;
  }
  return { count: lists.reduce((sum, { count }) => sum + count, 0), slice };
}
