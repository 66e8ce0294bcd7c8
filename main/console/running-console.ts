import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { appApi } from '../../shared/api/app.ts';
import { SECRET_HEADER } from '../../shared/api/contract.ts';
import { readIfPresent, writePrivateFile } from '../node/private-files.ts';
import { LOOPBACK } from './guard.ts';

const ANSWER_WITHIN_MS = 5000;
const announcement = z.object({ pid: z.number().int().positive(), port: z.number().int(), secret: z.string() });

function announcementPath(dataDir: string): string {
  return join(dataDir, 'console.json');
}

/** For the folder's owner alone, who can read the centre's key anyway. */
export function announceRunning(dataDir: string, { port, secret }: { port: number; secret: string }): Promise<void> {
  return writePrivateFile(announcementPath(dataDir), JSON.stringify({ pid: process.pid, port, secret }));
}

export function withdrawAnnouncement(dataDir: string): Promise<void> {
  return rm(announcementPath(dataDir), { force: true });
}

/** A new link to the console that already runs on this folder, if one does. */
export async function linkToRunningConsole(dataDir: string): Promise<string | undefined> {
  try {
    const { pid, port, secret } = announcement.parse(
      JSON.parse((await readIfPresent(announcementPath(dataDir))) ?? ''),
    );
    // Signal 0 only asks whether the process exists.
    process.kill(pid, 0);
    const origin = `http://${LOOPBACK}:${port}`;
    const response = await fetch(`${origin}/api/${appApi.newLink.name}`, {
      method: 'POST',
      headers: { [SECRET_HEADER]: secret },
      redirect: 'error',
      signal: AbortSignal.timeout(ANSWER_WITHIN_MS),
    });
    return z.object({ output: z.string().startsWith(`${origin}/#code=`) }).parse(await response.json()).output;
  } catch {
    // No announcement, or one that a crash left behind.
    return undefined;
  }
}
