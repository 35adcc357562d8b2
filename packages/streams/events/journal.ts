import * as a from '../avro/index.js';
import { runRequest } from './run-request.js';
import type { Topic } from './topic.js';

const entry = a.record(
  'Entry',
  'A balanced journal entry in the base currency. Once posted, it never changes.',
  {
    id: [a.string, 'At most 22 characters.'],
    runId: a.repeatedString(),
    kind: a.enumeration('EntryKind', ['realized', 'unrealized', 'reversal']),
    glDate: a.date,
    account: [a.repeatedString(), 'With currency, the ledger.'],
    currency: a.repeatedString(),
    baseCurrency: a.repeatedString(),
    date: [a.optional(a.date), "The movement's date, or a revaluation's as-of date. Null in a summary."],
    document: a.optional(a.string),
    differenceId: [a.optional(a.string), 'In a detail entry for a movement without a document.'],
    description: a.repeatedString(),
    gain: [a.amount, 'What it adds to the gains posted. Negative in an adjustment.'],
    loss: a.amount,
    lines: a.array(
      a.record('Line', 'One of debit and credit is zero.', {
        glAccount: a.string,
        role: a.enumeration('LineRole', ['cash', 'gains', 'losses']),
        debit: a.amount,
        credit: a.amount,
      }),
    ),
    cutOff: [a.optional(a.date), 'Of the run.'],
    differencesThrough: [a.long, 'It settles difference events below this offset of the same partition.'],
    markOffset: [a.long, 'Of the run mark on fx.differences.'],
    isPriorPeriod: [
      a.withDefault(a.boolean, false),
      'It adjusts a period that was closed when it was posted.',
    ],
    reverses: [a.optional(a.string), 'The id of the entry that it takes back, whose kind it has.'],
    firstDate: [a.optional(a.date), 'In a summary: the date of the earliest movement that it settles.'],
  },
);

export type Entry = a.Infer<typeof entry>;

export const ENTRIES: Topic<Entry> = { name: 'gl.entries', key: 'account', avro: entry };

/** The entries that a proof found due. Nothing is rebuilt from them, so they need not be kept for ever. */
export const PROOFS: Topic<Entry> = {
  name: 'gl.proofs',
  key: 'account',
  avro: entry,
  retentionMs: 35 * 86_400_000,
};

const finding = a.record('Finding', 'What the writer has to say of one ledger in a run.', {
  code: [a.string, 'out-of-balance, realized-due or dated-early.'],
  account: a.string,
  currency: a.string,
  gain: [a.amount, 'What is unaccounted for, or due.'],
  loss: a.amount,
  date: [a.optional(a.date), 'Of the latest movement that is dated after its entry.'],
});

export type Finding = a.Infer<typeof finding>;

const outcome = a.record(
  'RunOutcome',
  "One partition's part of a run. A run is done when all have reported.",
  {
    runId: a.string,
    partition: a.int,
    partitions: a.int,
    status: [
      a.enumeration('RunStatus', ['done', 'stale']),
      'stale: nothing was posted, and refusal says why.',
    ],
    entries: [a.long, 'How many are on gl.entries (final) or gl.proofs (proof).'],
    gain: a.amount,
    loss: a.amount,
    blockedLedgers: a.long,
    baseCurrency: a.string,
    movementsOffset: [a.long, 'Of the run mark on fx.movements.'],
    fingerprint: [a.string, 'Of the ledgers and the entries: two proofs that agree here showed the same.'],
    request: [runRequest, 'Without its cash accounts, which the entries show.'],
    refusal: a.optional(a.string),
    firstGlDate: [a.optional(a.date), 'Of its entries.'],
    lastGlDate: a.optional(a.date),
    findings: [a.array(finding), 'At most 200 of each code.'],
    cashCheck: a.optional(
      a.record(
        'CashCheck',
        'In a revaluation, over its ledgers. The two agree unless realized differences are due.',
        {
          cash: [a.amount, 'The movements and the differences posted for them, with this run.'],
          value: [a.amount, 'The balances at the closing rates.'],
        },
      ),
    ),
  },
);

export type RunOutcome = a.Infer<typeof outcome>;

export const RUNS: Topic<RunOutcome> = { name: 'gl.runs', key: 'run id', avro: outcome };

const batch = a.record('BatchOutcome', 'What the batch processor did with the export of a final run.', {
  runId: a.string,
  status: a.enumeration('BatchStatus', ['started', 'succeeded', 'failed']),
  detail: a.optional(a.string),
  at: a.timestamp,
});

export type BatchOutcome = a.Infer<typeof batch>;

export const BATCHES: Topic<BatchOutcome> = {
  name: 'gl.batches',
  key: 'run id',
  avro: batch,
  isSinglePartition: true,
};
