import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          name: 'embedded',
          include: ['{packages,services,test}/**/*.test.ts'],
          exclude: ['**/*.kafka.test.ts', '**/*.long.test.ts'],
          testTimeout: 180_000,
          hookTimeout: 180_000,
        },
      },
      {
        test: {
          name: 'kafka',
          include: ['{packages,services,test}/**/*.kafka.test.ts'],
          globalSetup: ['test/support/kafka-setup.ts'],
          testTimeout: 240_000,
          hookTimeout: 240_000,
        },
      },
    ],
    maxWorkers: 2,
  },
});
