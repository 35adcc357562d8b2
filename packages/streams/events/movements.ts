import { FLAWS } from '../../domain/fifo/index.js';
import { BALANCE_KINDS, OVERLAPS } from '../../domain/movements/index.js';
import { RATE_TABLES } from '../../domain/rates/index.js';
import * as a from '../avro/index.js';
import { CONTROLS, author, feed, policy, refresh, retract, run } from './controls.js';
import type { Topic } from './topic.js';

export const flaw = a.enumeration('Flaw', FLAWS);
export const balanceKind = a.enumeration('BalanceKind', BALANCE_KINDS, 'closing');
export const overlap = a.enumeration('Overlap', OVERLAPS, 'adds');

export const pershingFacts = a.record('PershingFacts', 'What corrections and cancels are matched by.', {
  isTrade: a.boolean,
  isCancel: a.boolean,
  group: [a.string, 'Its reference. Records can only repeat, correct or cancel others of their group.'],
  stamp: [a.string, "Sorts by when Pershing said it: a header's time, or a file's data date."],
  tradeDate: a.optional(a.date),
  entryDate: a.optional(a.date),
  processDate: [a.optional(a.date), 'The day on which Pershing booked it. Null under rules of version 1.'],
  isSettlement: a.withDefault(a.boolean, false),
  isCorrection: a.withDefault(a.boolean, false),
  cusip: a.optional(a.string),
  buySell: a.optional(a.string),
  sourceCode: a.optional(a.string),
  accountType: a.optional(a.string),
  checksum: [a.optional(a.long), 'The CRC-32 of a message without its header.'],
});

const movementFields = {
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
  time: [a.optional(a.string), 'HH:MM:SS, where a table gives the time of day.'],
  position: [
    a.optional(a.long),
    'Its place among the rows of its file, where that is not the order of lines.',
  ],
  balance: [a.optional(balanceKind), 'Set if the amount is a stated balance, to check the ledger against.'],
  glDocument: [a.optional(a.string), 'Type, number and company of an F0911 row.'],
  isStatement: [a.withDefault(a.boolean, false), "A bank statement's entry or balance."],
} as const;

const movement = a.variant(
  'movement',
  'Cash into (+) or out of (-) a ledger, as one record reports it.',
  movementFields,
);

const baseMovement = a.variant(
  'baseMovement',
  'A record in the base currency. It moves no foreign cash, but is evidence about records that do.',
  movementFields,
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
      inverse: [a.optional(a.boolean), 'Set if the quote runs the other way than its day.'],
    }),
  ),
});

const opened = a.variant('opened', 'The first event of every partition.', {
  format: [a.int, 'The version of the topics and their meaning.'],
  baseCurrency: a.string,
  basePlaces: a.int,
  rulesVersion: [
    a.withDefault(a.int, 1),
    'Of the rules that derive and value what follows, until an upgrade.',
  ],
});

const fileEnd = a.variant('fileEnd', "The end-of-file mark: all the file's movements have arrived.", {
  fileId: a.string,
  name: a.string,
  isDescending: [a.boolean, "The file's dates only descend. The engine judges that per ledger."],
  isRederived: [a.boolean, "These take the place of the file's earlier movements, at the next rebuild."],
  firstDate: [a.optional(a.date), "Of a table's rows, over all its ledgers."],
  lastDate: a.optional(a.date),
  overlap: [a.optional(overlap), 'What the user said of known rows within those dates.'],
});

const rebuild = a.variant(
  'rebuild',
  'Movements have been derived again from the records: value them afresh.',
  {},
);

const unreadable = a.variant('unreadable', 'A message went to the dead-letter topic.', {
  fileId: a.string,
  cause: a.string,
});

export const answeredQuestion = a.record('AnsweredQuestion', 'A question as it stood when it was answered.', {
  id: a.string,
  code: a.string,
  account: [a.optional(a.string), "Null for a question about a table's rate, which holds for all."],
  choices: a.array(a.string),
});

export type AnsweredQuestion = a.Infer<typeof answeredQuestion>;

const answer = a.variant('answer', 'Answers questions. A later answer takes the place of an earlier one.', {
  questions: a.array(answeredQuestion),
  choice: a.string,
  author,
});

const upgrade = a.variant(
  'upgrade',
  'Movements have been derived again under later rules: emit how their values differ from those emitted.',
  { rulesVersion: a.int },
);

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
  baseMovement,
  ...CONTROLS,
  answer,
  upgrade,
]);

export type EngineInput = a.Infer<typeof input>;
export type Input<Type extends EngineInput['type']> = Extract<EngineInput, { type: Type }>;

export const MOVEMENTS: Topic<EngineInput> = { name: 'fx.movements', key: 'account', avro: input };

/** What `opened` says. A change that an older engine would misread needs the next number, and a migration. */
export const LOG_FORMAT = 2;
