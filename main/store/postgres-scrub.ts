import { setTimeout as sleep } from 'node:timers/promises';
import { sql } from 'kysely';
import { Failure } from '../../shared/failure.ts';
import { MINUTE } from '../../shared/time.ts';
import type { Database, Store } from './store.ts';

const LOOK_EVERY_MS = 50;

/** A plain vacuum only marks the space free, and leaves the bytes. The planner's statistics quote values too. */
export async function scrubPostgres(store: Store, patienceMs = MINUTE): Promise<void> {
  const { rows } = await sql<{ tablename: string }>`
    select tablename from pg_tables where schemaname = current_schema()`.execute(store.read);
  await outwaitOlderTransactions(store.read, patienceMs);
  for (const { tablename } of rows) {
    await sql`vacuum (full, analyze) ${sql.id(tablename)}`.execute(store.read);
    await dropStatisticsIfEmpty(store, tablename);
  }
  await outwaitOlderTransactions(store.read, patienceMs);
  // PostgreSQL skips this for a user who does not own the database.
  await sql`vacuum full pg_catalog.pg_statistic`.execute(store.read);
}

/**
 * A vacuum keeps each deleted row that an open transaction might still read. A writer in another database counts too,
 * because it holds back the vacuum's own snapshot, as it does this query's.
 */
async function outwaitOlderTransactions(db: Database, patienceMs: number): Promise<void> {
  const { rows } = await sql<{ next: string }>`select pg_snapshot_xmax(pg_current_snapshot())::xid as next`.execute(db);
  const older = sql`
    select from (
      select backend_xmin from pg_stat_activity where datname = current_database() or datname is null
      union all select xmin from pg_replication_slots
    ) as holders (oldest)
    where age(oldest) > age(${rows[0]?.next}::xid)`;
  const deadline = performance.now() + patienceMs;
  while ((await older.execute(db)).rows.length > 0) {
    if (performance.now() > deadline) {
      throw new Failure(
        'database-busy',
        "Erased text is still in PostgreSQL's files, because an older transaction, a dump or a replication slot holds on to it. The server tries again by itself.",
      );
    }
    await sleep(LOOK_EVERY_MS);
  }
}

/** Analysing an empty table leaves its old statistics. Giving a column its own type again drops them. */
async function dropStatisticsIfEmpty(store: Store, table: string): Promise<void> {
  const { rows } = await sql<{ column_name: string; data_type: string }>`
    select column_name, data_type from information_schema.columns
    where table_schema = current_schema() and table_name = ${table} and data_type in ('text', 'bytea')
      and column_name in (select attname from pg_stats where schemaname = current_schema() and tablename = ${table})
      and not exists (select from ${sql.id(table)})`.execute(store.read);
  for (const { column_name, data_type } of rows) {
    const type = data_type === 'text' ? sql`text collate "C"` : sql`bytea`;
    await store.write(({ db }) =>
      sql`alter table ${sql.id(table)} alter ${sql.id(column_name)} type ${type}`.execute(db),
    );
  }
}
