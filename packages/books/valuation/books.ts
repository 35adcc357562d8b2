import type { IsoDate } from '../../domain/calendar/index.js';
import { FEEDS, type Feed, type Rules } from '../../domain/fifo/index.js';
import { type LedgerName, type Selection, isSelected, ledgerKey } from '../../domain/journal/index.js';
import { type BaseCurrency, placesOf } from '../../domain/money/index.js';
import {
  type FoundRate,
  RATE_RULES,
  RATE_TABLES,
  type RateDay,
  type RateTableName,
  findRate,
  mergeDays,
} from '../../domain/rates/index.js';
import * as a from '../../streams/avro/index.js';
import { type Input, rateDay } from '../../streams/events/index.js';
import type { Store } from '../../streams/store/index.js';
import * as layout from './layout.js';
import { Settings } from './settings.js';
import { HEADERS, StoredLedger, newHeader } from './stored-ledger.js';

export const ALL_LEDGERS: Selection = { account: null, currency: null };

/** One partition's ledgers and what they are valued by, in a store. */
export class Books {
  readonly settings: Settings;
  private readonly foundRates = new Map<string, FoundRate | undefined>();

  constructor(
    readonly store: Store,
    readonly base: BaseCurrency,
  ) {
    this.settings = new Settings(store);
  }

  /** Each is loaded afresh, so rewinding one disturbs nothing. Some may have no rows. */
  *ledgers(selection: Selection): Iterable<StoredLedger> {
    const prefix = selection.account === null ? HEADERS : `${HEADERS}${selection.account}/`;
    for (const [, header] of this.store.scan(prefix, layout.header)) {
      if (isSelected(header, selection)) yield new StoredLedger(this.store, header);
    }
  }

  ledger(name: LedgerName): StoredLedger | undefined {
    const header = this.store.get(HEADERS + ledgerKey(name), layout.header);
    return header && new StoredLedger(this.store, header);
  }

  openLedger(name: LedgerName): StoredLedger {
    const existing = this.ledger(name);
    if (existing) return existing;
    const number = this.store.get('ledgers', a.long) ?? 0;
    const header = newHeader(name, number, this.rulesFor(name, []));
    this.store.put('ledgers', a.long, number + 1);
    this.store.put(HEADERS + ledgerKey(name), layout.header, header);
    return new StoredLedger(this.store, header);
  }

  rulesFor(name: LedgerName, feeds: readonly Feed[]): Rules {
    const first = FEEDS.find((feed) => feed !== 'ledger' && feeds.includes(feed));
    return {
      ...this.settings.optionsOf(name.account),
      feed: this.pickedFeed(name) ?? first ?? null,
      places: this.placesOf(name.currency) ?? null,
      basePlaces: this.base.places,
    };
  }

  pickedFeed(name: LedgerName): Feed | undefined {
    const feeds = this.settings.policy.feeds ?? {};
    const key = [ledgerKey(name), name.account, '*'].find((candidate) => Object.hasOwn(feeds, candidate));
    return key === undefined ? undefined : feeds[key];
  }

  placesOf(currency: string): number | undefined {
    return placesOf(currency, this.settings.policy.places ?? undefined);
  }

  /** The rate that a movement of that day is valued at. */
  rateOn(currency: string, date: IsoDate): FoundRate | undefined {
    const key = currency + date;
    if (!this.foundRates.has(key)) {
      if (this.foundRates.size > 100_000) this.foundRates.clear();
      const rule = RATE_RULES.find((name) => name === this.settings.policy.rateRule) ?? null;
      this.foundRates.set(key, this.findRate(currency, this.base.code, date, rule));
    }
    return this.foundRates.get(key);
  }

  /** The last rate on or before that day, in `base` per unit. */
  closingRate(currency: string, date: IsoDate, base = this.base.code): FoundRate | undefined {
    return this.findRate(currency, base, date, 'on-or-before');
  }

  addRates(day: Input<'rateDay'>): void {
    const merged = { ...day, ...mergeDays(this.rateDay(day.table, day.date), day) };
    this.store.put(`rates/${day.table}/${day.date}`, rateDay, merged);
    this.foundRates.clear();
  }

  forgetFoundRates(): void {
    this.foundRates.clear();
  }

  forgetRates(): void {
    this.store.clear('rates/');
    this.foundRates.clear();
  }

  file(fileId: string): layout.FileState | undefined {
    return this.store.get(`file/${fileId}`, layout.file);
  }

  setFile(fileId: string, state: layout.FileState): void {
    this.store.put(`file/${fileId}`, layout.file, state);
  }

  /** Of files, messages and dead letters. */
  idsStartingWith(start: string): string[] {
    return ['file/', UNREADABLE].flatMap((prefix) =>
      this.store.keys(prefix + start).map((key) => key.slice(prefix.length)),
    );
  }

  /** Dead letters that nobody has retracted, as message id and cause. */
  unreadable(): [fileId: string, cause: string][] {
    return Array.from(this.store.scan(UNREADABLE, a.string), ([key, cause]) => [
      key.slice(UNREADABLE.length),
      cause,
    ]);
  }

  setUnreadable(fileId: string, cause: string | null): void {
    if (cause === null) this.store.delete(UNREADABLE + fileId);
    else this.store.put(UNREADABLE + fileId, a.string, cause);
  }

  /** The offset of the last event that changed anything a report shows, or -1. */
  get changedAt(): number {
    return this.store.get('changedAt', a.long) ?? -1;
  }

  set changedAt(offset: number) {
    this.store.put('changedAt', a.long, offset);
  }

  private findRate(currency: string, base: string, date: IsoDate, rule: (typeof RATE_RULES)[number] | null) {
    const table = RATE_TABLES.find((name) => name === this.settings.policy.rateTable) ?? null;
    return findRate((name, day) => this.rateDay(name, day), { currency, base, date }, { table, rule });
  }

  private rateDay(table: RateTableName, date: IsoDate): RateDay | undefined {
    return this.store.get(`rates/${table}/${date}`, rateDay);
  }
}

const UNREADABLE = 'unreadable/';
