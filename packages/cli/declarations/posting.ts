import * as o from '../options.js';
import type { Declare } from '../program.js';

export function declarePosting(add: Declare): void {
  add(
    'run [files...]',
    [
      'Ingest files, value them and print the proof report',
      'With --final, post the entries that are due; a second final run posts nothing. It works with or without "serve".',
    ],
    [
      ...o.selectionOptions(),
      o.option('--cut-off <date>', 'only movements up to this day', o.asDate),
      o.option('--run-version <name>', 'take options from runVersions in the config', o.asName),
      o.option(
        '--post <proof-id>',
        'post exactly what that proof showed, or refuse if it is stale',
        o.asName,
      ),
      o.reasonOption(),
      ...o.postingOptions(),
      ...o.reconcileOptions(),
      ...o.workFileOptions(),
      ...o.tableOptions(),
    ],
    [
      'run 012725.FT90 opening.csv',
      'run --cut-off 2025-01-31 --html proof.html',
      'run --final --summarize --gains-account 7510 --losses-account 7520',
    ],
    async () => (await import('../commands/run.js')).run,
  );
  add(
    'refresh',
    [
      'Set the work-file options',
      'An option that is left out returns to its default, but the method stays. --full-rebuild alone keeps them all.',
    ],
    [o.accountOption(), o.reasonOption(), ...o.workFileOptions()],
    ['refresh --account 7AB000001 --start-date 2024-12-31 --exclude-held'],
    async () => (await import('../commands/refresh.js')).refresh,
  );
  add(
    'revalue',
    [
      'Report unrealized differences on the open lots',
      'With --final, post them with a reversal on the next day. Repeated, it posts only what changed.',
    ],
    [
      o.option('--as-of <date>', 'value the lots at the last rate on or before this day (needed)', o.asDate),
      ...o.selectionOptions(),
      o.reasonOption(),
      ...o.postingOptions(),
      ...o.reconcileOptions(),
    ],
    [
      'revalue --as-of 2025-01-31',
      'revalue --as-of 2025-01-31 --final --gains-account 7530 --losses-account 7540',
    ],
    async () => (await import('../commands/run.js')).revalue,
  );
  add(
    'batch <run-id>',
    [
      "Run the config's batch processor for a final run",
      'A final run does this by itself; this is for when that failed.',
    ],
    [
      o.option('--batch-version <name>', '(default: ZJDE0002)', o.asName),
      o.option('--force', 'even if it has succeeded before'),
    ],
    ['batch RT4BX1K9Q2M7C'],
    async () => (await import('../commands/batch.js')).batch,
  );
  add(
    'retract <file-id>',
    [
      'Take back the movements of a file that was dropped by mistake',
      '"status" lists the ids; eight characters are enough. The next final run posts the adjustments.',
    ],
    [o.reasonOption()],
    ['retract 3f9a61c2'],
    async () => (await import('../commands/retract.js')).retract,
  );
}
