import type { TestProject } from 'vitest/node';
import { openPostgresStore } from '../../main/store/postgres.ts';
import { startPostgres } from './postgres.ts';

declare module 'vitest' {
  interface ProvidedContext {
    /** Set in the `postgres` project, where each `testNode` gets a copy of this empty, migrated database. */
    postgresTemplate?: string;
  }
}

export default async function setup(project: TestProject) {
  const postgres = await startPostgres();
  const template = await postgres.createDatabase();
  await (await openPostgresStore(template)).close();
  project.provide('postgresTemplate', template);
  return postgres.stop;
}
