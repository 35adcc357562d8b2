import * as a from '../avro/index.js';
import { author } from './controls.js';
import { overlap } from './movements.js';
import type { Topic } from './topic.js';

const file = a.record('FileEvent', "What became of a file. A file's latest event is its state.", {
  fileId: [a.string, 'The first 32 hex digits of the SHA-256 of its content.'],
  name: a.string,
  status: a.enumeration('FileStatus', ['accepted', 'refused', 'retracted']),
  form: [
    a.optional(a.string),
    'A Pershing form, a kind of table such as CSV or ECB, or camt.053, MT940 or BAI2.',
  ],
  isIntraday: [a.boolean, 'A file of GACT messages.'],
  dataDate: a.optional(a.date),
  delivery: [a.optional(a.string), 'refresh or update, where a Pershing header says so.'],
  records: a.long,
  movements: a.long,
  cause: [a.optional(a.string), 'Why it was refused.'],
  notices: a.array(a.string),
  dialect: [a.optional(a.string), 'JSON: how the rows of a table were read.'],
  at: a.timestamp,
  author: [a.optional(author), 'Who brought the file to this state, and why.'],
  overlap: [a.optional(overlap), 'Of a bank statement: what the user said of the entries already known.'],
});

export type FileEvent = a.Infer<typeof file>;

export const FILES: Topic<FileEvent> = {
  name: 'ingest.files',
  key: 'file id',
  avro: file,
  isSinglePartition: true,
};

const row = a.record('LedgerRow', 'A row of a ledger CSV, workbook or F0911 export.', {
  fileId: a.repeatedString(),
  line: a.long,
  account: a.string,
  currency: a.string,
  date: a.date,
  document: a.optional(a.string),
  amount: a.amount,
  baseAmount: a.optional(a.amount),
  rate: a.optional(a.string),
  voided: a.boolean,
  posted: a.boolean,
  reference2: a.optional(a.string),
  description: a.optional(a.string),
  raw: [a.string, 'Its cells, as one line of CSV.'],
  balance: [a.optional(a.string), 'opening or closing, if the amount is a stated balance.'],
  leftOut: [a.optional(a.string), 'Why the row moved no cash, such as its status.'],
});

export type LedgerRowEvent = a.Infer<typeof row>;

export const LEDGER_ROWS: Topic<LedgerRowEvent> = { name: 'ledger.rows', key: 'account', avro: row };

const deadLetter = a.record('DeadLetter', 'A GACT message that could not be read.', {
  fileId: [a.string, 'Its id, for retract.'],
  origin: [a.string, 'Where it came from.'],
  cause: a.string,
  base64: [a.string, 'Its bytes, up to 64 KiB.'],
  at: a.timestamp,
});

export type DeadLetter = a.Infer<typeof deadLetter>;

export const DEAD_LETTERS: Topic<DeadLetter> = {
  name: 'pershing.gact.dead',
  key: 'message id',
  avro: deadLetter,
};

/** Input, as an MQ bridge would put it: a value is one message's text, not Avro. */
export const RAW_GACT = 'pershing.gact.raw';
