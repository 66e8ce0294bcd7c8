import type { Command } from 'commander';
import type { ApiKey, KeyRights } from '../../server/partners/api-keys.ts';
import { printResult, tell, withNode } from '../support.ts';

const READS = { nothing: [], public: ['reads the public view'], partner: ['reads the partner view'] };

export function register(server: Command): void {
  const keys = server.command('key').description("manage the keys to Person Finder's data API and the feeds");
  keys
    .command('create')
    .description('make a key and print its token, which is shown only this once')
    .requiredOption('--name <name>', 'who will hold it')
    .option('--read', 'read, search and follow the feeds, in the public view (the default without --write)')
    .option('--full-read', 'the same in the partner view, with birth dates, addresses and contact details')
    .option('--write <domain>', 'write the records whose ids are in this domain')
    .option('--report-deaths', 'also write notes with the status believed_dead')
    .action(async (rights: KeyRights, command: Command) => {
      const { createKey } = await import('../../server/partners/api-keys.ts');
      const key = await withNode(command, (node) => createKey(node, rights));
      printResult(command, key, ({ token }) => token);
      tell(`${describe(key)}\nKeep the token now: it cannot be shown again.`);
    });
  keys
    .command('list')
    .description('list the keys, without their tokens')
    .action(async (_flags: unknown, command: Command) => {
      const { listKeys } = await import('../../server/partners/api-keys.ts');
      const all = await withNode(command, (node) => listKeys(node.store.read));
      printResult(command, all, () => all.map(describe).join('\n') || 'There are no keys.');
    });
  keys
    .command('revoke')
    .description('end a key at once')
    .argument('<key>', 'its id, its name or its token')
    .action(async (named: string, _flags: unknown, command: Command) => {
      const { revokeKey } = await import('../../server/partners/api-keys.ts');
      printResult(command, await withNode(command, (node) => revokeKey(node, named)), describe);
    });
}

function describe({ id, name, reads, writeDomain, reportsDeaths, revokedAt }: ApiKey): string {
  const rights = [
    ...READS[reads],
    ...(writeDomain ? [`writes ${writeDomain}`] : []),
    ...(reportsDeaths ? ['reports deaths'] : []),
  ];
  return `${id}  ${name}: ${revokedAt === null ? rights.join(', ') : 'revoked'}`;
}
