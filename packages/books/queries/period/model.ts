import type { IsoDate, Period } from '../../../domain/calendar/index.js';
import type { LedgerName, Selection } from '../../../domain/journal/index.js';
import type { BaseCurrency, Money } from '../../../domain/money/index.js';
import type { Author, Entry } from '../../../streams/events/index.js';
import type { DifferenceView, ExceptionView, LotView, Result, WorkFileView } from '../model.js';

export interface Balance {
  readonly balance: Money;
  /** What the open lots cost. */
  readonly baseBalance: Money;
}

export interface Flow {
  readonly amount: Money;
  readonly baseAmount: Money;
}

/** `opening + late + receipts + payments + net = closing`, in both currencies. The result is the period's own. */
export interface RollForward extends Result {
  /** The closing figure as it was signed, if the period before is closed. */
  readonly opening: Balance;
  /** What has changed in closed periods since, with its realized difference. */
  readonly late: Flow & { readonly net: Money };
  readonly receipts: Flow;
  readonly payments: Flow;
  readonly closing: Balance;
}

export interface PeriodLedger extends LedgerName, RollForward {
  /** A blocking exception leaves its figures incomplete. */
  readonly blocked: boolean;
  readonly workFile: WorkFileView;
  movements(): Iterable<LotView>;
  differences(): Iterable<DifferenceView>;
  /** With what was late in them: when the period begins, and again after each close within it. */
  openingLots(): Iterable<LotView & { readonly asOf: IsoDate }>;
  closingLots(): Iterable<LotView>;
}

/** Gains less losses of the entries with G/L dates in the period. */
export interface Posted {
  readonly realized: Money;
  /** Realized differences of periods that were closed. */
  readonly priorPeriod: Money;
  readonly unrealized: Money;
  /** Of revaluations, on the day after them. */
  readonly reversals: Money;
  readonly total: Money;
}

export interface PeriodTotals extends Period, Result {
  readonly lateNet: Money;
  readonly posted: Posted;
}

export interface PeriodReport extends Period {
  readonly base: BaseCurrency;
  readonly firm: string | null;
  readonly selection: Selection;
  /** Set if the whole period is closed, after which its report never changes. */
  readonly close: (Author & { readonly isForced: boolean }) | null;
  /** Who asked for, and who approved, the runs that posted its entries. */
  readonly preparedBy: readonly string[];
  readonly approvedBy: readonly string[];
  readonly ledgers: readonly PeriodLedger[];
  readonly totals: PeriodTotals;
  /** Of the period before. */
  readonly previous: PeriodTotals;
  /** What a run with the period's last day as its cut-off would post: now, or when the period was closed. */
  readonly due: Money;
  readonly currencies: readonly { readonly currency: string; readonly posted: Posted; readonly due: Money }[];
  /** Those with a realized difference, in order. */
  readonly days: readonly (Result & { readonly date: IsoDate })[];
  /** Largest first. */
  readonly largest: readonly (DifferenceView & { readonly ledger: LedgerName })[];
  readonly entries: readonly Entry[];
  /** None for a closed period, since they change. */
  readonly exceptions: readonly ExceptionView[];
}
