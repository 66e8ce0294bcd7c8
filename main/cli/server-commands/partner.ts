import { type Command, Option } from 'commander';
import { toPfifTime } from '../../../pfif/model.ts';
import { MINUTE } from '../../../shared/time.ts';
import type { PartnerChoices } from '../../server/partners/partner-list.ts';
import type { Exchange } from '../../server/partners/schedule.ts';
import type { PartnerRow } from '../../store/migrations/008-partners.ts';
import { EXIT, printResult, tell, wholeNumber, withNode } from '../support.ts';

type AddFlags = Omit<PartnerChoices, 'everyMinutes'> & { every: number };

const partnerList = () => import('../../server/partners/partner-list.ts');

export function register(server: Command): void {
  const partners = server.command('partner').description('exchange records with another registry');
  partners
    .command('add')
    .description('add a partner, or change the one with this name')
    .requiredOption('--name <name>', 'what to call it')
    .requiredOption('--url <url>', 'the address under which its feeds/ and api/ lie')
    .addOption(new Option('--key <token>', 'the key that it gave you').env('PEOPLE_FINDER_PARTNER_KEY'))
    .option('--follow', 'read its person and note feeds')
    .option('--push', 'send it our own records, in the partner view')
    .option('--every <minutes>', 'the time between exchanges', wholeNumber(1, 10_080), 5)
    .action(async ({ every, ...choices }: AddFlags, command: Command) => {
      const { savePartner } = await partnerList();
      const partner = await withNode(command, (node) => savePartner(node, { ...choices, everyMinutes: every }));
      printResult(command, shown(partner), describePartner);
      if (partner.url.startsWith('http:'))
        tell('The address is not https: the key and the records travel unencrypted.');
    });
  partners
    .command('list')
    .description('list the partners and how the last exchange went')
    .action(async (_flags: unknown, command: Command) => {
      const { listPartners } = await partnerList();
      const all = (await withNode(command, (node) => listPartners(node.store.read))).map(shown);
      printResult(command, all, () => all.map(describePartner).join('\n') || 'There are no partners.');
    });
  partners
    .command('sync')
    .description('exchange now, without waiting for the schedule')
    .argument('[name]', 'one partner (default: all)')
    .option('--from-start', 'read and send everything again, refused records included')
    .action(runSync);
  partners
    .command('refusals')
    .description('list the records that the partner refused, and those of its own that we refused')
    .argument('<name>', 'the partner')
    .action(runRefusals);
  partners
    .command('remove')
    .description('stop exchanging with a partner; its records stay')
    .argument('<name>', 'the partner')
    .action(async (name: string, _flags: unknown, command: Command) => {
      const { removePartner } = await partnerList();
      await withNode(command, (node) => removePartner(node, name));
      printResult(command, { name }, () => `Removed ${name}. The records that came from it stay.`);
    });
}

async function runSync(
  name: string | undefined,
  { fromStart }: { fromStart?: boolean },
  command: Command,
): Promise<void> {
  const { findPartner, listPartners, rewindPartner } = await partnerList();
  const { exchangeWith } = await import('../../server/partners/schedule.ts');
  const exchanges = await withNode(command, async (node) => {
    const db = node.store.read;
    const done: Exchange[] = [];
    for (const partner of name ? [await findPartner(db, name)] : await listPartners(db)) {
      if (fromStart) await rewindPartner(node, partner);
      done.push(await exchangeWith(node, await findPartner(db, partner.name), new AbortController().signal));
    }
    return done;
  });
  const results = exchanges.map(({ error = null, ...exchange }) => ({ ...exchange, error }));
  printResult(command, results, () => exchanges.map(describeExchange).join('\n') || 'There are no partners.');
  for (const exchange of exchanges) if (exchange.error) tell(`people-finder: ${exchange.name}: ${exchange.error}`);
  if (exchanges.some(({ error }) => error)) process.exitCode = EXIT.failed;
  else if (exchanges.some(({ followed, pushed }) => followed.refused + pushed.refused > 0))
    process.exitCode = EXIT.refused;
}

async function runRefusals(name: string, _flags: unknown, command: Command): Promise<void> {
  const { findPartner, listRefusals } = await partnerList();
  const rows = await withNode(command, async ({ store }) =>
    listRefusals(store.read, (await findPartner(store.read, name)).name),
  );
  const refusals = rows.map(({ direction, kind, record_id, reason, at }) => ({
    direction,
    kind,
    id: record_id,
    reason,
    at,
  }));
  const lines = refusals.map(
    ({ direction, kind, id, reason }) => `${direction === 'push' ? name : 'We'} refused the ${kind} ${id}: ${reason}`,
  );
  printResult(command, refusals, () => lines.join('\n') || 'Nothing is refused.');
}

interface ShownPartner {
  name: string;
  url: string;
  follow: boolean;
  push: boolean;
  everyMinutes: number;
  succeededAt: number | null;
  failures: number;
  error: string | null;
}

/** Leaves out the key. */
function shown({ name, url, failures, ...row }: PartnerRow): ShownPartner {
  const directions = { follow: row.follows === 1, push: row.pushes === 1 };
  return {
    name,
    url,
    ...directions,
    everyMinutes: row.interval_ms / MINUTE,
    succeededAt: row.succeeded_at,
    failures,
    error: row.last_error,
  };
}

function describePartner({
  name,
  url,
  follow,
  push,
  everyMinutes,
  succeededAt,
  failures,
  error,
}: ShownPartner): string {
  const doing = [follow && 'follow', push && 'push'].filter(Boolean).join(' and ');
  const last = succeededAt === null ? 'no exchange yet' : `last exchange ${toPfifTime(succeededAt)}`;
  return `${name}  ${url}  ${doing} every ${everyMinutes} min; ${last}${error ? `\n  Failed ${failures} in a row: ${error}` : ''}`;
}

function describeExchange({ name, followed, pushed }: Exchange): string {
  const refused = followed.refused + pushed.refused;
  const hint = refused > 0 ? `; ${refused} refused (see "people-finder server partner refusals")` : '';
  return `${name}: took ${followed.persons} persons and ${followed.notes} notes; sent ${pushed.persons} persons and ${pushed.notes} notes${hint}`;
}
