import { setImmediate } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import {
  type CompiledQuery,
  type DatabaseConnection,
  DummyDriver,
  Kysely,
  type QueryResult,
  SqliteAdapter,
  SqliteIntrospector,
  SqliteQueryCompiler,
} from 'kysely';
import { remembering } from '../../shared/remembering.ts';
import { explainSqliteError } from './sqlite-failures.ts';
import type { Database } from './store.ts';

const CACHED_STATEMENTS = 300;
/** SQLite is synchronous, so a long transaction lets searches and sockets in this often. */
const PAUSE_EVERY_MS = 10;

/** One SQLite handle behind Kysely. Kysely's own driver prepares each statement anew and passes raw errors on. */
export class SqliteConnection implements DatabaseConnection {
  readonly handle: Sqlite.Database;
  readonly db: Database;
  readonly prepare: (sql: string) => Sqlite.Statement = remembering(CACHED_STATEMENTS, (sql) =>
    this.handle.prepare(sql),
  );
  #lastPause = 0;

  constructor(file: string) {
    this.handle = new Sqlite(file);
    const driver = Object.assign(new DummyDriver(), { acquireConnection: async () => this });
    this.db = new Kysely({
      dialect: {
        createAdapter: () => new SqliteAdapter(),
        createDriver: () => driver,
        createIntrospector: (db) => new SqliteIntrospector(db),
        createQueryCompiler: () => new SqliteQueryCompiler(),
      },
    });
  }

  async pauseIfDue(): Promise<void> {
    if (performance.now() - this.#lastPause < PAUSE_EVERY_MS) return;
    await setImmediate();
    this.#lastPause = performance.now();
  }

  async executeQuery<Row>({ sql, parameters }: CompiledQuery): Promise<QueryResult<Row>> {
    if (this.handle.inTransaction) await this.pauseIfDue();
    try {
      const statement = this.prepare(sql);
      if (statement.reader) return { rows: statement.all(parameters) as Row[] };
      return { rows: [], numAffectedRows: BigInt(statement.run(parameters).changes) };
    } catch (error) {
      throw explainSqliteError(error, this.handle.name);
    }
  }

  streamQuery(): never {
    throw new Error('Page by key instead of streaming: an open cursor would block every other query.');
  }
}
