import * as a from '../avro/index.js';
import { runRequest } from './run-request.js';
import type { Topic } from './topic.js';

export const source = a.record('Source', 'A line of a file, or a message.', {
  fileId: a.repeatedString(),
  line: a.long,
});

const matches = a.array(
  a.record('Match', 'The slice of one lot that a movement used.', {
    lotId: [a.string, 'With lotDate, unique in the ledger.'],
    lotDocument: a.optional(a.string),
    lotDate: a.date,
    amount: [a.amount, 'Never negative.'],
    lotBase: a.amount,
    movementBase: a.amount,
    difference: [a.amount, '-(lotBase + movementBase)'],
    lotSource: [a.optional(source), 'Null for an opening or an averaged lot.'],
  }),
);

/** Keeps an event well under a broker's limit on record size. */
export const MATCHES_PER_EVENT = 500;

const difference = (lots: typeof matches) =>
  a.variant(
    'difference',
    'The realized gain (+) or loss (-) of one movement. Upsert by id, or add up change: the total is the same.',
    {
      account: a.repeatedString(),
      currency: a.repeatedString(),
      date: a.date,
      document: a.optional(a.string),
      difference: [a.amount, 'In the base currency. Zero, without matches, if it is withdrawn.'],
      replaces: [a.amount, 'The difference of the revision before, or zero.'],
      id: [a.string, 'The same in every revision.'],
      change: [a.amount, 'difference - replaces'],
      revision: [a.int, 'From 1.'],
      baseCurrency: a.repeatedString(),
      amount: [a.amount, 'Of the whole movement.'],
      baseAmount: a.optional(a.amount),
      rateSource: [a.optional(a.string), 'The table and day of its rate, unless it came with its own.'],
      source,
      rulesVersion: [a.withDefault(a.int, 1), 'Of the rules that it was valued by.'],
      isUpgrade: [
        a.withDefault(a.boolean, false),
        'It was revised because the rules changed, not the input.',
      ],
      matchCount: [a.int, `Matches past the first ${MATCHES_PER_EVENT} follow in moreMatches events.`],
      matches: lots,
    },
  );

const moreMatches = a.variant('moreMatches', 'Goes on with the matches of the difference before it.', {
  account: a.string,
  currency: a.string,
  id: a.string,
  revision: a.int,
  matches,
});

const blocked = a.variant('blocked', 'A blocking exception keeps this ledger out of the run that follows.', {
  runId: a.string,
  account: a.string,
  currency: a.string,
});

const revalued = a.variant('revalued', "A ledger's open lots at a closing rate, for the run that follows.", {
  runId: a.string,
  account: a.string,
  currency: a.string,
  balance: a.amount,
  baseBalance: [a.amount, 'What the lots cost.'],
  unrealized: a.amount,
  rateSource: a.optional(a.string),
});

export const valuedLedger = a.record(
  'ValuedLedger',
  "A ledger's realized differences up to a run's cut-off.",
  {
    account: a.string,
    currency: a.string,
    gain: a.amount,
    loss: a.amount,
    cashAccount: [a.string, 'Its G/L number in force.'],
  },
);

export type ValuedLedger = a.Infer<typeof valuedLedger>;

const run = a.variant('run', 'A forwarded run mark: all that came before the request has arrived.', {
  request: runRequest,
  baseCurrency: a.string,
  movementsOffset: [a.long, 'Of the mark on fx.movements.'],
  fingerprint: [a.string, "Of the selected ledgers' totals up to the cut-off."],
  closedThrough: [a.optional(a.date), "The close in force. The request's own is never earlier."],
  refusal: [a.optional(a.string), 'Why the run must post nothing.'],
  ledgers: [a.optional(a.array(valuedLedger)), 'The selected ledgers, for the writer to check its own sums.'],
  hasMore: [
    a.withDefault(a.boolean, false),
    'The ledgers do not fit one event: the mark comes again with more.',
  ],
});

const outputWith = (lots: typeof matches) =>
  a.oneOf('EngineOutput', 'What the lot engine emits.', [
    difference(lots),
    moreMatches,
    run,
    blocked,
    revalued,
  ]);

export type EngineOutput = a.Infer<ReturnType<typeof outputWith>>;
export type Output<Type extends EngineOutput['type']> = Extract<EngineOutput, { type: Type }>;

export const DIFFERENCES: Topic<EngineOutput> = {
  name: 'fx.differences',
  key: 'account',
  avro: outputWith(matches),
};

/** The same topic for a reader that only adds up. A difference's matches, most of its bytes, come out empty. */
export const DIFFERENCE_SUMS: Topic<EngineOutput> = { ...DIFFERENCES, avro: outputWith(a.unread(matches)) };
