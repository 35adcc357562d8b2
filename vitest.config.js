import { defineConfig } from 'vitest/config';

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

/** `npm run test:faults` is the mode "faults". */
export default defineConfig(({ mode }) => ({
  test: {
    projects:
      mode === 'faults'
        ? [project('long', '.long', 400_000, withKafka)]
        : [
            project('embedded', '', 180_000, { exclude: ['**/*.kafka.test.ts', '**/*.long.test.ts'] }),
            project('kafka', '.kafka', 240_000, withKafka),
          ],
    maxWorkers: 2,
  },
}));
