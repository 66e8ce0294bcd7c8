import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';

const CLI = fileURLToPath(new URL('../../main/cli/main.ts', import.meta.url));

/** Runs `people-finder server` from source, on a free port. The caller must `stop` it. */
export async function startServerProcess(dataDir: string, flags: string[] = []) {
  const child = spawn(process.execPath, [CLI, 'server', '--data', dataDir, '--port', '0', '--json', ...flags]);
  let log = '';
  child.stderr.on('data', (text) => {
    log = (log + text).slice(-100_000);
  });
  const exited = once(child, 'close').then(() => child.exitCode);
  const started = await Promise.race([once(child.stdout, 'data'), exited]);
  if (!Array.isArray(started)) throw new Error(`The server did not start:\n${log}`);
  return {
    url: JSON.parse(started[0]).url as string,
    log: () => log,
    /** Resolves with the exit code. */
    stop(signal: NodeJS.Signals = 'SIGTERM') {
      child.kill(signal);
      return exited;
    },
  };
}
