import type { ColumnDataType } from 'kysely';
import type { Dialect, Transaction } from './store.ts';

export interface Migration {
  name: string;
  up(tx: Transaction): Promise<void>;
}

/** The two column types that the databases spell differently. Otherwise use `text`, `integer`, and `bigint` for times. */
export function columnTypes(dialect: Dialect): Record<'numberKey' | 'bytes', ColumnDataType> {
  return dialect === 'sqlite' ? { numberKey: 'integer', bytes: 'blob' } : { numberKey: 'bigint', bytes: 'bytea' };
}
