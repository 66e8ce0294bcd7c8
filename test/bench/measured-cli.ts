import { spawnSync } from 'node:child_process';
import { CLI } from '../support/cli.ts';

const REPORT_PEAK = `data:text/javascript,import { isMainThread } from 'node:worker_threads';
if (isMainThread) process.on('exit', () => process.stderr.write('peak ' + process.resourceUsage().maxRSS));`;

/** Runs `people-finder` as a user would, start-up included. Memory is the process's peak, over all its threads. */
export function measureCli(dataDir: string, args: string[]) {
  const started = performance.now();
  const command = ['--import', REPORT_PEAK, CLI, '--data', dataDir, '--json', ...args];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { encoding: 'utf8', maxBuffer: 2 ** 28 });
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0) throw new Error(`people-finder ${args.join(' ')} ended with ${status}: ${stderr}`);
  return { seconds, megabytes: Number(/peak (\d+)$/.exec(stderr)?.[1]) / 1024, result: JSON.parse(stdout) };
}
