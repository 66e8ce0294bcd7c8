import { type Command, Option } from 'commander';
import { loadPlugins } from '../../node/plugins.ts';
import type { ServeFlags } from '../../server/serve.ts';
import { dataDirOf, printResult, tell, untilStopped, wholeNumber, withNode } from '../support.ts';

const DEFAULT_PORT = 8750;

/** A file in `server-commands/` adds subcommands or flags to `server`. */
interface ServerCommandModule {
  register(server: Command): void;
}

export async function register(program: Command): Promise<void> {
  const server = program
    .command('server')
    .description('run the central server, or manage it')
    .option('--host <host>', 'the address to listen on; anything but loopback turns TLS on', '127.0.0.1')
    .option('--port <n>', 'the port to listen on; 0 takes any that is free', wholeNumber(0, 65535), DEFAULT_PORT)
    .addOption(
      new Option('--database <url>', 'keep the data in PostgreSQL from now on: postgres://…').env(
        'PEOPLE_FINDER_DATABASE',
      ),
    )
    .option('--tls', "use TLS on loopback too, with a certificate from the deployment's root")
    .option('--tls-name <name...>', 'host names to put in the certificate from the root')
    .option('--tls-cert <file>', 'use this PEM certificate chain instead')
    .option('--tls-key <file>', 'the PEM key of --tls-cert')
    .option('--behind-proxy', 'a reverse proxy ends TLS and sets X-Forwarded-For')
    .option('--rate-limit <n>', 'requests a minute from one address (default: 1200)', wholeNumber(1, 1e9))
    .addOption(
      new Option('--log-level <level>', 'how much to log')
        .choices(['debug', 'info', 'warn', 'error', 'silent'])
        .default('info'),
    )
    .hook('preAction', async (command) => {
      const { database } = command.opts<{ database?: string }>();
      if (!database) return;
      const { adoptDatabase } = await import('../../server/adopt-database.ts');
      await adoptDatabase(await dataDirOf(command), database, tell);
    })
    .action(async (flags: ServeFlags, command: Command) => {
      const stopped = untilStopped();
      const { serve } = await import('../../server/serve.ts');
      await withNode(command, async (node) => {
        await using running = await serve(node, flags);
        printResult(command, { url: running.url }, ({ url }) => `The server is listening at ${url}`);
        await stopped;
      });
    });
  for (const module of await loadPlugins<ServerCommandModule>(new URL('../server-commands/', import.meta.url))) {
    module.register(server);
  }
}
