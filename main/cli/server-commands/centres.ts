import type { Command } from 'commander';
import { DAY } from '../../../shared/time.ts';
import { isoTime, printResult, tell, wholeNumber, withNode } from '../support.ts';

export function register(server: Command): void {
  server
    .command('invite')
    .description('print a single-use invitation for a centre or a further server')
    .requiredOption('--name <name>', 'what the centre will be called')
    .requiredOption('--url <url>', 'the address at which the centre reaches this server')
    .option('--days <n>', 'how long the invitation stays valid', wholeNumber(1, 365), 7)
    .action(async ({ name, url, days }: { name: string; url: string; days: number }, command: Command) => {
      const { createInvitation } = await import('../../server/invitations.ts');
      const made = await withNode(command, (node) => createInvitation(node, { name, url, validForMs: days * DAY }));
      printResult(command, made, ({ invitation }) => invitation);
      tell(`It admits one centre, until ${made.expires}. Whoever uses it can read every record, so send it privately.`);
    });

  server
    .command('invitations')
    .description('list the invitations that are still open')
    .option('--cancel <id>', 'withdraw one first')
    .action(async ({ cancel }: { cancel?: string }, command: Command) => {
      const { cancelInvitation, listInvitations } = await import('../../server/invitations.ts');
      const open = await withNode(command, async (node) => {
        if (cancel !== undefined) await cancelInvitation(node, cancel);
        return listInvitations(node);
      });
      printResult(command, open, () =>
        open.map(({ id, name, expires }) => `${id}  until ${expires}  ${name}`).join('\n'),
      );
      if (open.length === 0) tell('No invitation is open.');
    });

  server
    .command('centres')
    .description('list the centres and further servers, and when each was last heard from')
    .action(async (_flags: object, command: Command) => {
      const { listCentres } = await import('../../sync/centres.ts');
      const centres = (await withNode(command, listCentres)).map(({ lastHeard, ...centre }) => ({
        ...centre,
        last_heard: lastHeard === null ? null : new Date(lastHeard).toISOString(),
      }));
      const lines = centres.map(
        ({ fingerprint, name, revoked, last_heard }) =>
          `${fingerprint.slice(0, 16)}  ${(last_heard ?? 'never heard from').padEnd(24)}  ${name}${revoked ? '  (revoked)' : ''}`,
      );
      printResult(command, centres, () => lines.join('\n'));
      if (centres.length === 0) tell('No centre has joined yet. Make an invitation with "server invite".');
    });

  server
    .command('revoke')
    .description('shut a centre and its staff out for good')
    .argument('<centre>', 'its name, or the start of its fingerprint')
    .option('--reason <text>', 'kept with the revocation, and seen by every centre')
    .option(
      '--since <time>',
      'also distrust its work that arrived from this time on, such as 2030-03-01T14:00Z',
      isoTime,
    )
    .action(async (named: string, { reason, since }: { reason?: string; since?: number }, command: Command) => {
      const { revokeCentre } = await import('../../server/revoke-centre.ts');
      const centre = await withNode(command, (node) => revokeCentre(node, named, { reason, distrustSince: since }));
      printResult(command, centre, ({ name }) => `${name} is revoked. Each centre learns of it at its next sync.`);
    });

  server
    .command('root')
    .description("print the deployment's root certificate")
    .action(async (_flags: object, command: Command) => {
      const { ensureRoot } = await import('../../server/root.ts');
      const { fingerprint, pem } = (await withNode(command, ensureRoot)).root;
      printResult(command, { fingerprint, pem }, () => pem.trim());
    });
}
