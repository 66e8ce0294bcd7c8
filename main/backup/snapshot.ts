import Sqlite from 'better-sqlite3';
import { inWorker } from '../exchange/in-worker.ts';
import { explainSqliteError } from '../store/sqlite-failures.ts';

interface SnapshotOrder {
  from: string;
  to: string;
}

/**
 * Copies a database as of one moment while others go on writing to it. The copy is checked, so that a damaged database
 * never pushes good backups out of the rotation. It runs on another thread, since SQLite would block this one.
 */
export async function takeSnapshot(order: SnapshotOrder): Promise<void> {
  await Array.fromAsync(inWorker(import.meta.url, copyDatabase, order));
}

export async function* copyDatabase({ from, to }: SnapshotOrder): AsyncGenerator<'copied'> {
  const opened: Sqlite.Database[] = [];
  const open = (file: string): Sqlite.Database => {
    const database = new Sqlite(file, { fileMustExist: true });
    opened.push(database);
    return database;
  };
  try {
    open(from).prepare('vacuum into ?').run(to);
    const verdict = open(to).pragma('quick_check(1)', { simple: true });
    if (verdict !== 'ok') throw new Sqlite.SqliteError(String(verdict), 'SQLITE_CORRUPT');
  } catch (error) {
    throw explainSqliteError(error, from);
  } finally {
    for (const database of opened) database.close();
  }
  yield 'copied';
}
