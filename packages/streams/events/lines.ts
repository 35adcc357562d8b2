import * as a from '../avro/index.js';
import type { Entry } from './journal.js';
import type { Topic } from './topic.js';

const line = a.record(
  'JournalLine',
  'One line of a posted entry, with no array or nested record, for sinks that fill a table.',
  {
    id: [a.string, "The entry's id, a slash and the line's number. Unique in the log."],
    entryId: a.string,
    lineNumber: [a.int, 'From 1.'],
    lineCount: [a.int, 'How many lines the entry has.'],
    runId: a.repeatedString(),
    kind: [a.repeatedString(), 'As in gl.entries.'],
    glDate: a.date,
    account: [a.repeatedString(), 'With currency, the ledger.'],
    currency: a.repeatedString(),
    baseCurrency: [a.repeatedString(), 'Of debit and credit.'],
    date: a.optional(a.date),
    document: a.optional(a.string),
    description: a.repeatedString(),
    glAccount: a.string,
    role: [a.string, 'cash, gains or losses.'],
    debit: [a.amount, 'One of debit and credit is zero.'],
    credit: a.amount,
  },
);

export type JournalLine = a.Infer<typeof line>;

/** Written in the same transaction as `gl.entries`. Nothing of ours reads it. */
export const LINES: Topic<JournalLine> = { name: 'gl.lines', key: 'account', avro: line };

export function linesOf(entry: Entry): JournalLine[] {
  return entry.lines.map(({ glAccount, role, debit, credit }, index) => ({
    id: `${entry.id}/${index + 1}`,
    entryId: entry.id,
    lineNumber: index + 1,
    lineCount: entry.lines.length,
    runId: entry.runId,
    kind: entry.kind,
    glDate: entry.glDate,
    account: entry.account,
    currency: entry.currency,
    baseCurrency: entry.baseCurrency,
    date: entry.date,
    document: entry.document,
    description: entry.description,
    glAccount,
    role,
    debit,
    credit,
  }));
}
