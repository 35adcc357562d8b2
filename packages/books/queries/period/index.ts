import { isDeepStrictEqual } from 'node:util';
import { type IsoDate, type Period, periodBefore } from '../../../domain/calendar/index.js';
import { LotstreamError } from '../../../domain/errors/index.js';
import { type Selection, total } from '../../../domain/journal/index.js';
import { type BaseCurrency, Money } from '../../../domain/money/index.js';
import { AUDIT, type Entry } from '../../../streams/events/index.js';
import { type Pipeline, readAll } from '../../../streams/pipeline/index.js';
import { type Books, signedLedgers, signingsOf } from '../../valuation/index.js';
import { approverOf } from '../controls.js';
import { duesOf } from '../dues.js';
import { byLedger, survey } from '../report.js';
import { staleRevaluations } from '../run-notices.js';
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
  const close = await closeOf(pipeline, books, to);
  const dues = await duesOf(pipeline, close?.books ?? books, selection, to, close?.event);

  const highlights = new Highlights();
  const ledgers = ledgersOf(books, period, selection, highlights);
  const dueIn = (parts: typeof dues) => resultOf(total(parts), base).net;
  const currencies = [...new Set([...ledgers, ...entries, ...dues].map((each) => each.currency))].sort();
  return {
    ...period,
    base,
    firm,
    selection,
    close: close ? { ...close.event.author, isForced: close.event.isForced } : null,
    preparedBy: [...new Set(posting.map(({ request }) => request.requestedBy))],
    approvedBy: [...new Set(posting.flatMap((run) => approverOf(run, books)?.by ?? []))],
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
    exceptions: close
      ? []
      : [
          ...survey(books, selection, to, { skipsSigned: true }).exceptions,
          ...staleRevaluations(books, selection, to),
        ],
  };
}

/** The close that covers a day, with each partition's ledgers as it signed them. */
async function closeOf({ log }: Pipeline, partitions: readonly Books[], day: IsoDate) {
  const signed = partitions.flatMap((books) => {
    const signing = signingsOf(books).find(({ through }) => through >= day);
    return signing
      ? { ...signing, ledgers: (selection: Selection) => signedLedgers(books, signing, selection) }
      : [];
  });
  const [first] = signed;
  if (!first || signed.length < partitions.length) return undefined;
  const event = (await readAll(log, AUDIT))
    .filter((each) => each.type === 'close')
    .findLast(({ through, author }) => through >= first.through && isDeepStrictEqual(author, first.author));
  if (!event) throw new LotstreamError(`${AUDIT.name} lacks the close through ${first.through}.`);
  return { event, books: signed };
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
