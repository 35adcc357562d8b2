import type { IsoDate } from '../../domain/calendar/index.js';
import {
  type Lot,
  type Match,
  type Row,
  type Source,
  differenceOf,
  netDifference,
} from '../../domain/fifo/index.js';
import type { Outstanding } from '../../domain/journal/index.js';
import { type Amount, type BaseCurrency, Money, abs, formatRate } from '../../domain/money/index.js';
import { type Books, type StoredLedger, closingValue, isBlocked } from '../valuation/index.js';
import type {
  DifferenceView,
  LedgerView,
  LotView,
  MatchView,
  Result,
  SourceView,
  WorkFileView,
} from './model.js';

/** Turns one partition's books into what reports show. */
export class Viewer {
  private readonly fileNames = new Map<string, string>();

  constructor(readonly books: Books) {}

  /** `ledger` has been rewound to `asOf`. The view keeps no hold on it, and loads its lists when they are read. */
  ledger(ledger: StoredLedger, asOf: IsoDate | null, { revalue = false } = {}): LedgerView {
    const { account, currency } = ledger;
    const { totals, lots } = ledger.state;
    const closing = revalue && asOf !== null ? closingValue(this.books, ledger, asOf) : undefined;
    const load = () => this.books.ledger({ account, currency });
    return {
      account,
      currency,
      blocked: isBlocked(this.books, ledger) || closing === null,
      workFile: workFileOf(ledger),
      ...resultOf(totals, this.books.base),
      balance: this.money(totals.balance, currency),
      baseBalance: this.money(totals.baseBalance),
      movementsBase: this.money(totals.movementsBase),
      movementCount: totals.movements,
      differenceCount: totals.differences,
      openLotCount: lots.length,
      ...(closing !== undefined && {
        unrealized: closing && this.money(closing.value - totals.baseBalance),
        value: closing && this.money(closing.value),
        rate: closing?.rate ? formatRate(closing.rate.rate) : null,
        rateSource: closing?.rate?.source ?? null,
      }),
      differences: (from) => this.differences(load(), from, asOf),
      openLots: () => this.openLots(load()?.asOf(asOf)),
    };
  }

  /** Undefined for a row that used no lot. */
  difference(ledger: StoredLedger, { item, value, booking, revision }: Row): DifferenceView | undefined {
    if (!value || !booking || booking.matches.length === 0) return undefined;
    return {
      id: ledger.differenceIdOf(item),
      revision,
      document: item.document,
      date: item.date,
      description: item.description,
      amount: this.money(item.amount, ledger.currency),
      baseAmount: this.money(value.baseAmount),
      rate: rateOf(value.baseAmount, item.amount),
      rateSource: value.rateSource,
      difference: this.money(netDifference(booking)),
      source: this.source(item.source),
      matches: booking.matches.map((match) => this.match(match, ledger.currency)),
    };
  }

  lot({ document, date, amount, baseAmount, rateSource, source }: Lot, currency: string): LotView {
    return {
      document,
      date,
      amount: this.money(amount, currency),
      baseAmount: this.money(baseAmount),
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

  /** In the base currency, unless another is named. */
  money(amount: Amount, currency?: string): Money {
    const { books } = this;
    return new Money(amount, currency === undefined ? books.base.places : (books.placesOf(currency) ?? 2));
  }

  /** For a message. */
  base(amount: Amount): string {
    return this.money(amount).toString();
  }

  foreign(amount: Amount, currency: string): string {
    return this.money(amount, currency).toString();
  }

  /** Of the days from `from` through `through`. The rows before those are not read. */
  *differences(
    ledger: StoredLedger | undefined,
    from: IsoDate | undefined,
    through: IsoDate | null,
    isWanted: (row: Row) => boolean = () => true,
  ): Iterable<DifferenceView> {
    if (!ledger) return;
    for (const row of rowsBetween(ledger, from, through)) {
      const view = isWanted(row) && this.difference(ledger, row);
      if (view) yield view;
    }
  }

  *openLots(ledger: StoredLedger | undefined): Iterable<LotView> {
    if (!ledger) return;
    for (const lot of ledger.state.lots.forwards()) yield this.lot(lot, ledger.currency);
  }

  private match(match: Match, currency: string): MatchView {
    const { lot, movementBase } = match;
    return {
      lotDocument: lot.document,
      lotDate: lot.date,
      amount: this.money(abs(lot.amount), currency),
      lotBase: this.money(lot.baseAmount),
      movementBase: this.money(movementBase),
      lotRate: rateOf(lot.baseAmount, lot.amount),
      difference: this.money(differenceOf(match)),
      lotSource: lot.source && this.source(lot.source),
    };
  }
}

/** It looks for the first of them from the end, in ever longer steps, since recent days are asked for most. */
export function* rowsBetween({ state }: StoredLedger, from = '', through: IsoDate | null): Iterable<Row> {
  const { rows } = state;
  let index = from === '' ? 0 : rows.length;
  for (let step = 16; index > 0 && (rows.at(index - 1)?.item.date ?? '') >= from; step *= 2) {
    index = Math.max(0, index - step);
  }
  for (let row = rows.at(index); row; row = rows.at(++index)) {
    if (through !== null && row.item.date > through) return;
    if (row.item.date >= from) yield row;
  }
}

export function workFileOf({ state }: StoredLedger): WorkFileView {
  const { method, startDate, includeVoided, excludeHeld, sameDay } = state.rules;
  return {
    method,
    startDate,
    includeVoided,
    excludeHeld,
    ...(sameDay !== 'listed' && { sameDay: 'receipts-first' }),
  };
}

export function resultOf({ gain, loss }: Outstanding, { places }: BaseCurrency): Result {
  return {
    gain: new Money(gain, places),
    loss: new Money(loss, places),
    net: new Money(gain - loss, places),
  };
}

/** The rate that two rounded amounts imply. Further digits would only show the rounding. */
const rateOf = (baseAmount: Amount, amount: Amount) =>
  formatRate({ numerator: baseAmount, denominator: amount }, 7);
