import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { readIfPresent, readOrCreatePrivateFile, writePrivateFile } from '../node/private-files.ts';
import { type BackupKey, randomBackupKey } from './encryption.ts';

const keySchema = z.object({ work: z.int(), salt: z.base64(), secret: z.base64() });
const secondCopySchema = z.object({ folder: z.string(), key: keySchema });

/** Where automatic backups are also written, such as a USB drive, and under which key. */
export type SecondCopy = z.infer<typeof secondCopySchema>;

const LOCAL_KEY = 'keys/backup.json';
const SECOND_COPY = 'keys/backup-second-copy.json';

/** These belong to the machine: no backup holds them and no restore replaces them. */
export function isMachineFile(name: string): boolean {
  return name === LOCAL_KEY || name === SECOND_COPY;
}

/** A damaged key file counts as none, so that it never stands in the way of a restore or of new backups. */
function parsed<T>(schema: z.ZodType<T>, json: string | undefined): T | undefined {
  try {
    return schema.parse(JSON.parse(json ?? ''));
  } catch {
    return undefined;
  }
}

/** Encrypts the backups inside the data folder, so that one copied out of it by mistake discloses nothing. */
export async function localBackupKey(dataDir: string): Promise<BackupKey> {
  const path = join(dataDir, LOCAL_KEY);
  const fresh = randomBackupKey();
  const kept = parsed(keySchema, await readOrCreatePrivateFile(path, async () => JSON.stringify(fresh)));
  if (!kept) await writePrivateFile(path, JSON.stringify(fresh));
  return kept ?? fresh;
}

export async function readSecondCopy(dataDir: string): Promise<SecondCopy | undefined> {
  return parsed(secondCopySchema, await readIfPresent(join(dataDir, SECOND_COPY)));
}

export function saveSecondCopy(dataDir: string, copy: SecondCopy | undefined): Promise<void> {
  const path = join(dataDir, SECOND_COPY);
  return copy ? writePrivateFile(path, JSON.stringify(copy)) : rm(path, { force: true });
}

export async function knownBackupKeys(dataDir: string): Promise<BackupKey[]> {
  const secondCopy = await readSecondCopy(dataDir);
  return [await localBackupKey(dataDir), ...(secondCopy ? [secondCopy.key] : [])];
}
