import { InvalidArgumentError } from 'commander';
import { isMonth } from '../../domain/calendar/index.js';
import * as o from '../options.js';
import type { Declare } from '../program.js';

function asMonth(value: string): string {
  if (!isMonth(value)) throw new InvalidArgumentError('Expected a month as YYYY-MM.');
  return value;
}

export function declareReading(add: Declare): void {
  add(
    'report',
    [
      "Report a period: each ledger's roll-forward, and what was posted",
      "A closed period's report never changes. It writes nothing to the log.",
    ],
    [
      o.option('--period <month>', 'this month, as YYYY-MM', asMonth),
      o.option('--from <date>', 'or from this day', o.asDate),
      o.option('--to <date>', 'to this day', o.asDate),
      ...o.selectionOptions(),
      o.jsonOption(),
      o.option('--html <file>', 'also write it as a page to print and sign'),
      o.option('--xlsx <file>', 'also write it as a workbook'),
      o.option('--pack <file>', 'also write a zip from which an auditor can recompute it'),
      o.choice('--detail <level>', 'in the terminal; all lists every ledger', ['auto', 'all']),
    ],
    [
      'report --period 2025-02 --html february.html',
      'report --from 2025-01-01 --to 2025-03-31 --pack q1.zip',
    ],
    async () => (await import('../commands/report.js')).report,
  );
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
      "Compare our figures with Pershing's and the G/L's",
      "Foreign cash against GMON, FT60's totals against its lots, business days without a file, and posted entries against F0911 extracts. It writes nothing to the log.",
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
      'Topics: pershing.<form>, pershing.gact.raw, pershing.gact.dead, ledger.rows, bank.statements, ingest.files, fx.movements, fx.differences, gl.entries, gl.lines, gl.proofs, gl.runs, gl.batches, lotstream.audit.',
    ],
    [o.option('--follow', 'go on printing new events')],
    ['events fx.differences --follow'],
    async () => (await import('../commands/events.js')).events,
  );
}
