import { statSync } from 'node:fs';
import { join } from 'node:path';
import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { CHECKPOINT_PAGES } from '../../main/store/checkpointer.ts';
import { openSqliteStore } from '../../main/store/sqlite-store.ts';
import { tempDir } from '../support/nodes.ts';

const PAGE_BYTES = 4096;

test('the write-ahead log stays small under writes that never pause, and all of them are kept', async () => {
  const file = join(tempDir(), 'test.db');
  const store = await openSqliteStore(file);
  const bytes = (CHECKPOINT_PAGES * PAGE_BYTES) / 4;
  await store.write(({ db }) => sql`create table blobs (content blob)`.execute(db));
  const write = () => store.write(({ db }) => sql`insert into blobs values (zeroblob(${bytes}))`.execute(db));
  await Promise.all(Array.from({ length: 9 }, write));
  expect(statSync(`${file}-wal`).size).toBeLessThan(6 * bytes);
  await store.close();

  const again = await openSqliteStore(file);
  const { rows } = await sql`select sum(length(content)) as total from blobs`.execute(again.read);
  expect([rows, await again.findDamage()]).toEqual([[{ total: 9 * bytes }], []]);
  await again.close();
});
