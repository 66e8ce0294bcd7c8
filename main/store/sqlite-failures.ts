import Sqlite from 'better-sqlite3';
import { Failure } from '../../shared/failure.ts';

export function isBusy(error: unknown): boolean {
  return error instanceof Sqlite.SqliteError && error.code.startsWith('SQLITE_BUSY');
}

/** Names the faults of a real disk in words that tell the operator what to do. Anything else passes through. */
export function explainSqliteError(error: unknown, file: string): unknown {
  if (!(error instanceof Sqlite.SqliteError)) return error;
  const failure = (code: string, message: string): Failure => new Failure(code, message, { cause: error });
  if (/^SQLITE_(CORRUPT|NOTADB)/.test(error.code)) {
    return failure(
      'database-damaged',
      `The database ${file} is damaged. Restore a backup with "people-finder restore FILE"; automatic backups are in the "backups" folder beside it.`,
    );
  }
  if (/^SQLITE_(FULL|IOERR_(WRITE|SHMSIZE|TRUNCATE|FSYNC))/.test(error.code)) {
    return failure(
      'disk-full',
      `The disk that holds ${file} is full or failing. What was saved before is safe. Free some space and try again.`,
    );
  }
  if (/^SQLITE_(READONLY|CANTOPEN|PERM|IOERR_SHMOPEN)/.test(error.code)) {
    return failure(
      'disk-read-only',
      `${file} cannot be written: the disk is read-only, or this user may not write there.`,
    );
  }
  if (isBusy(error)) {
    return failure(
      'database-busy',
      `Another program has kept ${file} locked for too long. Nothing was changed; try again.`,
    );
  }
  return error;
}
