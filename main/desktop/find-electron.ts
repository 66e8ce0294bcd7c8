import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { SECOND } from '../../shared/time.ts';
import { readIfPresent } from '../node/private-files.ts';

const RELEASES = 'https://github.com/electron/electron/releases/download/';
const ANSWER_WITHIN = 3 * SECOND;

export type Found = { path: string; unavailable?: undefined } | { unavailable: string };

function electronPackage(): string | undefined {
  try {
    return dirname(createRequire(import.meta.url).resolve('electron/package.json'));
  } catch {
    return undefined;
  }
}

async function binaryIn(folder: string): Promise<string | undefined> {
  const name = await readIfPresent(join(folder, 'path.txt'));
  return name && existsSync(join(folder, 'dist', name)) ? join(folder, 'dist', name) : undefined;
}

/** Electron's package downloads its binary on first use, and would keep someone who is offline waiting for minutes. */
export async function findElectron(tell: (message: string) => void): Promise<Found> {
  const named = process.env.PEOPLE_FINDER_ELECTRON;
  if (named) return existsSync(named) ? { path: named } : { unavailable: `there is no Electron at ${named}` };
  const folder = electronPackage();
  if (!folder) return { unavailable: 'this installation has no Electron' };
  const present = await binaryIn(folder);
  if (present) return { path: present };

  const source = process.env.ELECTRON_MIRROR || RELEASES;
  const answer = await fetch(source, {
    method: 'HEAD',
    redirect: 'manual',
    signal: AbortSignal.timeout(ANSWER_WITHIN),
  }).catch(() => undefined);
  if (answer) {
    tell('Downloading Electron, once. Start with --browser to do without it.');
    spawnSync(process.execPath, [join(folder, 'install.js')], { stdio: 'ignore' });
  }
  const path = await binaryIn(folder);
  return path ? { path } : { unavailable: 'Electron is not downloaded yet, and cannot be now' };
}
