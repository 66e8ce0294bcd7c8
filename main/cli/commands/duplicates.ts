import { type Command, Option } from 'commander';
import { BANDS, type Band, type News, type Proposal, REASONS } from '../../../shared/duplicates.ts';
import type { Node } from '../../node/node.ts';
import { printResult, tell, wholeNumber, withNode } from '../support.ts';

const HEADLINES: Record<News, string> = { reunion: ', possible reunion', death: ', one is reported dead', none: '' };

async function namesOf({ store }: Node, proposals: Proposal[]): Promise<Map<string, string>> {
  const { selectIn } = await import('../../store/store.ts');
  const rows = await selectIn(new Set(proposals.flatMap(({ ids }) => ids)), (ids) =>
    store.read.selectFrom('persons').select(['id', 'full_name']).where('id', 'in', ids).execute(),
  );
  return new Map(rows.map(({ id, full_name }) => [id, full_name.replaceAll('\n', ' / ')]));
}

function describe({ ids, score, band, news, reasons }: Proposal, names: Map<string, string>): string {
  return [
    `${band} (${Math.min(99, Math.round(score * 100))}%)${HEADLINES[news]}`,
    ...ids.map((id) => `  ${id}  ${names.get(id)}`),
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
    const names = await namesOf(node, proposals);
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
