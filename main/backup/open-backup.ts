import { existsSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { BackupSummary } from '../../shared/api/backups.ts';
import { Failure } from '../../shared/failure.ts';
import { DATABASE_FILE } from '../node/node.ts';
import { unpack } from './archive.ts';
import { decrypt, type Unlocking } from './encryption.ts';
import { knownBackupKeys } from './local-keys.ts';
import { createWorkFolder, type WorkFolder } from './work-folder.ts';

/** A backup unpacked beside the data that it may replace. Disposing of it removes the unpacked copy. */
export interface OpenedBackup extends WorkFolder {
  summary: BackupSummary;
}

/** Reads the whole file, so that a wrong passphrase or a damaged byte shows before anything is replaced. */
export async function openBackup(
  dataDir: string,
  file: AsyncIterable<Buffer>,
  passphrase: Unlocking['passphrase'],
): Promise<OpenedBackup> {
  const knownKeys = await knownBackupKeys(dataDir);
  const work = await createWorkFolder(dataDir);
  try {
    const summary = await unpack(decrypt(file, { knownKeys, passphrase }), work.path);
    if (!existsSync(join(work.path, DATABASE_FILE)))
      throw new Failure('damaged-backup', 'The backup holds no database. Try another copy.');
    return { ...work, summary };
  } catch (error) {
    await work[Symbol.asyncDispose]();
    throw error;
  }
}

/** Unpacks into a folder that must be new, for whoever tries to salvage a damaged database. */
export async function extractBackup(
  dataDir: string,
  file: AsyncIterable<Buffer>,
  passphrase: Unlocking['passphrase'],
  folder: string,
): Promise<BackupSummary> {
  await mkdir(folder, { mode: 0o700 });
  return unpack(decrypt(file, { knownKeys: await knownBackupKeys(dataDir), passphrase }), folder);
}
