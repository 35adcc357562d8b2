import type { IsoDate } from '../../domain/calendar/index.js';
import {
  type Lot,
  type Match,
  type Row,
  type Source,
  differenceOf,
  keyOf,
  netDifference,
} from '../../domain/fifo/index.js';
import { type Amount, abs, formatAmount, formatRate } from '../../domain/money/index.js';
import {
  type Books,
  type StoredLedger,
  closingValue,
  differenceIdPrefix,
  isBlocked,
} from '../valuation/index.js';
import type { DifferenceView, LedgerView, LotView, MatchView, SourceView } from './model.js';

/** Turns one partition's books into what reports show. */
export class Viewer {
  private readonly fileNames = new Map<string, string>();

  constructor(readonly books: Books) {}

  /** `ledger` has been rewound to `asOf`. The view keeps no hold on it, and loads its lists when they are read. */
  ledger(ledger: StoredLedger, asOf: IsoDate | null, { revalue = false } = {}): LedgerView {
    const { account, currency } = ledger;
    const { totals, rules, lots } = ledger.state;
    const { method, startDate, includeVoided, excludeHeld } = rules;
    const closing = revalue && asOf !== null ? closingValue(this.books, ledger, asOf) : undefined;
    const load = () => this.books.ledger({ account, currency });
    return {
      account,
      currency,
      blocked: isBlocked(this.books, ledger) || closing === null,
      workFile: { method, startDate, includeVoided, excludeHeld },
      gain: this.base(totals.gain),
      loss: this.base(totals.loss),
      net: this.base(totals.gain - totals.loss),
      balance: this.foreign(totals.balance, currency),
      baseBalance: this.base(totals.baseBalance),
      movementsBase: this.base(totals.movementsBase),
      movementCount: totals.movements,
      differenceCount: totals.differences,
      openLotCount: lots.length,
      ...(closing !== undefined && {
        unrealized: closing && this.base(closing.value - totals.baseBalance),
        value: closing && this.base(closing.value),
        rate: closing?.rate ? formatRate(closing.rate.rate) : null,
        rateSource: closing?.rate?.source ?? null,
      }),
      differences: () => this.differences(load(), asOf),
      openLots: () => this.openLots(load()?.asOf(asOf)),
    };
  }

  /** Undefined for a row that used no lot. */
  difference(ledger: StoredLedger, { item, value, booking, revision }: Row): DifferenceView | undefined {
    if (!value || !booking || booking.matches.length === 0) return undefined;
    return {
      id: differenceIdPrefix(ledger) + keyOf(item),
      revision,
      document: item.document,
      date: item.date,
      description: item.description,
      amount: this.foreign(item.amount, ledger.currency),
      baseAmount: this.base(value.baseAmount),
      rate: rateOf(value.baseAmount, item.amount),
      rateSource: value.rateSource,
      difference: this.base(netDifference(booking)),
      source: this.source(item.source),
      matches: booking.matches.map((match) => this.match(match, ledger.currency)),
    };
  }

  lot({ document, date, amount, baseAmount, rateSource, source }: Lot, currency: string): LotView {
    return {
      document,
      date,
      amount: this.foreign(amount, currency),
      baseAmount: this.base(baseAmount),
      rate: rateOf(baseAmount, amount),
      rateSource,
      source: source && this.source(source),
    };
  }

  source({ fileId, line }: Source): SourceView {
    let file = this.fileNames.get(fileId);
    if (file === undefined) {
      if (this.fileNames.size > 10_000) this.fileNames.clear();
      this.fileNames.set(fileId, (file = this.books.file(fileId)?.name ?? `message ${fileId.slice(0, 12)}`));
    }
    return { fileId, file, line };
  }

  base(amount: Amount): string {
    return formatAmount(amount, this.books.base.places);
  }

  foreign(amount: Amount, currency: string): string {
    return formatAmount(amount, this.books.placesOf(currency) ?? 2);
  }

  private *differences(ledger: StoredLedger | undefined, asOf: IsoDate | null): Iterable<DifferenceView> {
    if (!ledger) return;
    for (const row of ledger.state.rows.forwards()) {
      if (asOf !== null && row.item.date > asOf) return;
      const view = this.difference(ledger, row);
      if (view) yield view;
    }
  }

  private *openLots(ledger: StoredLedger | undefined): Iterable<LotView> {
    if (!ledger) return;
    for (const lot of ledger.state.lots.forwards()) yield this.lot(lot, ledger.currency);
  }

  private match(match: Match, currency: string): MatchView {
    const { lot, movementBase } = match;
    return {
      lotDocument: lot.document,
      lotDate: lot.date,
      amount: this.foreign(abs(lot.amount), currency),
      lotBase: this.base(lot.baseAmount),
      movementBase: this.base(movementBase),
      lotRate: rateOf(lot.baseAmount, lot.amount),
      difference: this.base(differenceOf(match)),
      lotSource: lot.source && this.source(lot.source),
    };
  }
}

/** The rate that two rounded amounts imply. Further digits would only show the rounding. */
const rateOf = (baseAmount: Amount, amount: Amount) =>
  formatRate({ numerator: baseAmount, denominator: amount }, 7);
