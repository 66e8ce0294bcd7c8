import { type Command, Option } from 'commander';
import type { Centre, CentreOptions } from '../console/centre.ts';
import { printResult, tell, untilStopped, wholeNumber } from './support.ts';

export interface WindowOptions {
  browser?: boolean;
  headless?: boolean;
  port?: number;
}

export const portNumber = wholeNumber(0, 65_535);

export function withWindowOptions(command: Command): Command {
  return command
    .addOption(new Option('--browser', 'open in a web browser instead of a desktop window').conflicts('headless'))
    .option('--headless', 'open nothing, and print the address')
    .option(
      '--port <n>',
      'the port of the console, on this machine only (default: as last time, else any)',
      portNumber,
    );
}

/** Runs a centre until it is stopped: in the desktop app where that can be had, else for a browser. */
export async function openConsole(
  command: Command,
  options: CentreOptions,
  start: (options: CentreOptions) => Promise<Centre>,
): Promise<void> {
  const { browser, headless } = command.opts<WindowOptions>();
  if (!browser && !headless) {
    const { openDesktop } = await import('../desktop/launch.ts');
    const outcome = await openDesktop(options, tell);
    if ('exitCode' in outcome) {
      process.exitCode = outcome.exitCode;
      return;
    }
    tell(`No desktop window, because ${outcome.unavailable}. The console works the same in a browser.`);
  }

  const { linkToRunningConsole } = await import('../console/running-console.ts');
  if (await linkToRunningConsole(options.dataDir)) {
    tell(`A console is already running on ${options.dataDir}, and keeps its own options. This link opens it:`);
    return showLink(command, () => linkToRunningConsole(options.dataDir));
  }
  const stopped = untilStopped();
  await using centre = await start(options);
  const { demoSite } = centre.engine.host.flags;
  const what = demoSite ? `a demo with invented people. Its public site is ${demoSite}/ ` : `on ${options.dataDir}`;
  tell(`People Finder is running ${what}${demoSite ? '\n' : '. '}Press Ctrl+C to stop. This link opens it once:`);
  await showLink(command, () => centre.engine.newLink());
  await Promise.race([stopped, centre.failed]);
}

async function showLink(command: Command, newLink: () => Promise<string | undefined> | string): Promise<void> {
  const { hasDisplay, openBrowser } = await import('../console/open-browser.ts');
  printResult(command, { url: await newLink() }, ({ url }) => url ?? '');
  // A link of its own, so that the printed one still works if the wrong browser opens.
  const link = !command.opts<WindowOptions>().headless && hasDisplay() && (await newLink());
  if (link) await openBrowser(link);
}
