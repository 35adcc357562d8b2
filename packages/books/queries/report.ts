import type { IsoDate } from '../../domain/calendar/index.js';
import {
  type LedgerName,
  RUN_KINDS,
  type Selection,
  ledgerKey,
  outstanding,
  total,
} from '../../domain/journal/index.js';
import { type BaseCurrency, Money, formatAmount } from '../../domain/money/index.js';
import { type Entry, MOVEMENTS } from '../../streams/events/index.js';
import { type Pipeline, endsOf } from '../../streams/pipeline/index.js';
import { type Books, booksAt, wasSigned } from '../valuation/index.js';
import { approverOf } from './controls.js';
import { type ReportDates, exceptionsOf, unreadableMessages } from './exception-views.js';
import type { EntryView, ExceptionView, LedgerView, Report } from './model.js';
import { runNotices } from './run-notices.js';
import { runShares } from './run-shares.js';
import { type Run, postedEntries } from './runs.js';
import { Viewer, resultOf } from './views.js';

/** Lends every partition's books: as they stood at a run's mark or, without a run, as they stand now. */
export async function withBooks<T>(
  pipeline: Pipeline,
  run: Run | undefined,
  use: (books: readonly Books[]) => Promise<T> | T,
): Promise<T> {
  const offsets =
    run?.outcomes.map(({ movementsOffset }) => movementsOffset + 1) ??
    (await endsOf(pipeline.log, MOVEMENTS.name));
  const books: Books[] = [];
  try {
    for (const [partition, offset] of offsets.entries()) {
      books.push(await booksAt(pipeline, partition, offset, { orLater: !run }));
    }
    return await use(books);
  } finally {
    for (const { store } of books) store.close();
  }
}

export function byLedger(a: LedgerName, b: LedgerName): number {
  if (a.account !== b.account) return a.account < b.account ? -1 : 1;
  return a.currency === b.currency ? 0 : a.currency < b.currency ? -1 : 1;
}

export function blockingFirst(exceptions: readonly ExceptionView[]): ExceptionView[] {
  return exceptions.toSorted((a, b) => Number(b.blocking) - Number(a.blocking));
}

/** The selected ledgers at the end of a day, with their exceptions, blocking ones first. */
export function survey(
  partitions: readonly Books[],
  selection: Selection,
  asOf: IsoDate | null,
  { skipsSigned = false, ...given }: ReportDates & { readonly skipsSigned?: boolean } = {},
) {
  const found: (LedgerName & { view: LedgerView; exceptions: ExceptionView[] })[] = [];
  const viewers = partitions.map((books) => new Viewer(books));
  for (const viewer of viewers) {
    const dates = { ...given, isPast: skipsSigned ? wasSigned(viewer.books) : undefined };
    for (const ledger of viewer.books.ledgers(selection)) {
      if (ledger.asOf(asOf).state.rows.length === 0) continue;
      const view = viewer.ledger(ledger, asOf, { revalue: dates.revalueAsOf !== undefined });
      const { account, currency } = view;
      found.push({ account, currency, view, exceptions: [...exceptionsOf(viewer, ledger, dates)] });
    }
  }
  found.sort(byLedger);
  const exceptions = [
    ...viewers.flatMap(unreadableMessages),
    ...found.flatMap((ledger) => ledger.exceptions),
  ];
  return {
    ledgers: found.map(({ view }) => view),
    exceptions: blockingFirst(exceptions),
  };
}

export interface ReportOptions {
  readonly firm?: string | null | undefined;
  readonly listing?: Report['listing'];
  /** Leaves out the notices of rows that a close has signed. */
  readonly skipsSigned?: boolean;
}

/** Its ledgers' lists can be read for as long as the books are open. */
export function reportOf(
  run: Run,
  entries: readonly Entry[],
  books: readonly Books[],
  base: BaseCurrency,
  { firm = null, listing = 'run', skipsSigned = false }: ReportOptions = {},
): Report {
  const { runId, mode, kind, reverses, changes, requestedBy, requestedAt, runDate, ...request } = run.request;
  const { account, currency, cutOff, glDate, closedThrough, summarize, gainsAccount, lossesAccount } =
    request;
  const revalueAsOf = RUN_KINDS[kind].revalues ? (cutOff ?? undefined) : undefined;
  const surveyed = survey(books, request, cutOff, {
    today: cutOff ? undefined : runDate,
    revalueAsOf,
    skipsSigned,
  });
  const notices = runNotices(run, books);
  const keptOut = new Set(
    notices.flatMap((each) => (each.blocking ? `${each.account}/${each.currency}` : [])),
  );
  const ledgers = surveyed.ledgers.map((each) =>
    keptOut.has(ledgerKey(each)) ? { ...each, blocked: true } : each,
  );
  const money = (amount: bigint) => new Money(amount, base.places);
  const totals = total(
    ledgers.map(({ gain, loss, unrealized }) =>
      RUN_KINDS[kind].revalues
        ? outstanding(unrealized?.amount ?? 0n, 0n)
        : { gain: gain.amount, loss: loss.amount },
    ),
  );
  const sorted = entries.toSorted(byLedger);
  return {
    runId,
    mode,
    kind,
    reverses,
    changes,
    approvedBy: approverOf(run, books)?.by ?? null,
    base,
    firm,
    requestedBy,
    requestedAt,
    options: { account, currency, cutOff, glDate, closedThrough, summarize, gainsAccount, lossesAccount },
    listing,
    totals: resultOf(totals, base),
    entryTotals: resultOf(run, base),
    ledgers,
    shares: runShares(sorted, books, base),
    entries: sorted,
    cashCheck: run.cashCheck && { cash: money(run.cashCheck.cash), value: money(run.cashCheck.value) },
    exceptions: blockingFirst([...notices, ...surveyed.exceptions]),
  };
}

/** Posted entries as exports show them: all, or those of one run. */
export async function* postedViews(pipeline: Pipeline, runId?: string): AsyncIterable<EntryView> {
  for await (const entries of postedEntries(pipeline, runId)) {
    for (const entry of entries) yield entryView(entry, pipeline.base);
  }
}

export function entryView(entry: Entry, { places }: BaseCurrency): EntryView {
  const { id, runId, kind, glDate, account, currency, baseCurrency, document, description } = entry;
  const lines = entry.lines.map(({ glAccount, role, debit, credit }) => ({
    glAccount: glAccount || null,
    role,
    debit: formatAmount(debit, places),
    credit: formatAmount(credit, places),
  }));
  return {
    id,
    runId,
    kind,
    glDate,
    account,
    currency,
    baseCurrency,
    document,
    description,
    priorPeriod: entry.isPriorPeriod,
    reverses: entry.reverses,
    lines,
  };
}
