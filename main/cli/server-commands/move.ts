import type { Command } from 'commander';
import { printResult } from '../support.ts';

export function register(server: Command): void {
  server
    .command('move')
    .description('move this data folder to the PostgreSQL database named by --database, without starting the server')
    .action((_flags: object, command: Command) => {
      // The move itself happens before any `server` action that is given --database.
      if (!command.optsWithGlobals().database) command.error("error: required option '--database <url>' not specified");
      printResult(command, { moved: true }, () => '');
    });
}
