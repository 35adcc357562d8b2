import * as o from '../options.js';
import type { Declare } from '../program.js';

export function declareControls(add: Declare): void {
  add(
    'close',
    [
      'Close a period, so that no entry is ever dated in it',
      'It is refused while entries are due or questions open up to that day. What comes later for it is posted on the first open day.',
    ],
    [
      o.option('--through <date>', 'the last day to close (needed)', o.asDate),
      o.option('--force', 'although entries are due or questions open'),
      o.reasonOption(),
    ],
    ['close --through 2025-01-31'],
    async () => (await import('../commands/controls.js')).close,
  );
  add(
    'reopen',
    ['Open closed days again', 'That day and all after it are open until the next close.'],
    [o.option('--from <date>', 'the first day to open (needed)', o.asDate), o.reasonOption('(needed)')],
    ['reopen --from 2025-01-01 --reason "late wire"'],
    async () => (await import('../commands/controls.js')).reopen,
  );
  add(
    'reverse <run-id>',
    [
      'Take back a final run or revaluation',
      'With --final, post the exact opposite of its entries. What it settled is then due again.',
    ],
    [
      o.reasonOption('(needed)'),
      o.option('--final', 'post the reversal; without it, only report it'),
      o.batchVersionOption(),
      ...o.runReportOptions(),
    ],
    [
      'reverse RT4BX1K9Q2M7C --reason "wrong account"',
      'reverse RT4BX1K9Q2M7C --reason "wrong account" --final',
    ],
    async () => (await import('../commands/run.js')).reverse,
  );
  add(
    'four-eyes [on|off]',
    [
      'Show or set whether posting needs a second person',
      'Approvals are given in the console, so set up its sign-in first: turning this off needs one too.',
    ],
    [o.reasonOption()],
    ['four-eyes on --reason "audit finding 12"'],
    async () => (await import('../commands/controls.js')).fourEyes,
  );
  add(
    'audit',
    [
      'List who did what, when and why',
      'Files, settings, refreshes, answers, runs, approvals and closes, oldest first.',
    ],
    [
      o.option('--from <date>', 'only what was done on or after this day', o.asDate),
      o.option('--to <date>', 'only what was done on or before this day', o.asDate),
      o.jsonOption(),
    ],
    ['audit --from 2025-02-01'],
    async () => (await import('../commands/audit.js')).audit,
  );
}
