import type { Command } from 'commander';
import type { Case, Provenance } from '../../../shared/case.ts';
import { printResult, withNode } from '../support.ts';

export function register(program: Command): void {
  program
    .command('show')
    .description('print a person and their notes')
    .argument('<id>', 'any id of the person')
    .action((id: string, _options: unknown, command: Command) =>
      withNode(command, async ({ registry }) => {
        const { loadCase } = await import('../../registry/cases.ts');
        const { notFound } = await import('../../registry/acting.ts');
        const { recordAudit } = await import('../../registry/audit.ts');
        const found = await loadCase(registry, id, 'staff');
        if (!found) throw notFound(id);
        if (found.restricted) await recordAudit(registry, { action: 'opened-restricted', subject: id });
        const result = {
          ids: found.ids,
          person: found.person,
          notes: found.notes.map(({ note }) => note),
          status: found.status ?? null,
          authenticated: found.authenticated,
          restricted: found.restricted,
          records: found.records.map(({ person, remarks, provenance }) => ({
            person,
            remarks,
            trust: provenance.trust,
          })),
        };
        printResult(command, result, () => describe(found));
      }),
    );
}

function fieldLines(fields: object): string[] {
  return Object.entries(fields)
    .filter(([, value]) => value)
    .map(([field, value]) => `  ${field.padEnd(24)}${String(value).replaceAll('\n', `\n${' '.repeat(26)}`)}`);
}

function trustOf({ trust, signature }: Provenance): string {
  if (trust === 'signed') return `signed by ${signature?.by.name}`;
  if (trust === 'vouched') return `vouched for by ${signature?.vouch?.by.name}`;
  return trust === 'clone' ? `a clone, imported by ${signature?.by.name}` : 'unauthenticated';
}

function describe({ person, status, restricted, records, notes }: Case): string {
  return [
    `${person.full_name || '(no name)'}: ${status ?? 'no status'}${restricted ? ', RESTRICTED' : ''}`,
    ...records.flatMap(({ person: fields, remarks, provenance }) => [
      '',
      `Record, ${trustOf(provenance)}`,
      ...fieldLines({ ...fields, remarks }),
    ]),
    ...notes.flatMap(({ note, remarks, provenance, flag, deathPending }) => [
      '',
      `Note, ${trustOf(provenance)}${flag ? ', flagged' : ''}${deathPending ? ', held for a coordinator' : ''}`,
      ...fieldLines({ ...note, remarks }),
    ]),
  ].join('\n');
}
