import { Failure } from '../../shared/failure.ts';
import type { Migration } from './migration.ts';
import { migration as registry } from './migrations/001-registry.ts';
import { migration as router } from './migrations/002-router.ts';
import { migration as accounts } from './migrations/003-accounts.ts';
import { migration as search } from './migrations/004-search.ts';
import { migration as duplicates } from './migrations/005-duplicates.ts';
import { migration as sync } from './migrations/006-sync.ts';
import { migration as lists } from './migrations/007-lists.ts';
import { migration as partners } from './migrations/008-partners.ts';
import type { Store } from './store.ts';

/** A released migration never changes: add another. */
export const MIGRATIONS: readonly Migration[] = [registry, router, accounts, search, duplicates, sync, lists, partners];

/** Brings a store up to date. The steps and their ledger rows commit together or not at all. */
export async function migrate(store: Store, migrations: readonly Migration[] = MIGRATIONS): Promise<void> {
  // Looking first lets a second process open the folder without waiting for a busy writer.
  const applied = await store.read
    .selectFrom('migrations')
    .select('name')
    .execute()
    .catch(() => []);
  if (pending(applied, migrations).length === 0) return;

  await store.write(async (tx) => {
    await tx.db.schema
      .createTable('migrations')
      .ifNotExists()
      .addColumn('name', 'text', (column) => column.primaryKey())
      .execute();
    for (const migration of pending(await tx.db.selectFrom('migrations').select('name').execute(), migrations)) {
      await migration.up(tx);
      await tx.insertRows('migrations', [{ name: migration.name }]);
    }
  });
}

function pending(applied: readonly { name: string }[], migrations: readonly Migration[]): Migration[] {
  const unknown = applied.find(({ name }) => !migrations.some((migration) => migration.name === name));
  if (unknown) {
    throw new Failure(
      'data-too-new',
      `This data was written by a newer People Finder (it has the step "${unknown.name}"). Nothing was changed. Install the newer version to open it.`,
    );
  }
  return migrations.filter((migration) => !applied.some(({ name }) => name === migration.name));
}
