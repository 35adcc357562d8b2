import type { Cause } from './work-file.js';

/** Causes that concern a whole ledger, not one movement. */
export type LedgerCause =
  'two_feeds' | 'feed_left_out' | 'odd_opening_lot' | 'no_closing_rate' | 'future_movements';

/** A blocking exception keeps its ledger, and no other, out of a final run. The rest are notices. */
export const EXCEPTIONS: Readonly<Record<Cause | LedgerCause, { blocking: boolean; text: string }>> = {
  no_rate: {
    blocking: true,
    text: 'has neither base amount nor rate, and no rate table has one within seven days. Load rates or correct it',
  },
  too_many_places: {
    blocking: true,
    text: 'has more decimal places than its currency. Correct it, or give the currency more under "places" in the config',
  },
  unknown_currency: {
    blocking: true,
    text: 'is in a currency for which ISO 4217 gives no decimal places. Give it "places" in the config, or retract the file',
  },
  signs_differ: { blocking: true, text: 'has a base amount of the opposite sign. Correct it' },
  contradicts_buy_sell: {
    blocking: true,
    text: 'has a sign that contradicts its Buy/Sell code. Check "ft90.plus" in the config, then run "replay --from records"',
  },
  no_date: { blocking: true, text: 'has no date to book it on. Correct it, or retract it' },
  no_currency: {
    blocking: true,
    text: 'lacks the record that gives its currency (FT90 C, GACT B). Retract the file and ask for it again',
  },
  two_feeds: { blocking: true, text: 'could hold a trade twice. Pick one under "feeds" in the config' },
  no_closing_rate: { blocking: true, text: 'cannot be revalued: no rate table has a rate within seven days' },
  unposted: { blocking: false, text: 'is not posted in the general ledger, so it is not counted' },
  when_issued: {
    blocking: false,
    text: 'is a when-issued trade, not counted until it has a settlement date',
  },
  cancel_without_original: { blocking: false, text: 'is a cancel whose original has not arrived' },
  base_only: {
    blocking: false,
    text: 'has only a base amount and lies after the start date, so it is not counted',
  },
  corrected: { blocking: false, text: 'replaces an earlier version' },
  feed_left_out: { blocking: false, text: 'takes only the feed that the config picks' },
  odd_opening_lot: { blocking: false, text: 'has an opening lot whose sums are zero or disagree in sign' },
  future_movements: {
    blocking: false,
    text: 'has no cut-off, and so counts movements that lie in the future',
  },
};
