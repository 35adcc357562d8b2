import { Argument } from 'commander';
import * as o from '../options.js';
import type { Declare } from '../program.js';

export const SERVICE_NAMES = ['ingestor', 'lot-engine', 'journal-writer', 'console'] as const;

export function declareOperating(add: Declare): void {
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
      ...o.conventionOptions(),
    ],
    ['serve --drop inbox', 'serve lot-engine --brokers 127.0.0.1:9092 --registry http://127.0.0.1:8081'],
    async () => (await import('../commands/serve.js')).serve,
  ).addArgument(new Argument('[services...]', 'which to run').choices(SERVICE_NAMES));
  add(
    'replay',
    ['Rebuild all local state from the log, and say what differs', 'It never posts.'],
    [
      o.choice('--from <topics>', 'records derives the movements again, under the settings of today', [
        'movements',
        'records',
      ]),
      o.jsonOption(),
      ...o.conventionOptions(),
    ],
    ['replay', 'replay --from records --config corrected.json'],
    async () => (await import('../commands/replay.js')).replay,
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
    async () => (await import('../commands/set-aside.js')).setAside,
  );
  add(
    'topics',
    [
      'List the topics with their settings, the subjects and the ACLs that a log on Kafka needs',
      'For a firm that creates them beforehand. It goes by the flags and the config, and asks no broker.',
    ],
    [o.jsonOption()],
    ['topics --topic-prefix books. --partitions 8', 'topics --json'],
    async () => (await import('../commands/topics.js')).topics,
  );
  add(
    'adopt <topic>',
    [
      'Take a Kafka topic as it is now, after it was made anew or when it holds older messages',
      'Only for pershing.gact.raw, gl.proofs, gl.lines, gl.batches and the snapshots: no figure depends on what they held.',
    ],
    [
      o.option(
        '--from <where>',
        'where the ingestor goes on: beginning, end, or an offset for each partition',
      ),
      o.option('--reason <text>', 'what happened to it (needed)', o.asName),
    ],
    [
      'adopt pershing.gact.raw --from end --reason "older messages are in the opening balances"',
      'adopt pershing.gact.raw --from 120,0,97,15 --reason "checkpoints deleted by mistake"',
    ],
    async () => (await import('../commands/adopt.js')).adopt,
  );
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
    async () => (await import('../commands/local-kafka.js')).localKafka,
  ).addArgument(new Argument('<action>', 'what to do').choices(['start', 'stop']));
}
