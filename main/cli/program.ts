import { Command } from 'commander';
import { VERSION } from '../../shared/version.ts';
import { loadPlugins } from '../node/plugins.ts';

/** A file in `commands/`. It imports its heavy parts inside its actions, so that every other command starts quickly. */
interface CommandModule {
  register(program: Command): void | Promise<void>;
}

export async function buildProgram(): Promise<Command> {
  const program = new Command('people-finder')
    .description('Finds missing people after a disaster, with or without a network.')
    .version(VERSION)
    .option('--data <dir>', "the data folder (default: PEOPLE_FINDER_DATA, else the platform's data folder)")
    .option('--json', 'print the result as JSON')
    .configureHelp({ showGlobalOptions: true, sortSubcommands: true })
    .showHelpAfterError('Add --help to see how it is used.')
    .exitOverride();
  for (const module of await loadPlugins<CommandModule>(new URL('./commands/', import.meta.url))) {
    await module.register(program);
  }
  return program;
}
