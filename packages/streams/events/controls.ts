/** The events of `fx.movements` that a person causes. Each is on every partition. */
import { FEEDS, METHODS, SAME_DAY_ORDERS } from '../../domain/fifo/index.js';
import * as a from '../avro/index.js';
import { runRequest } from './run-request.js';

export const feed = a.enumeration('Feed', FEEDS);
export const method = a.enumeration('Method', METHODS);
export const sameDay = a.enumeration('SameDay', SAME_DAY_ORDERS, 'listed');

export const author = a.record('Author', 'Who caused an event, when and why.', {
  by: a.string,
  at: a.timestamp,
  reason: a.optional(a.string),
});

export type Author = a.Infer<typeof author>;

const feedRange = a.record('FeedRange', 'The Pershing feed that counts between two days, both included.', {
  feed,
  from: a.optional(a.date),
  through: a.optional(a.date),
});

export const retract = a.variant('retract', 'Takes back what a file or message brought.', {
  fileId: a.string,
});

export const refresh = a.variant('refresh', 'Sets the work-file options, for one account or for all.', {
  account: a.optional(a.string),
  fullRebuild: a.boolean,
  startDate: a.optional(a.date),
  includeVoided: a.boolean,
  excludeHeld: a.boolean,
  method,
  sameDay,
  keeps: [
    a.enumeration('RefreshKeeps', ['nothing', 'method', 'all'], 'nothing'),
    'Which options stay as each account has them, whatever the fields above say.',
  ],
});

export const policy = a.variant(
  'policy',
  'Settings that decide values. Each stays in force while it is null here.',
  {
    feeds: [a.optional(a.map(feed)), 'The Pershing feed that counts, by ACCOUNT/CURRENCY, ACCOUNT or *.'],
    feedRanges: [
      a.optional(a.map(a.array(feedRange))),
      'Picks by date, under the same keys. Set with feeds.',
    ],
    places: [a.optional(a.map(a.int)), 'Decimal places by currency, beside ISO 4217.'],
    rateTable: [a.optional(a.string), 'own, ECB, NBP or auto.'],
    rateRule: [a.optional(a.string), 'before, on-or-before or auto.'],
    offMarketFactor: [a.optional(a.string), 'A rate this many times another is a question.'],
    offMarketPercent: [a.optional(a.string), 'A rate this far from the table gets a notice.'],
  },
);

export const run = a.variant('run', 'A run mark. There is one on every partition.', { request: runRequest });

const signed = {
  author,
  userId: [a.optional(a.string), "The identity provider's id of an author who had signed in."],
} as const;

export const close = a.variant('close', 'No entry may be dated on or before this day any more.', {
  through: a.date,
  isForced: [a.boolean, 'Although entries were due or questions open.'],
  movementsOffsets: [
    a.array(a.long),
    'By partition: the books as closed are those below this offset of fx.movements.',
  ],
  ...signed,
});

export const reopen = a.variant(
  'reopen',
  'Opens the days from this one on. Under four eyes, once approved.',
  {
    id: a.string,
    from: a.date,
    ...signed,
  },
);

export const fourEyes = a.variant('fourEyes', 'Turns the policy on, or off once that is approved.', {
  id: a.string,
  isOn: a.boolean,
  ...signed,
});

export const decision = a.variant('decision', 'Approves or rejects a proof, or a reopen or fourEyes event.', {
  id: [a.string, 'Of what it decides.'],
  isApproved: a.boolean,
  ...signed,
});

export const cashAccounts = a.variant('cashAccounts', 'Changes to the G/L numbers of the cash accounts.', {
  changes: [a.map(a.optional(a.string)), 'By ACCOUNT/CURRENCY or ACCOUNT. Null removes one.'],
  author,
});

/** What decides whether, when and where a run posts. None of them changes a value. */
export const CONTROLS = [close, reopen, fourEyes, decision, cashAccounts] as const;

export type ControlInput = a.Infer<(typeof CONTROLS)[number]>;
