import { isDeepStrictEqual } from 'node:util';
import type { IsoDate } from '../../domain/calendar/index.js';
import { DEFAULT_OPTIONS, type WorkFileOptions } from '../../domain/fifo/index.js';
import { type Input, policy } from '../../streams/events/index.js';
import type { Store } from '../../streams/store/index.js';
import { Controls } from './controls.js';
import * as layout from './layout.js';

const NO_POLICY: Input<'policy'> = {
  type: 'policy',
  feeds: null,
  feedRanges: null,
  places: null,
  rateTable: null,
  rateRule: null,
  offMarketFactor: null,
  offMarketPercent: null,
};

/** The options and settings in force on one partition. */
export class Settings {
  policy: Input<'policy'>;
  readonly controls: Controls;

  constructor(private readonly store: Store) {
    this.policy = store.get('policy', policy) ?? NO_POLICY;
    this.controls = new Controls(store);
  }

  get closedThrough(): IsoDate | null {
    return this.controls.controls.closedThrough;
  }

  /** Of one account, or with null of those that have none of their own. */
  optionsOf(account: string | null): WorkFileOptions {
    const { store } = this;
    return (
      store.get(optionsKey(account), layout.options) ??
      store.get(optionsKey(null), layout.options) ??
      DEFAULT_OPTIONS
    );
  }

  /** The accounts that have options of their own. */
  accountsWithOptions(): string[] {
    return this.store.keys(optionsKey('')).map((key) => key.slice(optionsKey('').length));
  }

  /** Options for all accounts also replace those that single accounts had, but for what the refresh keeps. */
  refresh(event: Input<'refresh'>): void {
    if (event.keeps === 'all') return;
    const accounts = event.account === null ? [null, ...this.accountsWithOptions()] : [event.account];
    for (const account of accounts) {
      const options = optionsAfter(event, this.optionsOf(account));
      const isOwn = account === event.account || options.method !== this.optionsOf(null).method;
      if (isOwn) this.store.put(optionsKey(account), layout.options, options);
      else this.store.delete(optionsKey(account));
    }
  }

  /** False if nothing has changed. */
  setPolicy(given: Input<'policy'>): boolean {
    const old = this.policy;
    const next = {
      type: given.type,
      feeds: given.feeds ?? old.feeds,
      feedRanges: given.feeds ? given.feedRanges : old.feedRanges,
      places: given.places ?? old.places,
      rateTable: given.rateTable ?? old.rateTable,
      rateRule: given.rateRule ?? old.rateRule,
      offMarketFactor: given.offMarketFactor ?? old.offMarketFactor,
      offMarketPercent: given.offMarketPercent ?? old.offMarketPercent,
    };
    if (isDeepStrictEqual(next, old)) return false;
    this.store.put('policy', policy, (this.policy = next));
    return true;
  }
}

const optionsKey = (account: string | null) => (account === null ? 'options/*' : `options/=${account}`);

/** What a refresh makes of an account's options. */
export function optionsAfter(event: Input<'refresh'>, before: WorkFileOptions): WorkFileOptions {
  const { keeps, startDate, includeVoided, excludeHeld, method, sameDay } = event;
  if (keeps === 'all') return before;
  return {
    startDate,
    includeVoided,
    excludeHeld,
    method: keeps === 'method' ? before.method : method,
    sameDay,
  };
}
