import { resolve } from 'node:path';
import envPaths from 'env-paths';

export function resolveDataDir(chosen?: string): string {
  return resolve(chosen || process.env.PEOPLE_FINDER_DATA || envPaths('people-finder', { suffix: '' }).data);
}
