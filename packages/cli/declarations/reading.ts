import * as o from '../options.js';
import type { Declare } from '../program.js';

export function declareReading(add: Declare): void {
  add(
    'lots',
    ['Show the open lots', 'It writes nothing to the log.'],
    [...o.selectionOptions(), o.option('--as-of <date>', 'at the end of this day', o.asDate), o.jsonOption()],
    ['lots --account 7AB000001 --as-of 2025-01-31'],
    async () => (await import('../commands/lots.js')).lots,
  );
  add(
    'journal',
    ['Export the posted entries', 'They are read from gl.entries, oldest run first.'],
    [
      o.option('--run <id>', 'only those of this run', o.asName),
      o.option('--from <date>', 'only those with a G/L date from this day on', o.asDate),
      o.choice('--format <format>', '(default: json)', ['json', 'csv', 'f0911z1', 'hledger']),
    ],
    ['journal --format hledger > fx.journal'],
    async () => (await import('../commands/journal.js')).journal,
  );
  add(
    'reconcile',
    [
      "Compare our figures with Pershing's",
      "Foreign cash against GMON, FT60's totals against its lots, and business days without a file. It writes nothing to the log.",
    ],
    [
      o.option('--as-of <date>', 'use the latest files up to this day (default: the newest)', o.asDate),
      o.accountOption(),
      o.toleranceOption(),
      o.option('--strict', 'exit with 3 if there is a break'),
      o.jsonOption(),
    ],
    ['reconcile', 'reconcile --as-of 2025-01-31 --tolerance 0.5% --strict'],
    async () => (await import('../commands/reconcile.js')).reconcile,
  );
  add(
    'status',
    ['Show files, runs, lag and exceptions', 'It writes nothing to the log.'],
    [
      o.option('--file <name-or-id>', "account for this file's records, ledger by ledger", o.asName),
      o.jsonOption(),
    ],
    ['status --json'],
    async () => (await import('../commands/status.js')).status,
  );
  add(
    'events <topic>',
    [
      "Print a topic's committed events as JSON Lines",
      'Topics: pershing.<form>, pershing.gact.raw, pershing.gact.dead, ledger.rows, ingest.files, fx.movements, fx.differences, gl.entries, gl.proofs, gl.runs, gl.batches.',
    ],
    [o.option('--follow', 'go on printing new events')],
    ['events fx.differences --follow'],
    async () => (await import('../commands/events.js')).events,
  );
}
