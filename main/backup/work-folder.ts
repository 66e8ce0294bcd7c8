import { mkdir, mkdtemp, readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { DAY } from '../../shared/time.ts';
import { hasErrorCode } from '../node/private-files.ts';

export interface WorkFolder extends AsyncDisposable {
  path: string;
}

export async function backupsFolder(dataDir: string): Promise<string> {
  const folder = join(dataDir, 'backups');
  await mkdir(folder, { recursive: true, mode: 0o700 });
  return folder;
}

/** Room for an unencrypted copy of the database. It stays inside the data folder, on the disk that the operator protects. */
export async function createWorkFolder(dataDir: string): Promise<WorkFolder> {
  await removeAbandonedWork(dataDir);
  const path = await mkdtemp(join(await backupsFolder(dataDir), `work-${process.pid}-`));
  return { path, [Symbol.asyncDispose]: () => rm(path, { recursive: true, force: true }) };
}

/** Clears what a power cut left behind, since it holds names in clear. */
export async function removeAbandonedWork(dataDir: string): Promise<void> {
  const folder = await backupsFolder(dataDir);
  for (const name of await readdir(folder)) {
    const owner = /^work-(\d+)-/.exec(name)?.[1];
    if (!owner) continue;
    const path = join(folder, name);
    // After a restart, another process may have the same number.
    const isStale = Date.now() - ((await stat(path).catch(() => undefined))?.mtimeMs ?? 0) > DAY;
    if (isStale || !isRunning(Number(owner))) await rm(path, { recursive: true, force: true });
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return hasErrorCode(error, 'EPERM');
  }
}
