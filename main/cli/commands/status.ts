import type { Command } from 'commander';
import { printResult, withNode } from '../support.ts';

export function register(program: Command): void {
  program
    .command('status')
    .description('count the records, and print a digest that is equal on nodes in step')
    .action((_options: unknown, command: Command) =>
      withNode(command, async ({ store, clock, dataDir }) => {
        const { countRecords, countWaiting } = await import('../../registry/people-query.ts');
        const { logDigest } = await import('../../registry/log-reader.ts');
        const { countQuarantined } = await import('../../registry/quarantine.ts');
        const { forPerson, forCertificate } = await countWaiting(store.read);
        const status = {
          ...(await countRecords(store.read, clock.now())),
          digest: await logDigest(store.read),
          waiting: forPerson + forCertificate,
          quarantined: await countQuarantined(store.read),
        };
        printResult(command, status, () =>
          [
            `Persons      ${status.persons}`,
            `Notes        ${status.notes}`,
            `Waiting      ${forPerson} for their person, ${forCertificate} for a certificate`,
            `Quarantined  ${status.quarantined}`,
            `Digest       ${status.digest}`,
            `Data folder  ${dataDir}`,
          ].join('\n'),
        );
      }),
    );
}
