import { setTimeout as sleep } from 'node:timers/promises';
import {
  type CompiledQuery,
  type DatabaseConnection,
  DummyDriver,
  Kysely,
  PostgresAdapter,
  PostgresIntrospector,
  PostgresQueryCompiler,
  type QueryResult,
  sql,
} from 'kysely';
import pg from 'pg';
import { chunksOf } from '../../shared/collections.ts';
import { Failure } from '../../shared/failure.ts';
import { oneAtATime } from '../../shared/one-at-a-time.ts';
import { MINUTE, SECOND } from '../../shared/time.ts';
import { migrate } from './migrate.ts';
import { describeDatabase, explainPostgresError, isUnreachable } from './postgres-failures.ts';
import { scrubPostgres } from './postgres-scrub.ts';
import type { Database, Store, Transaction } from './store.ts';

const CONNECTIONS = 10;
const MAX_PARAMETERS = 30_000;
const RESTART_PATIENCE_MS = 10 * SECOND;
/** Any number will do, so long as every release takes the same one. */
const WRITER_LOCK = 7_061_662_001;
/** The timeout frees the lock of a process that has frozen or lost its network. */
const BEGIN = `begin isolation level read committed;
  set local idle_in_transaction_session_timeout = ${2 * MINUTE};
  select pg_advisory_xact_lock(${WRITER_LOCK})`;

type Query = (text: string, values?: unknown[]) => Promise<pg.QueryResult>;

/** Opens the database and brings it up to date. */
export async function openPostgresStore(url: string, restartPatienceMs = RESTART_PATIENCE_MS): Promise<Store> {
  if (!/^postgres(ql)?:\/\//.test(url) || !URL.canParse(url)) {
    throw new Failure('usage', 'A database address looks like postgres://USER:PASSWORD@HOST:5432/DATABASE.');
  }
  const store = new PostgresStore(url, restartPatienceMs);
  try {
    const { rows } = await sql<{ server_encoding: string }>`show server_encoding`.execute(store.read);
    if (rows[0]?.server_encoding !== 'UTF8') {
      throw new Failure(
        'database-refused',
        `The database ${describeDatabase(url)} must be created with the encoding UTF8.`,
      );
    }
    await migrate(store);
    await compareTextByBytes(store);
    return store;
  } catch (error) {
    await store.close();
    throw error;
  }
}

/** SQLite orders text by its bytes. Whatever locale the database was made with, ranges and sorting must match that. */
async function compareTextByBytes(store: Store): Promise<void> {
  const localised = sql<{ table_name: string; column_name: string }>`
    select table_name, column_name from information_schema.columns
    where table_schema = current_schema() and data_type = 'text' and collation_name is null`;
  if ((await localised.execute(store.read)).rows.length === 0) return;
  await store.write(async ({ db }) => {
    for (const { table_name, column_name } of (await localised.execute(db)).rows) {
      await sql`alter table ${sql.id(table_name)} alter ${sql.id(column_name)} type text collate "C"`.execute(db);
    }
  });
}

class PostgresStore implements Store {
  readonly dialect = 'postgres';
  readonly read: Database;
  readonly #url: string;
  readonly #patienceMs: number;
  readonly #pool: pg.Pool;
  readonly #inTurn = oneAtATime();

