import { FEEDS, FLAWS, METHODS } from '../../domain/fifo/index.js';
import { RATE_TABLES } from '../../domain/rates/index.js';
import * as a from '../avro/index.js';
import type { Topic } from './topic.js';

export const feed = a.enumeration('Feed', FEEDS);
export const flaw = a.enumeration('Flaw', FLAWS);
export const method = a.enumeration('Method', METHODS);

export const pershingFacts = a.record('PershingFacts', 'What corrections and cancels are matched by.', {
  isTrade: a.boolean,
  isCancel: a.boolean,
  group: [a.string, 'Records can only correct or cancel others of their group.'],
  stamp: [a.string, "Sorts by when Pershing said it: a header's time, or a file's data date."],
  tradeDate: a.optional(a.date),
  entryDate: a.optional(a.date),
});

export const movement = a.variant(
  'movement',
  'Cash into (+) or out of (-) a ledger, as one record reports it.',
  {
    fileId: a.repeatedString(),
    account: a.repeatedString(),
    currency: a.repeatedString(),
    isLone: [a.boolean, "A lone message counts at once; a file's movements wait for its end-of-file mark."],
    line: a.long,
    feed,
    identity: [
      a.optional(a.string),
      'What makes two reports the same movement. Null where date and document do.',
    ],
    date: a.date,
    document: a.optional(a.string),
    description: a.optional(a.string),
    amount: a.amount,
    baseAmount: [a.optional(a.amount), 'Null if it is to be valued from a rate table.'],
    voided: a.boolean,
    held: a.boolean,
    flaw: [a.optional(flaw), 'Why it cannot be counted.'],
    pershing: a.optional(pershingFacts),
  },
);

export const rateDay = a.variant('rateDay', "One table's rates for one day. They count at the file's end.", {
  fileId: a.string,
  table: a.enumeration('RateTable', RATE_TABLES),
  date: a.date,
  tableCurrency: a.string,
  inverse: [a.boolean, "True if a quote is units of its currency for one of the table's."],
  quotes: a.array(
    a.record('Quote', 'A rate as published, for so many units.', {
      currency: a.string,
      rate: a.string,
      units: a.int,
    }),
  ),
});

export const runRequest = a.record(
  'RunRequest',
  'A request to report or post, with all that decides its entries.',
  {
    runId: a.string,
    kind: a.enumeration('RunKind', ['realized', 'unrealized']),
    mode: a.enumeration('RunMode', ['proof', 'final']),
    account: a.optional(a.string),
    currency: a.optional(a.string),
    cutOff: [a.optional(a.date), 'For a revaluation, its as-of date.'],
    glDate: a.optional(a.date),
    closedThrough: a.optional(a.date),
    runDate: a.date,
    summarize: a.boolean,
    gainsAccount: a.optional(a.string),
    lossesAccount: a.optional(a.string),
    cashAccounts: [a.map(a.string), 'G/L numbers, by ACCOUNT/CURRENCY or ACCOUNT.'],
    proofId: [
      a.optional(a.string),
      "A final run that names a proof posts exactly that proof's entries, or nothing.",
    ],
    requestedBy: a.string,
    requestedAt: a.timestamp,
  },
);

const opened = a.variant('opened', 'The first event of every partition.', {
  format: [a.int, 'The version of the topics and their meaning.'],
  baseCurrency: a.string,
  basePlaces: a.int,
});

const fileEnd = a.variant('fileEnd', "The end-of-file mark: all the file's movements have arrived.", {
  fileId: a.string,
  name: a.string,
  isDescending: [a.boolean, 'The file is read from the bottom up.'],
  isRederived: [a.boolean, "These take the place of the file's earlier movements, at the next rebuild."],
});

const rebuild = a.variant(
  'rebuild',
  'Movements have been derived again from the records: value them afresh.',
  {},
);

const retract = a.variant('retract', 'Takes back what a file or message brought.', { fileId: a.string });

const refresh = a.variant('refresh', 'Sets all work-file options, for one account or for all.', {
  account: a.optional(a.string),
  fullRebuild: a.boolean,
  startDate: a.optional(a.date),
  includeVoided: a.boolean,
  excludeHeld: a.boolean,
  method,
});

export const policy = a.variant(
  'policy',
  'Settings that decide values. Each stays in force while it is null here.',
  {
    feeds: [a.optional(a.map(feed)), 'The Pershing feed that counts, by ACCOUNT/CURRENCY, ACCOUNT or *.'],
    places: [a.optional(a.map(a.int)), 'Decimal places by currency, beside ISO 4217.'],
    rateTable: [a.optional(a.string), 'own, ECB, NBP or auto.'],
    rateRule: [a.optional(a.string), 'before, on-or-before or auto.'],
  },
);

const unreadable = a.variant('unreadable', 'A message went to the dead-letter topic.', {
  fileId: a.string,
  cause: a.string,
});

const run = a.variant('run', 'A run mark. There is one on every partition.', { request: runRequest });

const input = a.oneOf('EngineInput', "The lot engine's only input.", [
  movement,
  fileEnd,
  run,
  opened,
  refresh,
  policy,
  retract,
  rebuild,
  rateDay,
  unreadable,
]);

export type EngineInput = a.Infer<typeof input>;
export type Input<Type extends EngineInput['type']> = Extract<EngineInput, { type: Type }>;

export const MOVEMENTS: Topic<EngineInput> = { name: 'fx.movements', key: 'account', avro: input };

/** What `opened` says. A change that an older engine would misread needs the next number, and a migration. */
export const LOG_FORMAT = 1;
