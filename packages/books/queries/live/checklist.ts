/** How far the close of a month has come. It only reports: what refuses a close is the close itself. */
import { type IsoDate, addDays, localDate } from '../../../domain/calendar/index.js';
import { RUN_KINDS, isClosed, isSelected, laterOf, total } from '../../../domain/journal/index.js';
import { ALL_LEDGERS, Revaluations } from '../../valuation/index.js';
import { refusalSubject } from '../notes.js';
import { staleRevaluations } from '../run-notices.js';
import { controlStateOf, reversalIdOf } from './approvals.js';
import type { Reconciliations } from './breaks.js';
import { type Month, monthOf } from './month.js';
import type { ReadModel } from './read-model.js';
import type { LedgerSummaries, MonthSummary } from './summaries.js';

interface Queries {
  readonly model: ReadModel;
  readonly summaries: LedgerSummaries;
  readonly reconciliations: Reconciliations;
}

export type Checklist = Awaited<ReturnType<typeof checklistOf>>;

/**
 * The month after the close. Before the first close it is the last month that has been posted, or else the first
 * with a movement. `configured` is the config's closed-through date.
 */
export function openMonth({ model, summaries }: Queries, configured: IsoDate | undefined): Month {
  const closedThrough = laterOf(controlStateOf(model).closedThrough, configured ?? null);
  if (closedThrough !== null) return monthOf(addDays(closedThrough, 1));
  const posted = standingFinalRuns(model).flatMap(({ request }) => request.cutOff ?? []);
  const firstDates = summaries.all.flatMap(({ firstDate }) => firstDate ?? []);
  // What is dated on a month's last day, with nothing before it, is the next month's opening balance.
  const first = firstDates.sort()[0];
  return monthOf(posted.sort().at(-1) ?? (first ? addDays(first, 1) : localDate(model.pipeline.now())));
}

const standingFinalRuns = (model: ReadModel) =>
  model
    .runs()
    .filter(({ request, status }) => request.mode === 'final' && status === 'done')
    .filter(({ request }) => request.reverses === null && reversalIdOf(model, request.runId) === null);

export async function checklistOf({ model, summaries, reconciliations }: Queries, month: Month) {
  const { result, breaks } = await reconciliations.of({ asOf: month.to });
  const dues = await summaries.dueUpTo(month.to);
  const ledgers = summaries.in(month);
  const open = breaks.filter(({ note }) => !note);
  const missing = open.filter(({ found }) => found.check === 'missing-file').length;
  const refused = model
    .allFiles()
    .filter((file) => file.status === 'refused' && !model.noteOn(refusalSubject(file)));
  const unreadable = model.books.all.flatMap((books) => books.unreadable()).length;
  const movements = ledgers.reduce((count, ledger) => count + ledger.movements, 0);
  const blocked = ledgers.filter(({ isBlocked }) => isBlocked);
  const runs = standingFinalRuns(model).filter(({ request }) => request.cutOff === month.to);
  const { closedThrough } = controlStateOf(model);
  const revaluation = revaluationOf(model, ledgers, month.to);
  return {
    month,
    /** Without any ledger, the steps after the first have nothing to say. */
    isEmpty: ledgers.length === 0,
    files: {
      isDone: movements > 0 && refused.length + missing + unreadable === 0,
      movements,
      refused,
      missing,
      unreadable,
    },
    questions: { isDone: blocked.length === 0, blocked },
    breaks: {
      isDone: open.length === missing,
      checked: result.checked,
      open: open.length - missing,
      explained: breaks.length - open.length,
    },
    realized: {
      isDone: dues.length === 0 && blocked.length === 0,
      due: total(dues),
      ledgers: dues.length,
      runs: runs.filter(({ request, entries }) => !RUN_KINDS[request.kind].revalues && entries > 0),
    },
    revalued: {
      ...revaluation,
      isDone: revaluation.lacking === 0 && !revaluation.isStale,
      runs: runs.filter(({ request }) => RUN_KINDS[request.kind].revalues),
    },
    closed: { isDone: isClosed(month.to, closedThrough), closedThrough },
  };
}

/** A balance needs revaluing unless a posted revaluation of that day covers it, or it is worth just what it cost. */
function revaluationOf(model: ReadModel, ledgers: readonly MonthSummary[], asOf: IsoDate) {
  const books = model.books.all;
  const posted = new Revaluations(model.books.of(0)).standing(null).filter((each) => each.asOf === asOf);
  const held = ledgers.filter(({ unrealized }) => unrealized !== 0n);
  const unrated = held.filter(({ unrealized }) => unrealized === null);
  return {
    lacking: held.filter(
      (ledger) => ledger.unrealized === null || !posted.some((each) => isSelected(ledger, each)),
    ).length,
    unratedCurrencies: [...new Set(unrated.map(({ currency }) => currency))].sort(),
    isStale: posted.length > 0 && staleRevaluations(books, ALL_LEDGERS, asOf).length > 0,
  };
}
