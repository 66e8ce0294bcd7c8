import { type Command, Option } from 'commander';
import { chunksOf } from '../../../shared/collections.ts';
import { BANDS, type Band, type News, type Proposal, REASONS } from '../../../shared/duplicates.ts';
import type { Node } from '../../node/node.ts';
import { printResult, tell, wantsJson, wholeNumber, withNode } from '../support.ts';

const HEADLINES: Record<News, string> = { reunion: ', possible reunion', death: ', one is reported dead', none: '' };

const NAMES_AT_ONCE = 500;

async function namesOf({ registry }: Node, proposals: Proposal[]): Promise<Map<string, string>> {
  const { loadCases } = await import('../../registry/cases.ts');
  const names = new Map<string, string>();
  for (const chunk of chunksOf(
    proposals.flatMap(({ ids }) => ids),
    NAMES_AT_ONCE,
  )) {
    for (const [id, { person }] of await loadCases(registry, chunk, 'staff'))
      names.set(id, person.full_name.replaceAll('\n', ' / '));
  }
  return names;
}

function describe({ ids, score, band, news, reasons }: Proposal, names: Map<string, string>): string {
  return [
    `${band} (${Math.min(99, Math.round(score * 100))}%)${HEADLINES[news]}`,
    ...ids.map((id) => `  ${id}  ${names.get(id) ?? ''}`),
    `  ${reasons.map((reason) => `${REASONS[reason]}.`).join(' ')}`,
  ].join('\n');
}

function showProgress({ done, total }: { done: number; total: number }): void {
  process.stderr.write(`Comparing records: ${Math.floor((100 * done) / total)}%\r`);
}

async function listDuplicates(
  options: { band?: Band; limit?: number; rebuild?: boolean },
  command: Command,
): Promise<void> {
  const { Matcher } = await import('../../matching/duplicates/matcher.ts');
  const { listProposals } = await import('../../matching/duplicates/stored-proposals.ts');
  await withNode(command, async (node) => {
    await new Matcher(node).catchUp({
      rebuild: options.rebuild,
      onProgress: process.stderr.isTTY ? showProgress : undefined,
    });
    const proposals = await listProposals(node.store.read, { view: options.band ?? 'all', limit: options.limit });
    const names = await namesOf(node, wantsJson(command) ? [] : proposals);
    const listed = proposals.map(({ reasons, ...proposal }) => ({
      ...proposal,
      reasons: reasons.map((reason) => REASONS[reason]),
    }));
    printResult(command, listed, () => proposals.map((proposal) => describe(proposal, names)).join('\n\n'));
    const likely = proposals.filter(({ band }) => band === 'likely').length;
    tell(
      proposals.length === 0
        ? 'No duplicates were found.'
        : `${likely} likely and ${proposals.length - likely} possible. Nothing was merged.`,
    );
  });
}

async function mergeRecords(
  first: string,
  others: string[],
  { reason }: { reason?: string },
  command: Command,
): Promise<void> {
  const { loadCase } = await import('../../registry/cases.ts');
  const { merge } = await import('../../registry/merge-actions.ts');
  await withNode(command, async ({ registry }) => {
    const { entries } = await merge(registry, registry.centre, [first, ...others], reason);
    const { id, ids } = (await loadCase(registry, first, 'staff')) ?? { id: first, ids: [first] };
    printResult(
      command,
      { id, ids },
      () => `${ids.length} records are ${entries.length > 0 ? 'now' : 'already'} one person, led by ${id}.`,
    );
  });
}

async function unmergeRecord(id: string, _options: unknown, command: Command): Promise<void> {
  const { unmerge } = await import('../../registry/merge-actions.ts');
  await withNode(command, async ({ registry }) => {
    await unmerge(registry, registry.centre, id);
    printResult(command, { id }, () => `${id} stands alone again.`);
  });
}

export function register(program: Command): void {
  program
    .command('duplicates')
    .description('bring the queue of possible duplicates up to date and list it, possible reunions first')
    .addOption(new Option('--band <band>', 'list only one band').choices(BANDS))
    .option('--limit <n>', 'list at most this many', wholeNumber(1, 1_000_000))
    .option('--rebuild', 'compare every record again')
    .action(listDuplicates);
  program
    .command('merge')
    .description('decide that records are one person; nothing is destroyed')
    .argument('<id>')
    .argument('<other-id...>')
    .option('--reason <text>', 'why, for other staff to read')
    .action(mergeRecords);
  program
    .command('unmerge')
    .description('take one record out of a merged person')
    .argument('<id>')
    .action(unmergeRecord);
}