  constructor(url: string, patienceMs: number) {
    this.#url = url;
    this.#patienceMs = patienceMs;
    const types = new pg.TypeOverrides();
    for (const type of [pg.types.builtins.INT8, pg.types.builtins.NUMERIC]) types.setTypeParser(type, Number);
    this.#pool = new pg.Pool({
      connectionString: url,
      application_name: 'people-finder',
      types,
      max: CONNECTIONS,
      keepAlive: true,
      keepAliveInitialDelayMillis: 30 * SECOND,
      connectionTimeoutMillis: 30 * SECOND,
    });
    // A lost connection shows in the next query. With no listener it would end the process.
    this.#pool.on('error', () => undefined).on('connect', (client) => client.on('error', () => undefined));
    this.read = databaseOver((text, values) => this.#patiently(() => this.#pool.query(text, values)));
  }

  /** One lock for all writers: counters taken under it commit in order, which PostgreSQL's sequences do not. */
  write<T>(work: (tx: Transaction) => Promise<T>): Promise<T> {
    return this.#inTurn(async () => {
      const client = await this.#patiently(() => this.#begin());
      const query: Query = (text, values) =>
        client.query(text, values).catch((error: unknown) => {
          throw explainPostgresError(error, this.#url);
        });
      try {
        const result = await work(transactionOver(databaseOver(query)));
        if ((await query('commit')).command !== 'COMMIT') throw new Error('A failed statement undid the transaction.');
        client.release();
        return result;
      } catch (error) {
        await client.query('rollback').then(
          () => client.release(),
          () => client.release(true),
        );
        throw error;
      }
    });
  }

  scrub(): Promise<void> {
    return scrubPostgres(this);
  }

  async findDamage(): Promise<string[]> {
    const { rows } = await sql<{ fault: string }>`
      select 'the index ' || indexrelid::regclass || ' is invalid' as fault from pg_index where not indisvalid
      union all
      select checksum_failures || ' pages have failed their checksum' from pg_stat_database
      where datname = current_database() and checksum_failures > 0`.execute(this.read);
    return rows.map((row) => row.fault);
  }

  close(): Promise<void> {
    return this.#inTurn(async () => {
      if (!this.#pool.ending) await this.#pool.end();
    });
  }

  async #begin(): Promise<pg.PoolClient> {
    const client = await this.#pool.connect();
    try {
      await client.query(BEGIN);
      return client;
    } catch (error) {
      client.release(true);
      throw error;
    }
  }

  /** Waits out a restart of PostgreSQL. Only for steps that are safe to repeat. */
  async #patiently<T>(attempt: () => Promise<T>): Promise<T> {
    const deadline = performance.now() + this.#patienceMs;
    for (let delay = 10; ; delay = Math.min(delay * 2, SECOND)) {
      try {
        return await attempt();
      } catch (error) {
        if (!isUnreachable(error) || performance.now() > deadline) throw explainPostgresError(error, this.#url);
        await sleep(delay);
      }
    }
  }
}

function databaseOver(query: Query): Database {
  const connection: DatabaseConnection = {
    async executeQuery<Row>({ sql: text, parameters }: CompiledQuery): Promise<QueryResult<Row>> {
      // PostgreSQL fails on a NUL, where SQLite would simply find nothing.
      const values = parameters.map((value) => (typeof value === 'string' ? value.replaceAll('\0', '\uFFFD') : value));
      const { rows, rowCount } = await query(text, values);
      return { rows, numAffectedRows: BigInt(rowCount ?? 0) };
    },
    streamQuery() {
      throw new Error('Page by key instead of streaming, as on SQLite.');
    },
  };
  return new Kysely({
    dialect: {
      createAdapter: () => new PostgresAdapter(),
      createDriver: () => Object.assign(new DummyDriver(), { acquireConnection: async () => connection }),
      createIntrospector: (db) => new PostgresIntrospector(db),
      createQueryCompiler: () => new PostgresQueryCompiler(),
    },
  });
}

function transactionOver(db: Database): Transaction {
  const anyTable = db as unknown as Kysely<Record<string, Record<string, unknown>>>;
  return {
    dialect: 'postgres',
    db,
    async insertRows(table, rows, onConflict) {
      const columns = Object.keys(rows[0] ?? {});
      const key: readonly string[] = onConflict?.key ?? [];
      const updates = columns
        .filter((column) => onConflict?.action === 'update' && !key.includes(column))
        .map((column) => [column, sql.ref(`excluded.${column}`)]);
      for (const chunk of chunksOf(
        rows as readonly Record<string, unknown>[],
        Math.floor(MAX_PARAMETERS / columns.length),
      )) {
        await anyTable
          .insertInto(table as string)
          .values(chunk)
          .$if(onConflict !== undefined, (insert) =>
            insert.onConflict((conflict) =>
              updates.length > 0
                ? conflict.columns(key).doUpdateSet(Object.fromEntries(updates))
                : conflict.columns(key).doNothing(),
            ),
          )
          .execute();
      }
    },
  };
}
