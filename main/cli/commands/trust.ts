import { writeFile } from 'node:fs/promises';
import type { Command } from 'commander';
import { type Centre, COMPARED_DIGITS, groupedFingerprint } from '../../../shared/api/certificates.ts';
import { printResult, tell, withNode } from '../support.ts';

const loadCentres = (): Promise<typeof import('../../trust/centres.ts')> => import('../../trust/centres.ts');

export function register(program: Command): void {
  const trust = program.command('trust').description('trust another centre without a server');
  trust
    .command('export')
    .description("write this centre's file for another centre, and print the fingerprint to read out")
    .argument('<file>')
    .action(exportOwn);
  trust
    .command('add')
    .description('trust the centre whose file this is, if the fingerprint is its own')
    .argument('<file>')
    .requiredOption(
      '--fingerprint <hex>',
      `at least the first ${COMPARED_DIGITS} digits, as the other centre reads them out`,
    )
    .action(add);
  trust.command('list').description('list this centre and those it trusts').action(list);
  trust
    .command('remove')
    .description('stop trusting a centre')
    .argument('<fingerprint>', `at least its first ${COMPARED_DIGITS} digits`)
    .option('--keep-records', 'keep what it has signed so far; the centre can then never be trusted again')
    .action(remove);
}

function describe({ name, fingerprint }: Centre): string {
  return `${groupedFingerprint(fingerprint)}  ${name}`;
}

async function exportOwn(file: string, _flags: object, command: Command): Promise<void> {
  const { name, fingerprint, pem } = await withNode(command, async (node) => node.identity.certificate);
  await writeFile(file, pem);
  printResult(command, { name, fingerprint }, describe);
  tell('Take the file to the other centre, and read the first five groups to its coordinator yourself.');
}

async function add(file: string, { fingerprint }: { fingerprint: string }, command: Command): Promise<void> {
  const { trustCentre } = await loadCentres();
  const { readSmallFileAt } = await import('../../trust/small-file.ts');
  const content = await readSmallFileAt(file);
  printResult(
    command,
    await withNode(command, (node) => trustCentre(node, content, fingerprint)),
    ({ name }) => `${name} is now trusted.`,
  );
}

async function list(_flags: object, command: Command): Promise<void> {
  const centres = await withNode(command, (await loadCentres()).listCentres);
  printResult(command, centres, ({ own, trusted }) =>
    [
      `${describe(own)} (this centre)`,
      ...trusted.map((each) => `${describe(each)}${each.role === 'root' ? ' (server)' : ''}`),
    ].join('\n'),
  );
}

async function remove(
  fingerprint: string,
  { keepRecords = false }: { keepRecords?: boolean },
  command: Command,
): Promise<void> {
  const { distrustCentre } = await loadCentres();
  printResult(
    command,
    await withNode(command, (node) => distrustCentre(node, fingerprint, { keepRecords })),
    ({ name }) => `${name} is no longer trusted.`,
  );
  if (!keepRecords) tell('What it signed is set aside, and comes back if it is trusted again.');
}
