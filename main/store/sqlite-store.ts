import { writeFile } from 'node:fs/promises';
import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import type { Insertable } from 'kysely';
import { oneAtATime } from '../../shared/one-at-a-time.ts';
import { MINUTE } from '../../shared/time.ts';
import { Checkpointer } from './checkpointer.ts';
import { SqliteConnection } from './sqlite-connection.ts';
import { explainSqliteError, isBusy } from './sqlite-failures.ts';
import type { Database, OnConflict, Store, Transaction } from './store.ts';
import type { Tables } from './tables.ts';

const LOCK_PATIENCE = 10 * MINUTE;
/** Each statement opens every index of its table, so rows are cheaper many at a time. */
const ROWS_A_STATEMENT = 25;

export async function openSqliteStore(file: string): Promise<Store> {
  let writer: SqliteConnection | undefined;
  try {
    // For its owner only; SQLite gives the write-ahead log the same mode. Any fault here is SQLite's to name.
    await writeFile(file, '', { flag: 'wx', mode: 0o600 }).catch(() => undefined);
    writer = new SqliteConnection(file);
    const { handle } = writer;
    // Waiting inside SQLite would freeze the event loop, so `whenUnlocked` waits instead.
    handle.pragma('busy_timeout = 0');
    await whenUnlocked(() => {
      handle.pragma('journal_mode = wal');
      handle.pragma('synchronous = full');
      handle.pragma('fullfsync = on');
      handle.pragma('secure_delete = on');
      handle.pragma('cache_size = -32000');
      // Otherwise each insert of many rows copies the pages that it changes to a temporary file.
      handle.pragma('temp_store = memory');
    });
    const reader = new SqliteConnection(file);
    reader.handle.pragma('query_only = on');
    reader.handle.pragma('cache_size = -64000');
    return new SqliteStore(writer, reader);
  } catch (error) {
    writer?.handle.close();
    throw explainSqliteError(error, file);
  }
}

async function whenUnlocked<T>(attempt: () => T | Promise<T>): Promise<T> {
  const deadline = performance.now() + LOCK_PATIENCE;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (!isBusy(error) || performance.now() > deadline) throw error;
      await sleep(1 + Math.random() * 4);
    }
  }
}

class SqliteStore implements Store {
  readonly dialect = 'sqlite';
  readonly read: Database;
  readonly #writer: SqliteConnection;
  readonly #reader: SqliteConnection;
  readonly #checkpointer: Checkpointer;
  readonly #queue = oneAtATime();

  constructor(writer: SqliteConnection, reader: SqliteConnection) {
    this.#writer = writer;
    this.#reader = reader;
    this.#checkpointer = new Checkpointer(writer.handle);
    this.read = reader.db;
  }

  write<T>(work: (tx: Transaction) => Promise<T>): Promise<T> {
    const { handle, db } = this.#writer;
    return this.#inTurn(async () => {
      await whenUnlocked(() => this.#checkpointer.runIfDue());
      await whenUnlocked(() => handle.exec('begin immediate'));
      try {
        const result = await work({
          dialect: this.dialect,
          db,
          insertRows: (table, rows, onConflict) => this.#insertRows(table, rows, onConflict),
        });
        await this.#writer.pauseIfDue();
        handle.exec('commit');
        return result;
      } finally {
        if (handle.inTransaction) handle.exec('rollback');
      }
    });
  }

  /** `secure_delete` misses stale copies in rebalanced pages and in the write-ahead log, so both files are rewritten. */
  scrub(): Promise<void> {
    const { handle } = this.#writer;
    return this.#inTurn(async () => {
      // The rewriting makes a temporary copy of the whole database.
      handle.pragma('temp_store = file');
      await whenUnlocked(() => handle.exec('vacuum')).finally(() => handle.pragma('temp_store = memory'));
      const deadline = performance.now() + MINUTE;
      while (handle.pragma('wal_checkpoint(truncate)', { simple: true }) !== 0) {
        if (performance.now() > deadline) throw new Error('A reader kept the write-ahead log from being emptied.');
        await sleep(50);
      }
    });
  }

  findDamage(): Promise<string[]> {
    return this.#inTurn(async () => {
      const rows = this.#reader.handle.pragma('integrity_check(20)') as { integrity_check: string }[];
      return rows.map((row) => row.integrity_check).filter((line) => line !== 'ok');
    });
  }

  close(): Promise<void> {
    return this.#inTurn(async () => {
      await this.#checkpointer.close();
      this.#reader.handle.close();
      this.#writer.handle.close();
    });
  }

  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    // SQLite is synchronous: without a pause between writes, a long import would starve sockets and searches.
    return this.#queue(() => setImmediate().then(work)).catch((error: unknown) => {
      throw explainSqliteError(error, this.#writer.handle.name);
    });
  }

  async #insertRows<Table extends keyof Tables>(
    table: Table,
    rows: readonly Insertable<Tables[Table]>[],
    onConflict?: OnConflict<Table>,
  ): Promise<void> {
    if (!rows[0]) return;
    const columns = Object.keys(rows[0]);
    const head = `insert into "${table}" ("${columns.join('", "')}") values`;
    const slots = `(${columns.map(() => '?').join(', ')})`;
    const inMany = rows.length - (rows.length % ROWS_A_STATEMENT);
    for (const [from, to, count] of [
      [0, inMany, ROWS_A_STATEMENT],
      [inMany, rows.length, 1],
    ] as const) {
      if (from === to) continue;
      const statement = this.#writer.prepare(
        `${head} ${Array(count).fill(slots).join(', ')} ${conflictClause(columns, onConflict)}`,
      );
      for (let start = from; start < to; start += count) {
        await this.#writer.pauseIfDue();
        const values: unknown[] = [];
        for (const row of rows.slice(start, start + count) as Record<string, unknown>[]) {
          for (const column of columns) values.push(row[column]);
        }
        statement.run(...values);
      }
    }
  }
}

function conflictClause(columns: readonly string[], onConflict?: { key: readonly string[]; action: string }): string {
  if (!onConflict) return '';
  const updates = columns
    .filter((column) => !onConflict.key.includes(column))
    .map((column) => `"${column}" = excluded."${column}"`);
  const action = onConflict.action === 'update' && updates.length > 0 ? `update set ${updates.join(', ')}` : 'nothing';
  return `on conflict ("${onConflict.key.join('", "')}") do ${action}`;
}
