import { type IsoDate, addDays } from '../../../domain/calendar/index.js';
import { valuedOf } from '../../../domain/fifo/index.js';
import { type LedgerName, NOTHING, type Outstanding, less } from '../../../domain/journal/index.js';
import type { Amount } from '../../../domain/money/index.js';
import { ALL_LEDGERS, type StoredLedger, closingValue, isBlocked } from '../../valuation/index.js';
import { duesOf } from '../dues.js';
import { countExceptions } from '../exception-views.js';
import { byLedger } from '../report.js';
import { Viewer } from '../views.js';
import { VersionedCache } from './cache.js';
import type { Month } from './month.js';
import type { ReadModel } from './read-model.js';

/** A ledger now, with its movements and results since inception; or at a month's end, with those of that month. */
export interface LedgerSummary extends LedgerName, Outstanding {
  readonly movements: number;
  readonly balance: string;
  readonly baseBalance: Amount;
  /** Always of all dates. */
  readonly due: Outstanding;
  /** The first day that a run could post for. */
  readonly firstDate: IsoDate | null;
  readonly isBlocked: boolean;
  readonly exceptions: number;
}

export interface MonthSummary extends LedgerSummary {
  /** At the month's closing rate; null if there is none. */
  readonly unrealized: Amount | null;
}

const dueIn = (ledger: StoredLedger, posted: Outstanding | undefined) =>
  less(valuedOf(ledger.state.totals), posted ?? NOTHING);

export function summaryOf(
  viewer: Viewer,
  ledger: StoredLedger,
  posted: Outstanding | undefined,
): LedgerSummary {
  const { account, currency, state } = ledger;
  const { movements, balance, baseBalance, gain, loss, folded } = state.totals;
  const { startDate } = state.rules;
  return {
    account,
    currency,
    movements,
    balance: viewer.foreign(balance, currency),
    baseBalance,
    gain,
    loss,
    due: dueIn(ledger, posted),
    firstDate:
      folded > 0 && startDate !== null ? addDays(startDate, 1) : (state.rows.first()?.item.date ?? null),
    isBlocked: isBlocked(viewer.books, ledger),
    exceptions: countExceptions(viewer, ledger),
  };
}

/** Undefined for a ledger that has nothing up to the month's end. It rewinds `ledger`. */
function monthSummaryOf(
  viewer: Viewer,
  ledger: StoredLedger,
  posted: Outstanding | undefined,
  month: Month,
): MonthSummary | undefined {
  const due = dueIn(ledger, posted);
  if (ledger.asOf(month.to).state.rows.length === 0) return undefined;
  const atEnd = summaryOf(viewer, ledger, posted);
  const closing = closingValue(viewer.books, ledger, month.to);
  const before = ledger.asOf(addDays(month.from, -1)).state.totals;
  return {
    ...atEnd,
    ...less(atEnd, before),
    movements: atEnd.movements - before.movements,
    due,
    unrealized: closing && closing.value - atEnd.baseBalance,
  };
}

/** Every ledger's summary, worked out again only when the books or the posted entries have changed. */
export class LedgerSummaries {
  private readonly now = new VersionedCache<readonly LedgerSummary[]>();
  private readonly months = new VersionedCache<readonly MonthSummary[]>();
  private readonly dues = new VersionedCache<ReturnType<typeof duesOf>>();

  constructor(private readonly model: ReadModel) {}

  get all(): readonly LedgerSummary[] {
    return this.now.get(this.version, '', () =>
      // A ledger whose file was retracted still has its reversals due.
      this.survey((viewer, ledger, posted) =>
        ledger.state.rows.length > 0 || posted ? summaryOf(viewer, ledger, posted) : undefined,
      ),
    );
  }

  in(month: Month): readonly MonthSummary[] {
    return this.months.get(this.version, month.name, () =>
      this.survey((viewer, ledger, posted) => monthSummaryOf(viewer, ledger, posted, month)),
    );
  }

  /** The ledgers that have something due for movements up to a day, as the journal writer reckons it. */
  dueUpTo(date: IsoDate): ReturnType<typeof duesOf> {
    const { pipeline, books } = this.model;
    return this.dues.get(this.version, date, () => duesOf(pipeline, books.all, ALL_LEDGERS, date));
  }

  private get version(): string {
    return `${this.model.booksVersion} ${this.model.entries.version}`;
  }

  private survey<T extends LedgerName>(
    summarize: (viewer: Viewer, ledger: StoredLedger, posted: Outstanding | undefined) => T | undefined,
  ): T[] {
    const found = this.model.books.all.flatMap((books, partition) => {
      const [viewer, entries] = [new Viewer(books), this.model.entries.of(partition)];
      return Array.from(books.ledgers(ALL_LEDGERS), (ledger) =>
        summarize(viewer, ledger, entries.posted(ledger)),
      );
    });
    return found.filter((summary) => summary !== undefined).sort(byLedger);
  }
}
