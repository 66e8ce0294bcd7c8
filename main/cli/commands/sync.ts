import type { Command } from 'commander';
import { Failure } from '../../../shared/failure.ts';
import { MINUTE } from '../../../shared/time.ts';
import type { Node } from '../../node/node.ts';
import { keepHeapSmall } from '../small-heap.ts';
import { EXIT, printResult, tell, withNode } from '../support.ts';

export function register(program: Command): void {
  program
    .command('join')
    .description("enrol this centre with a server, using an invitation from the server's operator")
    .argument('<invitation...>')
    .action(async (pieces: string[], _flags: object, command: Command) => {
      const { joinServer } = await import('../../sync/join.ts');
      const { recordAudit } = await import('../../registry/audit.ts');
      const joined = await withNode(command, async (node) => {
        const server = await joinServer(node, pieces.join(''));
        await recordAudit(node.registry, { action: 'joined', detail: server.url });
        return server;
      });
      printResult(command, joined, ({ url, name }) => `Joined ${url} as "${name}".`);
      tell('Run "people-finder sync" to exchange records now. A running console does it by itself.');
    });

  program
    .command('sync')
    .description('one exchange, both ways, with each server that this centre has joined')
    .option('--text-only', 'leave photos for another time')
    .action(({ textOnly }: { textOnly?: boolean }, command: Command) =>
      withNode(command, (node) => syncAll(node, command, textOnly)),
    );

  program
    .command('links')
    .description('list the servers that this centre syncs with, and what is waiting for each')
    .option('--text-only <url>', 'stop carrying photos on this link')
    .option('--with-photos <url>', 'carry photos on this link again')
    .option('--remove <url>', 'stop syncing with this server')
    .action((flags: LinkFlags, command: Command) => withNode(command, (node) => showLinks(node, command, flags)));
}

interface LinkFlags {
  textOnly?: string;
  withPhotos?: string;
  remove?: string;
}

const NOT_JOINED = 'This centre has not joined a server. Run "people-finder join INVITATION" first.';

async function syncAll(node: Node, command: Command, textOnly = false): Promise<void> {
  const { listServers } = await import('../../sync/peers.ts');
  const { syncOnce } = await import('../../sync/sync-once.ts');
  const { CLOCK_TOLERANCE_MS } = await import('../../../shared/api/links.ts');
  const servers = await listServers(node.store.read);
  if (servers.length === 0) throw new Failure('not-joined', NOT_JOINED);
  keepHeapSmall();

  const results = [];
  const lines: string[] = [];
  for (const server of servers) {
    try {
      const report = await syncOnce(node, textOnly ? { ...server, text_only: 1 } : server);
      const { url, sent, received, photosReceived, refused, bytesSent, bytesReceived, clockOffsetMs } = report;
      results.push({ ...report, error: null });
      lines.push(
        `${url}: changes sent ${sent}, received ${received}; photos received ${photosReceived}; ${kilobytes(bytesSent + bytesReceived)} used.`,
      );
      if (Math.abs(clockOffsetMs) > CLOCK_TOLERANCE_MS) tell(describeClock(url, clockOffsetMs));
      if (refused > 0) {
        tell(`${url}: ${refused} batches failed verification. Run "people-finder check" on both sides.`);
        process.exitCode ??= EXIT.refused;
      }
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      results.push({ url: server.url, error: { code: error.code, message: error.message } });
      tell(`people-finder: ${error.message.includes(server.url) ? '' : `${server.url}: `}${error.message}`);
      process.exitCode = EXIT.failed;
    }
  }
  printResult(command, results, () => lines.join('\n'));
}

async function showLinks(
  { store }: Node,
  command: Command,
  { textOnly, withPhotos, remove }: LinkFlags,
): Promise<void> {
  const { findServer, forgetServer, setTextOnly } = await import('../../sync/peers.ts');
  const { summariseServers } = await import('../../sync/overview.ts');
  const keyOf = async (named: string): Promise<string> => (await findServer(store.read, named)).fingerprint;
  if (textOnly) await setTextOnly(store, await keyOf(textOnly), true);
  if (withPhotos) await setTextOnly(store, await keyOf(withPhotos), false);
  if (remove) await forgetServer(store, await keyOf(remove));

  const links = (await summariseServers(store.read)).map((link) => ({
    ...link,
    lastContact: link.lastContact === null ? null : new Date(link.lastContact).toISOString(),
  }));
  const lines = links.map(
    (link) =>
      `${link.url} (${link.name}${link.textOnly ? ', text only' : ''}): last contact ${link.lastContact ?? 'never'}; changes waiting ${link.waiting}; ${kilobytes(link.bytesSent + link.bytesReceived)} used.`,
  );
  printResult(command, links, () => lines.join('\n'));
  if (links.length === 0) tell(NOT_JOINED);
}

function describeClock(url: string, offsetMs: number): string {
  const minutes = Math.round(Math.abs(offsetMs) / MINUTE);
  const gap =
    minutes < 120
      ? `${minutes} minutes`
      : minutes < 2880
        ? `${Math.round(minutes / 60)} hours`
        : `${Math.round(minutes / 1440)} days`;
  return `This computer's clock is ${gap} ${offsetMs > 0 ? 'behind' : 'ahead of'} that of ${url}. Nothing was lost; correct whichever is wrong.`;
}

function kilobytes(bytes: number): string {
  return `${(bytes / 1000).toLocaleString('en', { maximumFractionDigits: 1 })} kB`;
}
