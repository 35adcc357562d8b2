import { isDeepStrictEqual } from 'node:util';
import { DEFAULT_OPTIONS, type WorkFileOptions } from '../../domain/fifo/index.js';
import { type Input, policy } from '../../streams/events/index.js';
import type { Store } from '../../streams/store/index.js';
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

  constructor(private readonly store: Store) {
    this.policy = store.get('policy', policy) ?? NO_POLICY;
  }

  optionsOf(account: string): WorkFileOptions {
    const { store } = this;
    return (
      store.get(`options/=${account}`, layout.options) ??
      store.get('options/*', layout.options) ??
      DEFAULT_OPTIONS
    );
  }

  /** Options for all accounts also replace those that single accounts had. */
  refresh(event: Input<'refresh'>): void {
    const { account } = event;
    if (account === null) this.store.clear('options/');
    this.store.put(account === null ? 'options/*' : `options/=${account}`, layout.options, event);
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
