import { resolve } from 'node:path';
import type { Command } from 'commander';
import { Failure, messageOf } from '../../../shared/failure.ts';
import { parseRouterAddress, type RouterAddress } from '../../../shared/router-address.ts';
import { LARGEST_BUDGET } from '../../../shared/router-settings.ts';
import { EXIT, printResult, tell, wholeNumber, withNode } from '../support.ts';

interface SyncOptions {
  files?: string;
  receiveOnly?: boolean;
  relay?: boolean;
}

function addressOf(url: string): RouterAddress {
  try {
    return parseRouterAddress(url);
  } catch (error) {
    throw new Failure('usage', messageOf(error));
  }
}

async function sync(url: string, options: SyncOptions, command: Command): Promise<void> {
  const address = addressOf(url);
  if (options.files) address.filesDir = resolve(options.files);
  const { syncOnce } = await import('../../liberouter/sync-once.ts');
  const { describeProgress, describeVisit, warningsOf } = await import('../../liberouter/describe-visit.ts');
  const report = await withNode(command, (node) =>
    syncOnce(node, address, {
      isRelay: options.relay,
      isReceiveOnly: options.receiveOnly,
      onProgress: (progress) => process.stderr.isTTY && progress.peer && tell(describeProgress(progress)),
      onError: (error) => tell(messageOf(error)),
    }),
  );
  const { peer, received, handedOver, heldBack, left, routerBundles, problems, failure } = report;
  const warnings = warningsOf(report);
  if (peer) {
    const result = {
      router: peer,
      received,
      handedOver,
      heldBack,
      left,
      routerBundles,
      problems,
      warnings,
      complete: !failure,
    };
    printResult(command, result, () => describeVisit(report));
  }
  for (const { where, message } of problems) tell(`Refused ${where}: ${message}`);
  if (received.refused > 0) tell(`${received.refused} refused in all. They are in the console's quarantine.`);
  for (const warning of warnings) tell(`Warning: ${warning}`);
  if (failure)
    throw new Failure(
      failure.code,
      `${address.url}: ${failure.message}${received.bundles > 0 ? ' What had arrived is stored.' : ''}`,
    );
  if (received.refused > 0) process.exitCode = EXIT.refused;
}

async function budget(total: number | undefined, _options: unknown, command: Command): Promise<void> {
  const { routerSettings } = await import('../../liberouter/settings.ts');
  const { countLiveOwnBundles } = await import('../../liberouter/bundle-store.ts');
  const result = await withNode(command, async ({ store, clock }) => {
    if (total !== undefined)
      await store.write(async (tx) =>
        routerSettings.write(tx, { ...(await routerSettings.read(tx.db)), budget: total }),
      );
    return {
      used: await countLiveOwnBundles(store.read, clock.now()),
      total: (await routerSettings.read(store.read)).budget,
    };
  });
  printResult(command, result, () => `${result.used} of ${result.total} bundles are in use.`);
}

async function sources(_options: unknown, command: Command): Promise<void> {
  const { listSources } = await import('../../liberouter/sources.ts');
  const found = await withNode(command, ({ registry }) => listSources(registry));
  const lines = found.map(
    ({ source, bundles, isBlocked }) => `${String(bundles).padStart(7)}  ${source}${isBlocked ? '  (blocked)' : ''}`,
  );
  const results = found.map(({ source, bundles, lastHeardAt, isBlocked }) => ({
    source,
    bundles,
    last_heard: lastHeardAt === null ? null : new Date(lastHeardAt),
    blocked: isBlocked,
  }));
  printResult(command, results, () =>
    lines.length > 0 ? ['bundles  source', ...lines].join('\n') : 'No router has sent anything yet.',
  );
}

async function block(source: string, { reason }: { reason: string }, command: Command): Promise<void> {
  const { blockSource } = await import('../../registry/source-actions.ts');
  const { hasHeardFrom } = await import('../../liberouter/sources.ts');
  await withNode(command, async ({ registry }) => {
    await blockSource(registry, registry.centre, source, reason);
    if (!(await hasHeardFrom(registry, source)))
      tell('Warning: nothing has come from that name so far. Compare it with `router sources`.');
  });
  printResult(command, { source, blocked: true }, () => `Blocked ${source}. What it sent is set aside.`);
}

async function unblock(source: string, _options: unknown, command: Command): Promise<void> {
  const { reinstateSource } = await import('../../registry/source-actions.ts');
  await withNode(command, ({ registry }) => reinstateSource(registry, registry.centre, source));
  printResult(command, { source, blocked: false }, () => `Unblocked ${source}.`);
}

export function register(program: Command): void {
  const router = program.command('router').description('exchange records with Liberouters');
  router
    .command('sync')
    .description('one exchange with a router, both ways, ending when the link is quiet')
    .argument('<url>', 'tcpcl://HOST[:7895], or scampi://HOST[:7744] for a router on this machine')
    .option('--files <dir>', "the router's folder, from which scampi:// may read items over 15,000 bytes")
    .option('--receive-only', 'hand nothing over')
    .option('--relay', 'also keep what the router holds, and pass on what was kept from others')
    .action(sync);
  router
    .command('budget')
    .description('show or set how many bundles this centre may keep on the routers')
    .argument('[bundles]', `0 to ${LARGEST_BUDGET}; 0 publishes nothing`, wholeNumber(0, LARGEST_BUDGET))
    .action(budget);
  router.command('sources').description('list who has sent bundles').action(sources);
  router
    .command('block')
    .description('refuse a source from now on, and set aside all that it sent')
    .argument('<source>', 'a name from `router sources`')
    .requiredOption('--reason <text>', 'why')
    .action(block);
  router.command('unblock').description('take a blocked source back').argument('<source>').action(unblock);
}
