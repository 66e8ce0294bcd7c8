import type { Command } from 'commander';
import { closest } from 'fastest-levenshtein';
import type { CentreOptions } from '../../console/centre.ts';
import { openConsole, portNumber, type WindowOptions, withWindowOptions } from '../open-console.ts';
import { dataDirOf } from '../support.ts';

interface ConsoleOptions extends WindowOptions {
  router?: string[];
  listen?: number;
  publicPort?: number;
}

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

export function register(program: Command): void {
  withWindowOptions(program.command('console', { isDefault: true }))
    .description('run the centre (the default command)')
    .option('--router <url>', 'a Liberouter to keep in touch with; may be repeated', (url, earlier: string[] = []) => [
      ...earlier,
      url,
    ])
    .option('--listen <port>', 'accept routers and other consoles on this port', portNumber)
    .option('--public-port <n>', 'serve the public site on this port', portNumber)
    .allowExcessArguments()
    .action(async (chosen: ConsoleOptions, command: Command) => {
      refuseStrayWords(program, command);
      const options: CentreOptions = {
        dataDir: await dataDirOf(command),
        port: chosen.port,
        flags: { routers: chosen.router ?? [], listen: chosen.listen, publicPort: chosen.publicPort },
      };
      await openConsole(command, options, async (given) =>
        (await import('../../console/centre.ts')).startCentre(given),
      );
    });
}
