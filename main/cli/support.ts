import type { Command } from 'commander';
import { InvalidArgumentError } from 'commander';
import { SECOND } from '../../shared/time.ts';
import type { Node } from '../node/node.ts';
import { toJson } from './json.ts';

export const EXIT = { done: 0, failed: 1, usage: 2, refused: 3 } as const;

/** `--data` and `--json` are accepted before or after any command. */
interface GlobalOptions {
  data?: string;
  json?: boolean;
}

export async function dataDirOf(command: Command): Promise<string> {
  const { resolveDataDir } = await import('../node/data-folder.ts');
  return resolveDataDir(command.optsWithGlobals<GlobalOptions>().data);
}

/** Opens the data folder for the length of one command. */
export async function withNode<T>(command: Command, work: (node: Node) => Promise<T>): Promise<T> {
  const { openNode, unlessDiskIsStuck } = await import('../node/node.ts');
  const { keepHouse } = await import('../registry/housekeeping.ts');
  const { clockDoubt } = await import('../registry/steady-clock.ts');
  await using node = await openNode({ dataDir: await dataDirOf(command) });
  await keepHouse(node.registry).catch(unlessDiskIsStuck);
  if (await clockDoubt(node)) {
    tell(`This computer's date looks wrong. Set it, or if it is right, run "people-finder clock --confirm".`);
  }
  return await work(node);
}

/** Keeps what users typed from moving the cursor or recolouring the terminal. */
function plain(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD');
}

export function wantsJson(command: Command): boolean {
  return command.optsWithGlobals<GlobalOptions>().json === true;
}

/** Prints a command's result to stdout: as JSON under `--json`, otherwise as `describe` words it. */
export function printResult<T>(command: Command, result: T, describe: (result: T) => string): void {
  const text = wantsJson(command) ? toJson(result) : plain(describe(result));
  if (text) process.stdout.write(`${text}\n`);
}

/** Progress and messages go to stderr. */
export function tell(message: string): void {
  process.stderr.write(`${plain(message)}\n`);
}

/** An option parser. */
export function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${min} to ${max}.`);
  };
}

/** An option parser. */
export function isoTime(text: string): number {
  if (/^\d{4}-\d\d-\d\d/.test(text) && Date.parse(text) >= 0) return Date.parse(text);
  throw new InvalidArgumentError('It must be a time such as 2030-03-01T14:00Z.');
}

/** Resolves when the process is asked to end. A terminal and npm both pass on one Ctrl+C, so only a later one forces it. */
export function untilStopped(): Promise<void> {
  return new Promise((resolve) => {
    let firstAt: number | undefined;
    function stop(): void {
      firstAt ??= performance.now();
      if (performance.now() - firstAt > SECOND) process.exit(EXIT.failed);
      resolve();
    }
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, stop);
  });
}
