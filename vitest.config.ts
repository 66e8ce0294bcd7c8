import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { postgresPrograms } from './test/support/postgres-path.ts';

if (!postgresPrograms)
  process.stderr.write('Skipped the PostgreSQL tests: install it, or name its bin folder in PEOPLE_FINDER_POSTGRES.\n');

// Generous limits: they only catch hangs. Speed is judged in benchmarks.
const patience = { testTimeout: 180_000, hookTimeout: 180_000 };

// Commands and workers that tests start from source then strip their types only once.
process.env.NODE_COMPILE_CACHE ??= fileURLToPath(new URL('node_modules/.cache/compiled', import.meta.url));

// The cap on the heap holds every trial of a limit to bounded memory.
const inNode = { ...patience, isolate: false, execArgv: ['--max-old-space-size=1024'] };
const inBrowser = { ...patience, globalSetup: 'test/support/browser-build.ts' };
// These files run twice: here on PostgreSQL, and in `node` on SQLite.
const onPostgres = postgresPrograms
  ? { ...inNode, globalSetup: 'test/support/postgres-setup.ts' }
  : { exclude: ['**'] };

// `npm test` runs the first three projects, and `npm run test:slow` the next three.
const WHOLE_DAY = ['test/browser/{day,site}.test.ts'];
const SLOW = [
  'test/sync/large-limits.test.ts',
  'test/limits/full-size.test.ts',
  'test/soak/faults.test.ts',
  'test/fuzz/fuzz.test.ts',
  'test/duplicates/disasters.test.ts',
];
const SERVER_FEATURES = [
  'test/{photos,audit,queues}/*.test.ts',
  'test/partners/data-api.test.ts',
  'test/search/enquiries.test.ts',
  'test/site/reading.test.ts',
  'test/duplicates/matcher.test.ts',
];

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      { ...inNode, name: 'node', include: ['test/**/*.test.ts'], exclude: ['test/{browser,external}/**', ...SLOW] },
      { ...onPostgres, name: 'postgres', include: ['test/store/contract.test.ts', 'test/registry/*.test.ts'] },
      { ...inBrowser, name: 'browser', include: WHOLE_DAY },
      { ...inNode, name: 'slow-node', include: SLOW },
      { ...onPostgres, name: 'slow-postgres', include: SERVER_FEATURES },
      { ...inBrowser, name: 'slow-browser', include: ['test/browser/*.test.ts'], exclude: WHOLE_DAY },
      { ...patience, name: 'external', include: ['test/external/**/*.test.ts'] },
    ].map((test) => ({ test })),
  },
});
