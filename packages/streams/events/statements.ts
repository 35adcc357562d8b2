import * as a from '../avro/index.js';
import type { Topic } from './topic.js';

const common = {
  fileId: a.repeatedString(),
  line: [
    a.long,
    'Where it starts. Records that share a line, as in XML without line breaks, take the next numbers.',
  ],
  form: [a.repeatedString(), 'camt.053, MT940 or BAI2.'],
  account: a.repeatedString(),
  currency: a.repeatedString(),
} as const;

const statement = a.variant('statement', "One account's statement. Its entries follow it.", {
  ...common,
  statementId: [a.optional(a.string), "The bank's name or number for it."],
  openingBalance: [a.optional(a.amount), 'Cash held is positive.'],
  openingDate: a.optional(a.date),
  closingBalance: a.optional(a.amount),
  closingDate: a.optional(a.date),
  entries: a.long,
  raw: [a.string, 'Its text, without the entries.'],
});

const entry = a.variant('entry', 'An entry of a bank statement.', {
  ...common,
  isBooked: [a.boolean, 'False for a pending or informational entry, which moves no cash.'],
  amount: [a.amount, 'Cash in is positive.'],
  date: [a.optional(a.date), 'The booking date, else the value date.'],
  time: [a.optional(a.string), 'HH:MM:SS of the booking, as written.'],
  valueDate: a.optional(a.date),
  bankReference: a.optional(a.string),
  customerReference: a.optional(a.string),
  code: [a.optional(a.string), "The bank's code for the kind of entry."],
  description: a.optional(a.string),
  raw: [a.string, 'Its text.'],
});

const record = a.oneOf('StatementRecord', 'A bank statement, or one of its entries.', [statement, entry]);

export type StatementEvent = a.Infer<typeof record>;

export const STATEMENTS: Topic<StatementEvent> = {
  name: 'bank.statements',
  namespace: 'lotstream.bank',
  key: 'account',
  avro: record,
};
