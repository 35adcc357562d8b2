/** How the books lie in a store. Any change here, or to how a ledger is valued, needs the next BOOKS_FORMAT. */
import { CAUSES, type Lot, type Row, type RowException } from '../../domain/fifo/index.js';
import type { Claim } from '../../domain/movements/index.js';
import * as a from '../../streams/avro/index.js';
import { balanceKind, feed, flaw, method, pershingFacts, sameDay } from '../../streams/events/index.js';

export const BOOKS_FORMAT = 2;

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
});

const item = a.record('Item', '', {
  id: a.string,
  date: a.date,
  time: a.string,
  arrival: a.long,
  feed,
  document: text,
  description: text,
  amount: a.amount,
  baseAmount: a.optional(a.amount),
  voided: a.boolean,
  held: a.boolean,
  flaw: a.optional(flaw),
  source,
  corrects: a.optional(source),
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

export const rowPage: a.Avro<readonly Row[]> = a.array(
  a.record('Row', '', {
    item,
    value: a.optional(a.record('Value', '', { baseAmount: a.amount, rateSource: text })),
    booking: a.optional(booking),
    hasException: a.boolean,
    revision: a.long,
  }),
);

export const lotPage: a.Avro<readonly Lot[]> = a.array(lot);

export const exceptionPage: a.Avro<readonly RowException[]> = a.array(
  a.record('Exception', '', { cause: a.enumeration('Cause', CAUSES), item }),
);

export const filePage = a.array(a.string);

export const claim: a.Avro<Claim> = a.record('Claim', '', {
  id: a.string,
  arrival: a.long,
  movement: arrival,
  facts: pershingFacts,
  corrects: a.optional(source),
});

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
  needsRates: a.boolean,
  hasDeparted: a.boolean,
  register: a.record('Register', '', { arrivals: a.long, feeds: a.array(feed) }),
  rules: a.record('Rules', '', {
    ...optionFields,
    feed: a.optional(feed),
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
  }),
});

export type Header = a.Infer<typeof header>;

export const file = a.record('File', '', {
  name: [text, 'Null for a lone message.'],
  order: [a.long, 'The offset at which it came to count.'],
  generation: [a.long, 'Rises each time its movements arrive.'],
  isDescending: a.boolean,
  isRetracted: a.boolean,
});

export type FileState = a.Infer<typeof file>;
