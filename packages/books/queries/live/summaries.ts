import type { LedgerName, Outstanding } from '../../../domain/journal/index.js';
import type { Amount } from '../../../domain/money/index.js';
import { ALL_LEDGERS, type StoredLedger, isBlocked } from '../../valuation/index.js';
import { type ExceptionView, Viewer, byLedger, exceptionsOf, unreadableMessages } from '../index.js';
import type { ReadModel } from './read-model.js';

/** Where a ledger stands now. */
export interface LedgerSummary extends LedgerName, Outstanding {
  readonly movements: number;
  readonly balance: string;
  readonly baseBalance: Amount;
  /** Its gains and losses, less those posted. */
  readonly due: Outstanding;
  readonly isBlocked: boolean;
  readonly exceptions: number;
}

export function summaryOf(
  viewer: Viewer,
  ledger: StoredLedger,
  posted: Outstanding | undefined,
): LedgerSummary {
  const { account, currency, state } = ledger;
  const { movements, balance, baseBalance, gain, loss } = state.totals;
  let exceptions = state.exceptions.length;
  // Those of the whole ledger come first, and only they have no source.
  for (const { source } of exceptionsOf(viewer, ledger)) {
    if (source) break;
    exceptions++;
  }
  return {
    account,
    currency,
    movements,
    balance: viewer.foreign(balance, currency),
    baseBalance,
    gain,
    loss,
    due: { gain: gain - (posted?.gain ?? 0n), loss: loss - (posted?.loss ?? 0n) },
    isBlocked: isBlocked(viewer.books, ledger),
    exceptions,
  };
}

/** Every ledger's summary, worked out again only when the books or the posted entries have changed. */
export class LedgerSummaries {
  private known: { version: string; all: readonly LedgerSummary[] } | undefined;

  constructor(private readonly model: ReadModel) {}

  get all(): readonly LedgerSummary[] {
    const { books, entries } = this.model;
    const version = `${books.all.map(({ changedAt }) => changedAt).join()} ${entries.version}`;
    if (this.known?.version !== version) this.known = { version, all: [...this.survey()].sort(byLedger) };
    return this.known.all;
  }

  /** Blocked ledgers first. A ledger that lies wholly outside the slice is not read. */
  exceptions(among = this.all): { count: number; slice(start: number, end: number): ExceptionView[] } {
    const { model } = this;
    const viewers = model.books.all.map((books) => new Viewer(books));
    const read = (name: LedgerName) => {
      const viewer = viewers[model.partitionOf(name)];
      const ledger = viewer?.books.ledger(name);
      return viewer && ledger ? exceptionsOf(viewer, ledger) : [];
    };
    const listOf = (summary: LedgerSummary) => ({ count: summary.exceptions, read: () => read(summary) });
    const unreadable = among === this.known?.all ? viewers.flatMap(unreadableMessages) : [];
    const lists = [
      ...among.filter((summary) => summary.isBlocked).map(listOf),
      { count: unreadable.length, read: () => unreadable },
      ...among.filter((summary) => !summary.isBlocked && summary.exceptions > 0).map(listOf),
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

  private *survey(): Iterable<LedgerSummary> {
    for (const [partition, books] of this.model.books.all.entries()) {
      const viewer = new Viewer(books);
      const entries = this.model.entries.of(partition);
      for (const ledger of books.ledgers(ALL_LEDGERS)) {
        const posted = entries.posted(ledger);
        // A ledger whose file was retracted still has its reversals due.
        if (ledger.state.rows.length > 0 || posted) yield summaryOf(viewer, ledger, posted);
      }
    }
  }
}
