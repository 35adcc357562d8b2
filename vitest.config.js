import { readFileSync } from 'node:fs';
import { defineConfig } from 'vitest/config';
import { sources } from './scripts/setup.js';

const project = (name, suffix, timeout, more) => ({
  test: {
    name,
    include: [`{packages,services,test}/**/*${suffix}.test.ts`],
    testTimeout: timeout,
    hookTimeout: timeout,
    ...more,
  },
});

const withKafka = { globalSetup: ['test/support/kafka-setup.ts'] };

const NOT_EMBEDDED = ['**/*.kafka.test.ts', '**/*.long.test.ts'];
const STARTS_A_PROGRAM = /support\/(cli|console|kafka|tools)|node:child_process/;
/** They try thousands of damaged or re-encoded files, or build long ledgers. */
const SLOW = ['**/fuzz.test.ts', '**/pershing/{arrival,messages,refusal}.test.ts', '**/live/history.test.ts'];

/** The tests beside the code that need no Kafka, browser, built command or other program. */
const unitTests = () =>
  sources()
    .filter((path) => path.endsWith('.test.ts'))
    .filter((path) => !STARTS_A_PROGRAM.test(readFileSync(new URL(path, import.meta.url), 'utf8')))
    .map((path) => path.replaceAll('\\', '/'));

const embedded = () => project('embedded', '', 180_000, { exclude: NOT_EMBEDDED });

/** By mode, as the `test` scripts of package.json give it. */
const PROJECTS = {
  test: () => [embedded(), project('kafka', '.kafka', 240_000, withKafka)],
  // Sharing modules among the files spares loading the sources again for each.
  unit: () => [
    project('unit', '', 180_000, {
      include: unitTests(),
      exclude: [...NOT_EMBEDDED, ...SLOW],
      isolate: false,
    }),
  ],
  coverage: () => [embedded()],
  faults: () => [project('long', '.long', 400_000, withKafka)],
};

export default defineConfig(({ mode }) => ({
  test: {
    projects: PROJECTS[mode](),
    maxWorkers: 2,
    coverage: { include: ['{packages,services}/**/*.ts'], reporter: ['text-summary', 'html'] },
  },
}));
