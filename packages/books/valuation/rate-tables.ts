import type { IsoDate } from '../../domain/calendar/index.js';
import {
  type CheckedRate,
  RATE_RULES,
  RATE_TABLES,
  type RateDay,
  type RateRule,
  type RateTableName,
  findCheckedRate,
  mergeDays,
} from '../../domain/rates/index.js';
import { type Input, rateDay } from '../../streams/events/index.js';
import type { Store } from '../../streams/store/index.js';
import type { Settings } from './settings.js';

export const DEFAULT_OFF_MARKET = { factor: '3', percent: '5' };

const RATES = 'rates/';
const MOST_REMEMBERED = 20_000;

/** The rates that have been published, and the one to use for a currency and day. */
export class RateTables {
  private readonly found = new Map<string, CheckedRate | undefined>();
  private readonly days = new Map<string, RateDay | undefined>();
  private readonly isLoaded = new Map<RateTableName, boolean>();

  constructor(
    private readonly store: Store,
    private readonly settings: Settings,
    private readonly base: string,
  ) {}

  /** The rate that a movement of that day is valued at. */
  rateOn(currency: string, date: IsoDate): CheckedRate | undefined {
    const key = currency + date;
    if (!this.found.has(key)) {
      if (this.found.size > MOST_REMEMBERED) this.found.clear();
      const rule = RATE_RULES.find((name) => name === this.settings.policy.rateRule) ?? null;
      this.found.set(key, this.find(currency, this.base, date, rule));
    }
    return this.found.get(key);
  }

  /** The last rate on or before that day, in `base` per unit. */
  closingRate(currency: string, date: IsoDate, base = this.base): CheckedRate | undefined {
    return this.find(currency, base, date, 'on-or-before');
  }

  get isEmpty(): boolean {
    return !RATE_TABLES.some((table) => this.has(table));
  }

  add(day: Input<'rateDay'>): void {
    const key = keyOf(day.table, day.date);
    this.store.put(key, rateDay, { ...day, quotes: mergeDays(this.store.get(key, rateDay), day).quotes });
    this.forget();
  }

  clear(): void {
    this.store.clear(RATES);
    this.forget();
  }

  /** After the settings have changed. */
  forget(): void {
    for (const remembered of [this.found, this.days, this.isLoaded]) remembered.clear();
  }

  private find(currency: string, base: string, date: IsoDate, rule: RateRule | null) {
    const { rateTable, offMarketFactor } = this.settings.policy;
    const table = RATE_TABLES.find((name) => name === rateTable) ?? null;
    const factor = Number(offMarketFactor ?? DEFAULT_OFF_MARKET.factor);
    return findCheckedRate(
      (name, day) => this.day(name, day),
      { currency, base, date },
      { table, rule },
      factor,
    );
  }

  private has(table: RateTableName): boolean {
    if (!this.isLoaded.has(table)) this.isLoaded.set(table, this.store.hasAny(keyOf(table, '')));
    return this.isLoaded.get(table) ?? false;
  }

  private day(table: RateTableName, date: IsoDate): RateDay | undefined {
    if (!this.has(table)) return undefined;
    const key = keyOf(table, date);
    if (!this.days.has(key)) {
      if (this.days.size > MOST_REMEMBERED) this.days.clear();
      this.days.set(key, this.store.get(key, rateDay));
    }
    return this.days.get(key);
  }
}

const keyOf = (table: RateTableName, date: IsoDate) => `${RATES}${table}/${date}`;
