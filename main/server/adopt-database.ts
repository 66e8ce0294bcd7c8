import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Failure } from '../../shared/failure.ts';
import { loadIdentity, replaceIdentity } from '../node/identity.ts';
import { DATABASE_FILE, DATABASE_URL_FILE } from '../node/node.ts';
import { readIfPresent, writePrivateFile } from '../node/private-files.ts';
import { migrate } from '../store/migrate.ts';
import { openPostgresStore } from '../store/postgres.ts';
import { describeDatabase } from '../store/postgres-failures.ts';
import { moveTables, retireSqlite } from '../store/postgres-move.ts';
import { openSqliteStore } from '../store/sqlite-store.ts';
import type { Database, Transaction } from '../store/store.ts';
import { readServerKey, writeServerKey } from './server-keys.ts';

/**
 * Has a data folder use PostgreSQL from now on. An empty database takes the folder's records and key.
 * One that is in use gives the folder its key instead, so that all its processes are one server.
 */
export async function adoptDatabase(dataDir: string, url: string, tell: (message: string) => void): Promise<void> {
  const urlFile = join(dataDir, DATABASE_URL_FILE);
  const sqliteFile = join(dataDir, DATABASE_FILE);
  const previous = (await readIfPresent(urlFile))?.trim();
  await using stores = new AsyncDisposableStack();
  const postgres = stores.adopt(await openPostgresStore(url), (store) => store.close());

  async function adopt(sqlite?: Transaction): Promise<void> {
    const own = await loadIdentity(dataDir, Date.now());
    const ownKey = {
      private_key: own.privateKey.export({ type: 'pkcs8', format: 'pem' }).toString(),
      certificate: own.certificate.pem,
    };
    const shared = await postgres.write(async (tx) => {
      const existing = await readServerKey(tx.db, 'centre');
      if (existing) {
        if (sqlite) await checkNothingIsLeftBehind(sqlite.db, tx.db, url);
        return existing;
      }
      if (previous && previous !== url) {
        throw new Failure(
          'database-empty',
          `This folder's data is in ${describeDatabase(previous)}, and ${describeDatabase(url)} is empty. Copy it across with pg_dump first.`,
        );
      }
      if (sqlite) await moveTables(sqlite, tx);
      await writeServerKey(tx, 'centre', ownKey);
      return ownKey;
    });
    if (shared.private_key !== ownKey.private_key)
      await replaceIdentity(dataDir, shared.private_key, shared.certificate);
    if (previous !== url) await writePrivateFile(urlFile, `${url}\n`);
    if (sqlite) await retireSqlite(sqlite);
  }

  if (previous || !existsSync(sqliteFile)) return adopt();
  const sqlite = stores.adopt(await openSqliteStore(sqliteFile), (store) => store.close());
  await migrate(sqlite);
  await sqlite.write(adopt);
  tell(
    `The data is now in PostgreSQL at ${describeDatabase(url)}. Erasure no longer reaches ${sqliteFile}: delete it once all is well.`,
  );
}

async function checkNothingIsLeftBehind(sqlite: Database, postgres: Database, url: string): Promise<void> {
  if (!(await sqlite.selectFrom('persons').select('num').limit(1).executeTakeFirst())) return;
  const { hash } = await sqlite
    .selectFrom('batches')
    .select('hash')
    .orderBy('seq', 'desc')
    .limit(1)
    .executeTakeFirstOrThrow();
  if (await postgres.selectFrom('batches').select('seq').where('hash', '=', hash).executeTakeFirst()) return;
  throw new Failure(
    'database-in-use',
    `This folder has records of its own, and ${describeDatabase(url)} already holds a server's. Nothing was changed. Move into an empty database, or add a process from an empty folder.`,
  );
}
