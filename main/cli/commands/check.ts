import type { Command } from 'commander';
import { EXIT, printResult, withNode } from '../support.ts';

export function register(program: Command): void {
  program
    .command('check')
    .description('verify the store and every signature, and rebuild any query row that disagrees with the log')
    .action((_options: unknown, command: Command) =>
      withNode(command, async ({ registry }) => {
        const { checkRegistry } = await import('../../registry/check.ts');
        const report = await checkRegistry(registry);
        printResult(command, report, ({ ok, batches, entries, repaired, problems }) => {
          if (!ok) return [...problems, 'Restore a backup with "people-finder restore FILE", then sync.'].join('\n');
          const rebuilt = repaired > 0 ? ` ${repaired} rows of the query tables were rebuilt from the log.` : '';
          return `All is well: ${entries} entries in ${batches} signed batches.${rebuilt}`;
        });
        if (!report.ok) process.exitCode = EXIT.failed;
      }),
    );
}
