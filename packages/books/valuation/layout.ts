/** How the books lie in a store. Any change here, or to how a ledger is valued, needs the next BOOKS_FORMAT. */
import {
  BALANCE_ROLES,
  CAUSES,
  type Lot,
  OMISSIONS,
  type Published,
  REASONS,
  type Row,
  type RowException,
} from '../../domain/fifo/index.js';
import type { PershingRecord } from '../../domain/movements/index.js';
import * as a from '../../streams/avro/index.js';
import {
  balanceKind,
  feed,
  flaw,
  method,
  overlap,
  pershingFacts,
  sameDay,
} from '../../streams/events/index.js';

export const BOOKS_FORMAT = 8;

const text = a.optional(a.string);

/** A page's rows mostly come from one file, so an id is written only where it differs from the one before. */
const fileId: a.Avro<string> = {
  ...a.string,
  read: (cursor) => (cursor.readByte() === 0 ? cursor.lastRun : (cursor.lastRun = cursor.readString())),
  write(cursor, id) {
    cursor.buffer[cursor.at++] = id === cursor.lastRun ? 0 : 1;
    if (id !== cursor.lastRun) cursor.writeString((cursor.lastRun = id));
  },
};

const source = a.record('Source', '', { fileId, line: a.long });

export const arrival = a.record('Arrival', '', {
  fileId,
  line: a.long,
  currency: a.repeatedString(),
  feed,
  identity: text,
  date: a.date,
  document: text,
  description: text,
  amount: a.amount,
  baseAmount: a.optional(a.amount),
  voided: a.boolean,
  held: a.boolean,
  flaw: a.optional(flaw),
  pershing: a.optional(pershingFacts),
  time: text,
  position: a.optional(a.long),
  balance: a.optional(balanceKind),
  glDocument: text,
  isStatement: a.boolean,
});

const cause = a.enumeration('Cause', CAUSES);

export const question = a.record('Question', '', {
  id: a.string,
  cause,
  choices: a.array(a.string),
  candidates: a.array(
    a.record('Candidate', '', {
      source,
      date: a.date,
      document: text,
      description: text,
      currency: a.string,
      amount: a.amount,
      baseAmount: a.optional(a.amount),
      choice: text,
    }),
  ),
  detail: a.string,
});

const item = a.record('Item', '', {
  id: a.string,
  date: a.date,
  time: a.string,
  sequence: a.long,
  feed,
  alsoIn: a.optional(feed),
  document: text,
  description: text,
  amount: a.amount,
  baseAmount: a.optional(a.amount),
  voided: a.boolean,
  held: a.boolean,
  flaw: a.optional(flaw),
  omission: a.optional(a.enumeration('Omission', OMISSIONS)),
  balance: a.optional(a.enumeration('BalanceRole', BALANCE_ROLES)),
  glDocument: text,
  isStatement: a.boolean,
  source,
  corrects: a.optional(source),
  questions: a.array(question),
});

const lot = a.record('Lot', '', {
  id: a.string,
  date: a.date,
  document: text,
  amount: a.amount,
  baseAmount: a.amount,
  rateSource: text,
  source: a.optional(source),
});

const booking = a.record('Booking', '', {
  matches: a.array(a.record('Match', '', { lot, movementBase: a.amount, isUsedUp: a.boolean })),
  opensLot: a.boolean,
  joined: a.optional(lot),
});

const publishedFields = { revision: a.long, revisedAt: a.long, postedBefore: a.amount };

export const published: a.Avro<Published> = a.record('Published', '', publishedFields);

export const rowPage: a.Avro<readonly Row[]> = a.array(
  a.record('Row', '', {
    item,
    value: a.optional(a.record('Value', '', { baseAmount: a.amount, rateSource: text })),
    leftOut: a.optional(a.enumeration('Reason', REASONS)),
    booking: a.optional(booking),
    foldedDifference: a.amount,
    exceptions: a.int,
    isOffMarket: a.boolean,
    ...publishedFields,
  }),
);

export const lotPage: a.Avro<readonly Lot[]> = a.array(lot);

export const exceptionPage: a.Avro<readonly RowException[]> = a.array(
  a.record('Exception', '', { cause, item, question: a.optional(question), detail: a.string }),
);

export const filePage = a.array(a.string);

/** The facts are those of the movement, but for a withdrawn row's stamp. */
export const recordPage: a.Avro<
  readonly (Omit<PershingRecord, 'facts' | 'isWithdrawn'> & { withdrawnOn: string | null })[]
> = a.array(
  a.record('Record', '', {
    movement: arrival,
    order: a.long,
    occurrence: a.long,
    sequence: a.long,
    withdrawnOn: text,
  }),
);

const picks = a.array(a.record('Pick', '', { feed, from: a.optional(a.date), through: a.optional(a.date) }));

const optionFields = {
  startDate: a.optional(a.date),
  includeVoided: a.boolean,
  excludeHeld: a.boolean,
  method,
  sameDay,
};

export const options = a.record('Options', '', optionFields);

const span = a.record('Span', '', { start: a.long, end: a.long });

export const header = a.record('Header', '', {
  account: a.string,
  currency: a.string,
  number: [a.long, 'Stands for the ledger in keys.'],
  rows: span,
  lots: span,
  exceptions: span,
  files: span,
  lastDate: a.optional(a.date),
  hasWithdrawn: a.boolean,
  hasAliases: a.boolean,
  sharesRows: [a.boolean, 'A ledger as it was signed, whose rows are still those of the live one.'],
  register: a.record('Register', '', {
    rows: a.long,
    spans: a.array(
      a.record('FeedSpan', '', {
        feed,
        first: a.date,
        last: a.date,
        booked: a.optional(a.record('Days', '', { first: a.date, last: a.date })),
      }),
    ),
    hasLoneVoids: a.boolean,
    hasOpeningRows: a.boolean,
  }),
  changes: a.record('Changes', 'What people and upgrades have changed, while that must be asked or told.', {
    closedPeriod: a.optional(question),
    droppedByPick: a.optional(a.record('Dropped', '', { question, picksBefore: picks })),
    upgrade: a.optional(a.record('Upgrade', '', { offset: a.long, differences: a.long, net: a.amount })),
  }),
  rules: a.record('Rules', '', {
    ...optionFields,
    picks,
    isBaseCurrency: a.boolean,
    booked: a.array(a.record('Booked', '', { date: a.date, baseAmount: a.amount })),
    firstMonthEnd: a.optional(a.date),
    offMarketFactor: a.string,
    offMarketPercent: a.string,
    places: a.optional(a.int),
    basePlaces: a.int,
  }),
  totals: a.record('Totals', '', {
    movements: a.long,
    balance: a.amount,
    movementsBase: a.amount,
    baseBalance: a.amount,
    differences: a.long,
    gain: a.amount,
    loss: a.amount,
    blocking: a.long,
    folded: a.long,
    foldedAmount: a.amount,
    foldedBase: a.amount,
    foldedGain: a.amount,
    foldedLoss: a.amount,
    firstPosted: a.optional(a.date),
    firstDay: a.optional(a.date),
    firstDayBalance: a.amount,
  }),
});

export type Header = a.Infer<typeof header>;

export const file = a.record('File', '', {
  name: [text, 'Null for a lone message.'],
  order: [a.long, 'The offset at which it came to count.'],
  generation: [a.long, 'Rises each time its movements arrive.'],
  firstDate: a.optional(a.date),
  lastDate: a.optional(a.date),
  overlap: a.optional(overlap),
  isRetracted: a.boolean,
});

export type FileState = a.Infer<typeof file>;
