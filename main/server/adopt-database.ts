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
        const isSameServer = existing.private_key === ownKey.private_key;
        if (sqlite && !(isSameServer ? await wasMoved(sqlite.db, tx.db) : await isUnused(sqlite.db))) throw inUse(url);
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

  if (previous || !existsSync(sqliteFile)) return await adopt();
  const sqlite = stores.adopt(await openSqliteStore(sqliteFile), (store) => store.close());
  await migrate(sqlite);
  await sqlite.write(adopt);
  tell(
    `The data is now in PostgreSQL at ${describeDatabase(url)}. Erasure no longer reaches ${sqliteFile}: delete it once all is well.`,
  );
}

/** A move that was interrupted after its copy need only be finished. */
async function wasMoved(sqlite: Database, postgres: Database): Promise<boolean> {
  const newest = await sqlite.selectFrom('batches').select('hash').orderBy('seq', 'desc').limit(1).executeTakeFirst();
  return (
    !newest || (await postgres.selectFrom('batches').select('seq').where('hash', '=', newest.hash).execute()).length > 0
  );
}

/** Whether the folder can take another key and lose nothing. */
async function isUnused(sqlite: Database): Promise<boolean> {
  const person = await sqlite.selectFrom('persons').select('num').limit(1).executeTakeFirst();
  return !person && !(await sqlite.selectFrom('sync_peers').select('fingerprint').limit(1).executeTakeFirst());
}

function inUse(url: string): Failure {
  return new Failure(
    'database-in-use',
    `This folder has data of its own, and ${describeDatabase(url)} already holds a server's. Nothing was changed. Move into an empty database, or add a process from an empty folder.`,
  );
}
