import { type Period, periodBefore } from '../../../domain/calendar/index.js';
import { type Selection, total } from '../../../domain/journal/index.js';
import { type BaseCurrency, Money } from '../../../domain/money/index.js';
import type { Entry } from '../../../streams/events/index.js';
import type { Pipeline } from '../../../streams/pipeline/index.js';
import { type Books, signingsOf } from '../../valuation/index.js';
import { byLedger, survey } from '../report.js';
import { listRuns } from '../runs.js';
import { Viewer, resultOf } from '../views.js';
import { entriesIn, postedOf } from './entries.js';
import { Highlights } from './highlights.js';
import type { PeriodLedger, PeriodReport, PeriodTotals } from './model.js';
import { rollForward } from './roll-forward.js';
import { ledgersIn, stretchesOf } from './stretches.js';

export * from './evidence.js';
export type * from './model.js';

export interface PeriodOptions extends Period {
  readonly account?: string | null | undefined;
  readonly currency?: string | null | undefined;
  readonly firm?: string | null | undefined;
}

/** `books` are as they stand now. The ledgers' lists can be read for as long as those are open. */
export async function periodReport(
  pipeline: Pipeline,
  books: readonly Books[],
  options: PeriodOptions,
): Promise<PeriodReport> {
  const { from, to, account = null, currency = null, firm = null } = options;
  const { base } = pipeline;
  const [period, before, selection] = [{ from, to }, periodBefore({ from, to }), { account, currency }];
  const runs = await listRuns(pipeline);
  const both = await entriesIn(pipeline, runs, { from: before.from, to }, selection);
  const entries = both.filter(({ glDate }) => glDate >= from).sort(byLedger);
  const runIds = new Set(entries.map(({ runId }) => runId));
  const posting = runs.filter(({ request }) => runIds.has(request.runId));
  const signing = books[0] && signingsOf(books[0]).find(({ through }) => through >= to);
  const dues: { currency: string; gain: bigint; loss: bigint }[] = [];

  const highlights = new Highlights();
  const ledgers = ledgersOf(books, period, selection, highlights);
  const dueIn = (parts: typeof dues) => resultOf(total(parts), base).net;
  const currencies = [...new Set([...ledgers, ...entries, ...dues].map((each) => each.currency))].sort();
  return {
    ...period,
    base,
    firm,
    selection,
    close: signing ? { ...signing.author, isForced: false } : null,
    preparedBy: [...new Set(posting.map(({ request }) => request.requestedBy))],
    approvedBy: [],
    ledgers,
    totals: totalsOf(period, ledgers, entries, base),
    previous: totalsOf(
      before,
      ledgersOf(books, before, selection),
      both.filter(({ glDate }) => glDate < from),
      base,
    ),
    due: dueIn(dues),
    currencies: currencies.map((code) => {
      const isIn = (each: { currency: string }) => each.currency === code;
      return { currency: code, posted: postedOf(entries.filter(isIn), base), due: dueIn(dues.filter(isIn)) };
    }),
    days: highlights.days(base),
    largest: highlights.largest,
    entries,
    exceptions: signing ? [] : survey(books, selection, to).exceptions,
  };
}

function ledgersOf(
  partitions: readonly Books[],
  period: Period,
  selection: Selection,
  highlights?: Highlights,
): PeriodLedger[] {
  const ledgers = partitions.flatMap((books) => {
    const [viewer, stretches] = [new Viewer(books), stretchesOf(books, period)];
    return ledgersIn(stretches, selection).flatMap(
      (name) =>
        rollForward(viewer, stretches, name, (ledger, row) => highlights?.see(viewer, ledger, row)) ?? [],
    );
  });
  return ledgers.sort(byLedger);
}

function totalsOf(
  period: Period,
  ledgers: readonly PeriodLedger[],
  entries: readonly Entry[],
  base: BaseCurrency,
): PeriodTotals {
  return {
    ...period,
    ...resultOf(total(ledgers.map(({ gain, loss }) => ({ gain: gain.amount, loss: loss.amount }))), base),
    lateNet: ledgers.reduce((sum, { late }) => sum.plus(late.net), new Money(0n, base.places)),
    posted: postedOf(entries, base),
  };
}
