import type { Insertable, Kysely } from 'kysely';
import { chunksOf } from '../../shared/collections.ts';
import type { Tables } from './tables.ts';

export type Dialect = 'sqlite' | 'postgres';
export type Database = Kysely<Tables>;

export interface OnConflict<Table extends keyof Tables> {
  key: readonly (keyof Tables[Table] & string)[];
  action: 'ignore' | 'update';
}

export interface Transaction {
  dialect: Dialect;
  /** Sees this transaction's own writes. Not to be kept once the transaction has ended. */
  db: Database;
  /** Any number of rows, all with the keys of the first, and no two with the same conflict key. */
  insertRows<Table extends keyof Tables>(
    table: Table,
    rows: readonly Insertable<Tables[Table]>[],
    onConflict?: OnConflict<Table>,
  ): Promise<void>;
}

export interface Store {
  dialect: Dialect;
  /** Sees committed data only, and never waits for a writer. Whole numbers come back as numbers, bytes as Buffers. */
  read: Database;
  /**
   * Runs `work` as the only writer in any process, so counters taken inside it commit in order.
   * What it wrote is durable when the promise resolves, and undone if it rejects. Calls must not nest.
   */
  write<T>(work: (tx: Transaction) => Promise<T>): Promise<T>;
  /** Removes what deleted rows leave behind in the database's files. */
  scrub(): Promise<void>;
  /** Describes each fault that the database finds in its own structure. */
  findDamage(): Promise<string[]>;
  close(): Promise<void>;
}

/** Both databases take this many values in one `in` list. */
export const MAX_IN_LIST = 2000;

/** Runs a query that takes an `in` list over any number of values. */
export async function selectIn<Value, Row>(
  values: Iterable<Value>,
  query: (chunk: Value[]) => Promise<Row[]>,
): Promise<Row[]> {
  const results: Row[][] = [];
  for (const chunk of chunksOf([...values], MAX_IN_LIST)) results.push(await query(chunk));
  return results.flat();
}
