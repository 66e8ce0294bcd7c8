import { setTimeout as sleep } from 'node:timers/promises';
import { sql } from 'kysely';
import pg from 'pg';
import { test as anyTest, beforeAll, expect, onTestFinished } from 'vitest';
import { openPostgresStore } from '../../main/store/postgres.ts';
import { scrubPostgres } from '../../main/store/postgres-scrub.ts';
import { startPostgres, type TestPostgres } from '../support/postgres.ts';
import { postgresPrograms } from '../support/postgres-path.ts';
import { tracesOf } from '../support/records.ts';

const test = anyTest.runIf(postgresPrograms);
let postgres: TestPostgres;
beforeAll(async () => {
  postgres = await startPostgres();
  return postgres.stop;
});

async function storeHolding(names: string[]) {
  const url = await postgres.createDatabase();
  const store = await openPostgresStore(url);
  onTestFinished(() => store.close());
  const leases = names.map((name) => ({ name, holder: name, beat: 0 }));
  await store.write((tx) => tx.insertRows('leases', leases));
  return {
    url,
    store,
    erase: () => store.write(({ db }) => db.deleteFrom('leases').where('name', 'like', 'Zyxwana%').execute()),
    traces: () => tracesOf({ store }, 'zyxwana'),
  };
}

async function openTransaction(url: string, statement: string) {
  const client = new pg.Client(url);
  await client.connect();
  onTestFinished(() => client.end());
  await client.query(`begin isolation level repeatable read; ${statement}`);
  return () => client.query('commit');
}

test.each([
  ['a reader of the same database', false, 'select 1'],
  ['a writer in another database', true, 'select pg_current_xact_id()'],
])('a scrub waits for %s, and says so if it never ends', async (_who, isElsewhere, statement) => {
  const { url, store, erase, traces } = await storeHolding(['Zyxwana', 'Ana']);
  const end = await openTransaction(isElsewhere ? await postgres.createDatabase() : url, statement);
  await erase();
  await expect(scrubPostgres(store, 0)).rejects.toMatchObject({ code: 'database-busy' });
  await Promise.all([store.scrub(), sleep(500).then(end)]);
  expect(await traces()).toEqual([]);
});

test.each([
  ['some rows stay', ['Ana', 'Ben']],
  ['the table is emptied', []],
])("a scrub reaches the planner's statistics when %s", async (_when, others) => {
  const { store, erase, traces } = await storeHolding(['Zyxwana Quill', 'Zyxwana Ruiz', ...others]);
  await sql`analyze`.execute(store.read);
  await erase();
  await store.scrub();
  expect(await traces()).toEqual([]);
});
