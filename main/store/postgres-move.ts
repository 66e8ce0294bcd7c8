import { sql } from 'kysely';
import type { Transaction } from './store.ts';
import type { Tables } from './tables.ts';

const PAGE_ROWS = 200;

/** Copies every table of an SQLite store into a PostgreSQL one of the same release, replacing what is there. */
export async function moveTables(from: Transaction, to: Transaction): Promise<void> {
  const source = await sql<{ name: string }>`select name from sqlite_schema where type = 'table'`.execute(from.db);
  const target = await sql<{ name: keyof Tables }>`
    select tablename as name from pg_tables where schemaname = current_schema()`.execute(to.db);
  for (const { name } of target.rows) {
    if (source.rows.some((table) => table.name === name)) await copyTable(from, to, name);
  }
}

/** The store takes no more batches, so a process that still runs on it fails aloud and acknowledges nothing. */
export async function retireSqlite({ db }: Transaction): Promise<void> {
  await sql`
    create trigger if not exists moved_to_postgres before insert on batches
    begin select raise(abort, 'This data has moved to PostgreSQL. Start People Finder again.'); end`.execute(db);
}

async function copyTable(from: Transaction, to: Transaction, table: keyof Tables): Promise<void> {
  await sql`delete from ${sql.id(table)}`.execute(to.db);
  const primary = await sql<{ name: string }>`
    select name from pragma_table_info(${table}) where pk > 0 order by pk`.execute(from.db);
  const key = primary.rows.length > 0 ? primary.rows.map((column) => column.name) : ['rowid'];
  const keyColumns = sql.join(key.map((column) => sql.id(column)));
  for (let after = sql`true`; ; ) {
    const { rows } = await sql<Record<string, unknown>>`
      select *, ${keyColumns} from ${sql.id(table)} where ${after} order by ${keyColumns} limit ${PAGE_ROWS}`.execute(
      from.db,
    );
    const last = rows.at(-1);
    if (!last) return;
    await to.insertRows(table, rows.map(({ rowid: _, ...row }) => row) as never[]);
    after = sql`(${keyColumns}) > (${sql.join(key.map((column) => last[column]))})`;
  }
}
