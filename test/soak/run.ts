// Usage: npm run soak -- [--kills N] [--seed N]
import { spawnSync } from 'node:child_process';
import { parseArgs } from 'node:util';

const { values } = parseArgs({
  options: { kills: { type: 'string', default: '200' }, seed: { type: 'string', default: '1' } },
});
// These hold the faults of a link and of PostgreSQL.
const files = ['test/soak', 'test/sync', 'test/server/postgres'];
const { status } = spawnSync(
  process.execPath,
  ['node_modules/vitest/vitest.mjs', 'run', '--project=node', '--project=slow-node', '--reporter=verbose', ...files],
  {
    stdio: 'inherit',
    env: { ...process.env, PEOPLE_FINDER_KILLS: values.kills, PEOPLE_FINDER_SEED: values.seed },
  },
);
process.exitCode = status ?? 1;
