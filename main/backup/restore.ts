import { createReadStream, existsSync } from 'node:fs';
import { readFile, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import type { BackupSummary } from '../../shared/api/backups.ts';
import { Failure } from '../../shared/failure.ts';
import { DATABASE_FILE, DATABASE_URL_FILE, type Node, openNode } from '../node/node.ts';
import { writePrivateFile } from '../node/private-files.ts';
import { recordAudit } from '../registry/audit.ts';
import { type Clock, systemClock } from '../registry/clock.ts';
import { isBusy } from '../store/sqlite-failures.ts';
import { pack, WRITE_AHEAD_FILE } from './archive.ts';
import { carryProtection } from './carry-protection.ts';
import { encrypt } from './encryption.ts';
import { localBackupKey } from './local-keys.ts';
import { type OpenedBackup, openBackup } from './open-backup.ts';
import { backupName, listBackups } from './rotation.ts';
import { backupsFolder } from './work-folder.ts';
import { keyFilesOf, writeBackup } from './write-backup.ts';

export interface RestoreOptions {
  /** Leaves out the restrictions, takedowns and revocations made since the backup. */
  exact?: boolean;
  /** Who asked, for the audit. */
  by?: string;
  clock?: Clock;
}

export interface RestoreReport extends BackupSummary {
  /** The backup of what was replaced, if there was anything. */
  replaced?: string;
  /** What was replaced could not be read, so nothing was carried over from it. */
  wasDamaged: boolean;
  /** Batches of later restrictions, takedowns and revocations that were kept. */
  carried: number;
}

type SetAside = Pick<RestoreReport, 'replaced' | 'wasDamaged' | 'carried'>;

/** Puts a backup in place of the data folder's records and keys, having first backed those up. Nothing may have the folder open. */
export async function restoreBackup(
  dataDir: string,
  backup: OpenedBackup,
  options: RestoreOptions = {},
): Promise<RestoreReport> {
  if (existsSync(join(dataDir, DATABASE_URL_FILE))) {
    throw new Failure(
      'not-sqlite',
      'This server keeps its records in PostgreSQL. Restore them with pg_restore, or name another data folder.',
    );
  }
  checkNotInUse(dataDir);
  let setAside: SetAside;
  {
    await using restored = await openRestored(backup, options.clock);
    setAside = await setAsideCurrent(dataDir, restored, options);
    const detail = new Date(backup.summary.createdAt).toISOString();
    await recordAudit(restored.registry, { actorName: options.by, action: 'restored', detail });
  }
  checkNotInUse(dataDir);
  await swapIn(dataDir, backup.path);
  return { ...backup.summary, ...setAside };
}

/** For a database that no longer opens: restores the newest automatic backup that is whole. */
export async function restoreLatest(dataDir: string, options: RestoreOptions = {}): Promise<RestoreReport> {
  const folder = await backupsFolder(dataDir);
  for (const { name } of (await listBackups(folder)).filter(({ kind }) => kind === 'automatic')) {
    try {
      await using backup = await openBackup(dataDir, createReadStream(join(folder, name)), () => '');
      return await restoreBackup(dataDir, backup, options);
    } catch (error) {
      if (!(error instanceof Failure && ['damaged-backup', 'not-a-backup', 'wrong-passphrase'].includes(error.code)))
        throw error;
    }
  }
  throw new Failure('no-backup', `There is no usable automatic backup in ${folder}. Restore a backup file instead.`);
}

/** Opening it as a data folder of its own migrates it, and refuses one from a newer release. */
async function openRestored({ path }: OpenedBackup, clock: Clock | undefined): Promise<Node> {
  let node: Node | undefined;
  try {
    node = await openNode({ dataDir: path, clock });
    const [fault] = await node.store.findDamage();
    if (fault) throw new Failure('database-damaged', fault);
    return node;
  } catch (cause) {
    await node?.close();
    if (!(cause instanceof Failure && cause.code === 'database-damaged')) throw cause;
    throw new Failure(
      'damaged-backup',
      'The database inside this backup is damaged. Nothing was changed. Try another backup.',
      { cause },
    );
  }
}

async function setAsideCurrent(
  dataDir: string,
  restored: Node,
  { exact, clock = systemClock }: RestoreOptions,
): Promise<SetAside> {
  const folder = await backupsFolder(dataDir);
  const key = await localBackupKey(dataDir);
  const hasDatabase = existsSync(join(dataDir, DATABASE_FILE));
  if (hasDatabase) {
    try {
      await using current = await openNode({ dataDir, clock });
      const carried = exact ? 0 : await carryProtection(current, restored);
      const replaced = join(folder, backupName('replaced', clock.now()));
      await writeBackup(current, replaced, key);
      return { replaced, wasDamaged: false, carried };
    } catch (error) {
      // Whatever else keeps it from being read, a damaged key included, is what a restore is for.
      if (error instanceof Failure && error.code.startsWith('disk-')) throw error;
    }
  }
  const names = [...(await keyFilesOf(dataDir)), DATABASE_FILE, WRITE_AHEAD_FILE].filter((name) =>
    existsSync(join(dataDir, name)),
  );
  if (names.length === 0) return { wasDamaged: false, carried: 0 };
  const summary = { createdAt: clock.now(), centre: '', persons: 0, notes: 0 };
  const replaced = join(folder, backupName('damaged', summary.createdAt));
  await writePrivateFile(
    replaced,
    encrypt(pack(summary, new Map(names.map((name) => [name, join(dataDir, name)]))), key),
  );
  return { replaced, wasDamaged: true, carried: 0 };
}

/** Every open connection to a write-ahead database holds a shared lock, so an exclusive one is had only when there is none. */
export function checkNotInUse(dataDir: string): void {
  let database: Sqlite.Database | undefined;
  try {
    database = new Sqlite(join(dataDir, DATABASE_FILE), { fileMustExist: true, timeout: 500 });
    database.pragma('locking_mode = exclusive');
    database.exec('begin exclusive; rollback');
  } catch (cause) {
    if (!isBusy(cause)) return;
    throw new Failure(
      'data-folder-in-use',
      `A console, a server or another command has ${dataDir} open, so nothing was changed. ` +
        'In a console, sign in as a coordinator and restore on the Backups screen. ' +
        'Otherwise stop it (Quit in the tray icon, since closing the window leaves it running; Ctrl-C in its terminal; or stop its service), ' +
        'run this command again, and start it again.',
      { cause },
    );
  } finally {
    database?.close();
  }
}

/** After a power cut at any step, both backups are still whole and the same restore can be run again. */
async function swapIn(dataDir: string, from: string): Promise<void> {
  const keys = await keyFilesOf(from);
  for (const name of await keyFilesOf(dataDir)) if (!keys.includes(name)) await rm(join(dataDir, name));
  for (const name of [WRITE_AHEAD_FILE, `${DATABASE_FILE}-shm`]) await rm(join(dataDir, name), { force: true });
  await rename(join(from, DATABASE_FILE), join(dataDir, DATABASE_FILE));
  for (const name of keys) await writePrivateFile(join(dataDir, name), await readFile(join(from, name)));
}
