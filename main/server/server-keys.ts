import type { Database, Transaction } from '../store/store.ts';
import type { Tables } from '../store/tables.ts';

/** These live in the database, so that every process of one server has the same ones. */
export type ServerKeyName = 'centre' | 'root' | 'tls';
export type ServerKey = Omit<Tables['server_keys'], 'name'>;

export function readServerKey(db: Database, name: ServerKeyName): Promise<ServerKey | undefined> {
  return db
    .selectFrom('server_keys')
    .select(['private_key', 'certificate'])
    .where('name', '=', name)
    .executeTakeFirst();
}

export function writeServerKey(tx: Transaction, name: ServerKeyName, key: ServerKey): Promise<void> {
  return tx.insertRows('server_keys', [{ name, ...key }], { key: ['name'], action: 'update' });
}
