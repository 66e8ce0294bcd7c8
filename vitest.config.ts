import { defineConfig } from 'vitest/config';

// Generous limits: they only catch hangs. Speed is judged in benchmarks.
const patience = { testTimeout: 120_000, hookTimeout: 180_000 };

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      {
        test: {
          ...patience,
          name: 'node',
          isolate: false,
          include: ['test/**/*.test.ts'],
          exclude: ['test/browser/**', 'test/external/**'],
        },
      },
      {
        test: {
          ...patience,
          name: 'browser',
          include: ['test/browser/**/*.test.ts'],
          globalSetup: 'test/support/browser-build.ts',
        },
      },
      {
        test: {
          ...patience,
          name: 'postgres',
          isolate: false,
          // These run twice: here on PostgreSQL, and in `node` on SQLite.
          include: [
            'test/{store,registry,photos,audit,queues}/*.test.ts',
            'test/partners/data-api.test.ts',
            'test/search/enquiries.test.ts',
            'test/site/reading.test.ts',
            'test/duplicates/matcher.test.ts',
          ],
          globalSetup: 'test/support/postgres-setup.ts',
        },
      },
      { test: { ...patience, name: 'external', include: ['test/external/**/*.test.ts'] } },
    ],
  },
});
