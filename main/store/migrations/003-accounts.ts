import type { Migration } from '../migration.ts';

/** A member of staff who signs in on this console. Their name and role are in their certificate. */
export interface AccountRow {
  fingerprint: string;
  /** The private key under the passphrase, and under the recovery code. */
  sealed_key: string;
  recovery_key: string;
  /** Wrong guesses since the last right one, and when the latest was made. */
  failures: number;
  failed_at: number;
}

declare module '../tables.ts' {
  interface Tables {
    accounts: AccountRow;
  }
}

export const migration: Migration = {
  name: '003-accounts',
  async up({ db }) {
    await db.schema
      .createTable('accounts')
      .addColumn('fingerprint', 'text', (column) => column.primaryKey())
      .addColumn('sealed_key', 'text', (column) => column.notNull())
      .addColumn('recovery_key', 'text', (column) => column.notNull())
      .addColumn('failures', 'integer', (column) => column.notNull())
      .addColumn('failed_at', 'bigint', (column) => column.notNull())
      .execute();
    // The audit view pages through both by time.
    await db.schema.createIndex('batches_by_time').on('batches').columns(['signed_at', 'seq']).execute();
    await db.schema.createIndex('audit_by_time').on('audit').columns(['at', 'seq']).execute();
  },
};
