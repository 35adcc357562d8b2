import { createRequire } from 'node:module';
import { Argument, Command, type Option } from 'commander';
import * as o from './options.js';
import type { Session } from './session.js';

/** Resolves to the exit code, if that is not 0. The flags are whatever the command declares below. */
export type Action<Flags> = (
  session: Session,
  flags: Flags,
  operands: string[],
) => Promise<number | undefined>;

export const SERVICE_NAMES = ['ingestor', 'lot-engine', 'journal-writer', 'console'] as const;

/** Every command and flag. A command's code is loaded only when it runs. */
export function program(): Command {
  const { version } = createRequire(import.meta.url)('lotstream/package.json') as { version: string };
  const root = new Command('lotstream')
    .description('Pershing files and GACT messages in; FIFO exchange differences and journal entries out.')
    .version(version)
    .exitOverride()
    .showHelpAfterError('(--help says how to use it)')
    .addHelpText(
      'after',
      '\nStart with: lotstream run FILE\n\nA flag beats its LOTSTREAM_* variable, which beats the config file.' +
        '\nExit codes: 0 done, 1 failure of the system, 2 bad usage or a refused file,\n3 a blocking exception kept a ledger out.',
    );

  function add(
    usage: string,
    about: [summary: string, detail: string],
    options: Option[],
    examples: string[],
    load: () => Promise<Action<never>>,
  ) {
    const command = root.command(usage).summary(about[0]).description(`${about[0]}. ${about[1]}`);
    for (const each of [...options, ...o.commonOptions()]) command.addOption(each);
    command.addHelpText(
      'after',
      `\nExamples:\n${examples.map((example) => `  lotstream ${example}`).join('\n')}`,
    );
    return command.action(async () => {
      o.applyEnvironment(command, process.env);
      const [{ Session, loadConfig }, action] = await Promise.all([import('./session.js'), load()]);
      const flags = command.opts();
      const session = new Session(flags, await loadConfig(flags));
      try {
        process.exitCode = await action(session, flags as never, command.args);
      } finally {
        await session.close();
      }
    });
  }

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
    async () => (await import('./commands/run.js')).run,
  );
  add(
    'ingest <inputs...>',
    [
      'Publish files, folders of files, or GACT messages from standard input (-)',
      'A file is checked whole first, and the same file twice changes nothing.',
    ],
    [o.jsonOption(), ...o.tableOptions()],
    ['ingest 012725.FT90', 'ingest nightly/', 'ingest - < messages.gact'],
    async () => (await import('./commands/ingest.js')).ingest,
  );
  add(
    'refresh',
    ['Set the work-file options', 'An option that is left out returns to its default.'],
    [o.accountOption(), ...o.workFileOptions()],
    ['refresh --account 7AB000001 --start-date 2024-12-31 --exclude-held'],
    async () => (await import('./commands/refresh.js')).refresh,
  );
  add(
    'lots',
    ['Show the open lots', 'It writes nothing to the log.'],
    [...o.selectionOptions(), o.option('--as-of <date>', 'at the end of this day', o.asDate), o.jsonOption()],
    ['lots --account 7AB000001 --as-of 2025-01-31'],
    async () => (await import('./commands/lots.js')).lots,
  );
  add(
    'journal',
    ['Export the posted entries', 'They are read from gl.entries, oldest run first.'],
    [
      o.option('--run <id>', 'only those of this run', o.asName),
      o.choice('--format <format>', '(default: json)', ['json', 'csv', 'f0911z1', 'hledger']),
    ],
    ['journal --format hledger > fx.journal'],
    async () => (await import('./commands/journal.js')).journal,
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
    async () => (await import('./commands/batch.js')).batch,
  );
  add(
    'decode <files...>',
    ["Print a file's detail records as JSON Lines", 'It touches no log.'],
    o.tableOptions(),
    ['decode 012725.FT90'],
    async () => (await import('./commands/decode.js')).decode,
  );
  add(
    'events <topic>',
    [
      "Print a topic's committed events as JSON Lines",
      'Topics: pershing.<form>, pershing.gact.raw, pershing.gact.dead, ledger.rows, ingest.files, fx.movements, fx.differences, gl.entries, gl.proofs, gl.runs, gl.batches.',
    ],
    [o.option('--follow', 'go on printing new events')],
    ['events fx.differences --follow'],
    async () => (await import('./commands/events.js')).events,
  );
  add(
    'replay',
    ['Rebuild all local state from the log, and say what differs', 'It never posts.'],
    [
      o.choice('--from <topics>', 'records derives the movements again, under the settings of today', [
        'movements',
        'records',
      ]),
      o.jsonOption(),
      ...o.tableOptions(),
    ],
    ['replay', 'replay --from records --config corrected.json'],
    async () => (await import('./commands/replay.js')).replay,
  );
  add(
    'retract <file-id>',
    [
      'Take back the movements of a file that was dropped by mistake',
      '"status" lists the ids; eight characters are enough. The next final run posts the adjustments.',
    ],
    [],
    ['retract 3f9a61c2'],
    async () => (await import('./commands/retract.js')).retract,
  );
  add(
    'set-aside <topic>',
    [
      'Let readers pass a record that another program wrote to one of our topics',
      'Only for one that cannot be decoded. The decision is kept in the log, and reports carry a notice of it.',
    ],
    [
      o.option('--partition <n>', 'as the error names it (needed)', o.asWhole(0, 999)),
      o.option('--offset <n>', 'as the error names it (needed)', o.asWhole(0, Number.MAX_SAFE_INTEGER)),
      o.option('--reason <text>', 'who wrote it, and why it does not count (needed)', o.asName),
      o.option('--force', 'even though it looks like Avro'),
    ],
    ['set-aside fx.movements --partition 2 --offset 8113 --reason "test message from the MQ bridge"'],
    async () => (await import('./commands/set-aside.js')).setAside,
  );
  add(
    'rates <files...>',
    [
      'Publish exchange rates',
      "It reads the ECB's CSV files, NBP's table A archive, and date,currency,rate.",
    ],
    [o.jsonOption(), ...o.tableOptions()],
    ['rates eurofxref-hist.zip'],
    async () => (await import('./commands/ingest.js')).rates,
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
      ...o.postingOptions(),
      ...o.reconcileOptions(),
    ],
    [
      'revalue --as-of 2025-01-31',
      'revalue --as-of 2025-01-31 --final --gains-account 7530 --losses-account 7540',
    ],
    async () => (await import('./commands/run.js')).revalue,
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
    async () => (await import('./commands/reconcile.js')).reconcile,
  );
  add(
    'status',
    ['Show files, runs, lag and exceptions', 'It writes nothing to the log.'],
    [o.jsonOption()],
    ['status --json'],
    async () => (await import('./commands/status.js')).status,
  );
  add(
    'serve',
    ['Run the services until stopped', 'All of them by default; name some to spread them over processes.'],
    [
      o.option('--drop <dir>', 'have the ingestor take files from this folder'),
      o.option(
        '--port <n>',
        'for the console, /healthz, /readyz and /metrics (default: 8080 with the console, else none)',
        o.asWhole(0, 65535),
      ),
      o.option('--host <address>', 'to listen on (default: 127.0.0.1)'),
      ...o.tableOptions(),
    ],
    ['serve --drop inbox', 'serve lot-engine --brokers 127.0.0.1:9092 --registry http://127.0.0.1:8081'],
    async () => (await import('./commands/serve.js')).serve,
  ).addArgument(new Argument('[services...]', 'which to run').choices(SERVICE_NAMES));
  add(
    'local-kafka',
    [
      'Start or stop Apache Kafka and a schema registry on loopback',
      'For trying and testing. It needs Java 17 and Maven, and keeps topics and schemas across a stop.',
    ],
    [
      o.option('--dir <dir>', 'where they keep their data (default: kafka in --data)'),
      o.option('--port <n>', 'of the broker (default: 9092)', o.asWhole(1, 65535)),
      o.option('--registry-port <n>', 'of the registry (default: 8081)', o.asWhole(1, 65535)),
      o.choice('--nodes <n>', 'how many brokers (default: 1)', ['1', '3']),
    ],
    ['local-kafka start', 'local-kafka stop'],
    async () => (await import('./commands/local-kafka.js')).localKafka,
  ).addArgument(new Argument('<action>', 'what to do').choices(['start', 'stop']));

  return root;
}
