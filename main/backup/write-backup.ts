import { existsSync } from 'node:fs';
import { open, readdir, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { BackupSummary } from '../../shared/api/backups.ts';
import { Failure } from '../../shared/failure.ts';
import { DATABASE_FILE, type Node } from '../node/node.ts';
import { writePrivateFile } from '../node/private-files.ts';
import { countRecords } from '../registry/people-query.ts';
import { checkRoom, isArchivable, pack } from './archive.ts';
import { type BackupKey, encrypt, MAGIC } from './encryption.ts';
import { isMachineFile } from './local-keys.ts';
import { takeSnapshot } from './snapshot.ts';
import { createWorkFolder } from './work-folder.ts';

/** The data folder as of one moment, ready to be written out any number of times. */
export interface PreparedBackup extends AsyncDisposable {
  summary: BackupSummary;
  bytes(key: BackupKey): AsyncIterable<Buffer>;
}

export async function summaryOf(node: Node): Promise<BackupSummary> {
  const createdAt = node.clock.now();
  const { persons, notes } = await countRecords(node.store.read, createdAt);
  return { createdAt, centre: node.identity.certificate.name, persons, notes };
}

export async function prepareBackup(node: Node): Promise<PreparedBackup> {
  if (node.store.dialect !== 'sqlite') {
    throw new Failure(
      'not-sqlite',
      "This server keeps its records in PostgreSQL. Back them up with pg_dump, and copy the data folder's keys.",
    );
  }
  const work = await createWorkFolder(node.dataDir);
  try {
    const order = { from: join(node.dataDir, DATABASE_FILE), to: join(work.path, DATABASE_FILE) };
    await checkRoom(work.path, (await stat(order.from)).size);
    const summary = await summaryOf(node);
    await takeSnapshot(order);

    const keys = (await keyFilesOf(node.dataDir)).map((name) => [name, join(node.dataDir, name)] as const);
    const paths = new Map([...keys, [DATABASE_FILE, order.to]]);
    return {
      summary,
      bytes: (key) => encrypt(pack(summary, paths), key),
      [Symbol.asyncDispose]: work[Symbol.asyncDispose],
    };
  } catch (error) {
    await work[Symbol.asyncDispose]();
    throw error;
  }
}

/** A slip of the hand must not put a backup in place of some other file, least of all the database. */
export async function checkBackupTarget(path: string): Promise<void> {
  // An unplugged drive's path must not be made anew on the laptop's own disk.
  if (!existsSync(dirname(path)))
    throw new Failure('no-such-folder', `There is no folder ${dirname(path)}. Is the drive plugged in?`);
  const existing = await stat(path).catch(() => undefined);
  if (!existing || (existing.isFile() && existing.size === 0)) return;
  if (existing.isFile()) {
    await using file = await open(path);
    if ((await file.read(Buffer.alloc(MAGIC.length))).buffer.equals(MAGIC)) return;
  }
  throw new Failure('not-a-backup', `${path} already exists and is not a backup file. Choose another name.`);
}

export async function writeBackup(node: Node, path: string, key: BackupKey): Promise<BackupSummary> {
  await using backup = await prepareBackup(node);
  await writePrivateFile(path, backup.bytes(key));
  return backup.summary;
}

/** The names, from the data folder, of the keys and certificates that travel with the records. */
export async function keyFilesOf(dataDir: string): Promise<string[]> {
  const names = (await readdir(join(dataDir, 'keys'))).map((name) => `keys/${name}`);
  return names.filter((name) => isArchivable(name) && !isMachineFile(name) && !name.endsWith('.part'));
}
