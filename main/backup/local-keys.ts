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

/** Encrypts the backups inside the data folder, so that one copied out of it by mistake discloses nothing. */
export async function localBackupKey(dataDir: string): Promise<BackupKey> {
  const json = await readOrCreatePrivateFile(join(dataDir, LOCAL_KEY), async () => JSON.stringify(randomBackupKey()));
  return keySchema.parse(JSON.parse(json));
}

export async function readSecondCopy(dataDir: string): Promise<SecondCopy | undefined> {
  const json = await readIfPresent(join(dataDir, SECOND_COPY));
  return json === undefined ? undefined : secondCopySchema.parse(JSON.parse(json));
}

export function saveSecondCopy(dataDir: string, copy: SecondCopy | undefined): Promise<void> {
  const path = join(dataDir, SECOND_COPY);
  return copy ? writePrivateFile(path, JSON.stringify(copy)) : rm(path, { force: true });
}

export async function knownBackupKeys(dataDir: string): Promise<BackupKey[]> {
  const secondCopy = await readSecondCopy(dataDir);
  return [await localBackupKey(dataDir), ...(secondCopy ? [secondCopy.key] : [])];
}
