import type { z } from 'zod';
import type { Database, Transaction } from './store.ts';

/** A small value that belongs to this node alone and is never synced: a choice of the operator's, or a cursor. */
export interface Setting<T> {
  read(db: Database): Promise<T>;
  write(tx: Transaction, value: T): Promise<void>;
}

export function defineSetting<T>(key: string, schema: z.ZodType<T>, fallback: T): Setting<T> {
  return {
    async read(db) {
      const row = await db.selectFrom('meta').select('value').where('key', '=', key).executeTakeFirst();
      return row ? schema.parse(JSON.parse(row.value)) : fallback;
    },
    write(tx, value) {
      return tx.insertRows('meta', [{ key, value: JSON.stringify(schema.parse(value)) }], {
        key: ['key'],
        action: 'update',
      });
    },
  };
}
