import { type Command, Option } from 'commander';
import { closest } from 'fastest-levenshtein';
import type { CentreOptions } from '../../console/centre.ts';
import { dataDirOf, printResult, tell, untilStopped, wholeNumber } from '../support.ts';

interface ConsoleOptions {
  browser?: boolean;
  headless?: boolean;
  port?: number;
  router?: string[];
  listen?: number;
  publicPort?: number;
}

const port = wholeNumber(0, 65_535);

/** As the default command, this one is also handed every word that names no other. */
function refuseStrayWords(program: Command, command: Command): void {
  const [word] = command.args;
  if (word === undefined) return;
  if (program.args[0] === command.name()) command.error(`error: console takes no argument, but got '${word}'`);
  const nearest = closest(
    word,
    program.commands.map((known) => known.name()),
  );
  program.error(`error: unknown command '${word}'. The nearest is '${nearest}'.`);
}

async function showConsole(command: Command, newLink: () => Promise<string | undefined> | string): Promise<void> {
  const { hasDisplay, openBrowser } = await import('../../console/open-browser.ts');
  printResult(command, { url: await newLink() }, ({ url }) => url ?? '');
  // A link of its own, so that the printed one still works if the wrong browser opens.
  const link = !command.opts<ConsoleOptions>().headless && hasDisplay() && (await newLink());
  if (link) await openBrowser(link);
}

async function runInBrowser(command: Command, options: CentreOptions): Promise<void> {
  const { linkToRunningConsole } = await import('../../console/running-console.ts');
  if (await linkToRunningConsole(options.dataDir)) {
    tell(`A console is already running on ${options.dataDir}, and keeps its own options. This link opens it:`);
    return showConsole(command, () => linkToRunningConsole(options.dataDir));
  }
  const stopped = untilStopped();
  const { startCentre } = await import('../../console/centre.ts');
  await using centre = await startCentre(options);
  tell(`People Finder is running on ${options.dataDir}. Press Ctrl+C to stop. This link opens it once:`);
  await showConsole(command, () => centre.engine.newLink());
  await Promise.race([stopped, centre.failed]);
}

export function register(program: Command): void {
  program
    .command('console', { isDefault: true })
    .description('run the centre (the default command)')
    .addOption(new Option('--browser', 'open in a web browser instead of a desktop window').conflicts('headless'))
    .option('--headless', 'open nothing, and print the address')
    .option('--port <n>', 'the port of the console, on this machine only (default: as last time, else any)', port)
    .option('--router <url>', 'a Liberouter to keep in touch with; may be repeated', (url, earlier: string[] = []) => [
      ...earlier,
      url,
    ])
    .option('--listen <port>', 'accept routers and other consoles on this port', port)
    .option('--public-port <n>', 'serve the public site on this port', port)
    .allowExcessArguments()
    .action(async (chosen: ConsoleOptions, command: Command) => {
      refuseStrayWords(program, command);
      const options: CentreOptions = {
        dataDir: await dataDirOf(command),
        port: chosen.port,
        flags: { routers: chosen.router ?? [], listen: chosen.listen, publicPort: chosen.publicPort },
      };
      await runInBrowser(command, options);
    });
}
