import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { hasDisplay } from '../console/open-browser.ts';
import { findElectron } from './find-electron.ts';
import { type DesktopOptions, OPTIONS_VARIABLE, STARTED_LINE } from './protocol.ts';

const PACKAGE_ROOT = fileURLToPath(new URL(import.meta.url.endsWith('.ts') ? '../..' : '../../..', import.meta.url));

/** Runs the desktop app until it quits, and gives its exit code; or says why there can be no window. */
export async function openDesktop(
  options: DesktopOptions,
  tell: (message: string) => void,
): Promise<{ exitCode: number } | { unavailable: string }> {
  if (!hasDisplay()) return { unavailable: 'there is no display' };
  const electron = await findElectron(tell);
  if (electron.unavailable !== undefined) return electron;

  const { ELECTRON_RUN_AS_NODE: _asNode, ...inherited } = process.env;
  const child = spawn(electron.path, [PACKAGE_ROOT], {
    stdio: ['ignore', 'pipe', 'pipe'],
    env: { ...inherited, [OPTIONS_VARIABLE]: JSON.stringify(options), PEOPLE_FINDER_NODE: process.execPath },
  });
  let hasStarted = false;
  let complaint = '';
  child.stdout.on('data', (chunk: Buffer) => {
    hasStarted ||= chunk.includes(STARTED_LINE);
  });
  child.stderr.on('data', (chunk: Buffer) => {
    if (hasStarted) process.stderr.write(chunk);
    else
      complaint =
        chunk
          .toString()
          .trim()
          .split('\n')
          .at(-1)
          ?.replace(/^\[.*?\] /, '') ?? '';
  });
  const stop = (): boolean => child.kill('SIGTERM');
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'];
  for (const signal of signals) process.on(signal, stop);
  const code = await new Promise<number | null>((resolve) => {
    child.once('close', resolve).once('error', (error) => {
      complaint = error.message;
      resolve(null);
    });
  });
  for (const signal of signals) process.off(signal, stop);
  return hasStarted || code === 0 || child.killed
    ? { exitCode: code ?? 1 }
    : { unavailable: `Electron did not start (${complaint || 'no reason given'})` };
}
