import type { GivenSettings } from '../books/commands/index.js';
import type { Feed } from '../domain/fifo/index.js';
import type { Input } from '../streams/events/index.js';
import type { Config } from './config.js';

/** The config's settings that enter the log. */
export function givenSettings(config: Config): GivenSettings {
  const { gact, ft90, cashAccounts } = config;
  return { policy: policyOf(config), assumptions: { gact, ft90 }, cashAccounts };
}

function policyOf({ feeds, places, rates }: Config): Input<'policy'> | undefined {
  if (!feeds && !places && !rates) return undefined;
  const symbolOf = (feed: 'gact' | 'gact-batch' | 'ft90'): Feed =>
    feed === 'gact-batch' ? 'gact_batch' : feed;
  const picks = Object.entries(feeds ?? {});
  const whole = picks.flatMap(([key, pick]) =>
    typeof pick === 'string' ? [[key, symbolOf(pick)] as const] : [],
  );
  const byDate = picks.flatMap(([key, pick]) =>
    typeof pick === 'string'
      ? []
      : [
          [
            key,
            pick.map(({ feed, from = null, through = null }) => ({ feed: symbolOf(feed), from, through })),
          ] as const,
        ],
  );
  return {
    type: 'policy',
    feeds: feeds ? Object.fromEntries(whole) : null,
    feedRanges: byDate.length > 0 ? Object.fromEntries(byDate) : null,
    places: places ?? null,
    rateTable: rates?.table ?? null,
    rateRule: rates?.rule ?? null,
    offMarketFactor: rates?.offMarketFactor ?? null,
    offMarketPercent: rates?.offMarketPercent ?? null,
  };
}
