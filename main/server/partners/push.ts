import { PfifError } from '../../../pfif/error.ts';
import { domainOf } from '../../../pfif/values.ts';
import { writeDocument } from '../../../pfif/write-document.ts';
import { readWriteReply, type WriteReply } from '../../../pfif/write-reply.ts';
import { Failure } from '../../../shared/failure.ts';
import type { Node } from '../../node/node.ts';
import { domainSetting } from '../../registry/settings.ts';
import type { FeedItemRow, PartnerRow } from '../../store/migrations/008-partners.ts';
import { pagesBy } from '../../store/paging.ts';
import type { Database } from '../../store/store.ts';
import { catchUpJournal } from './feed-journal.ts';
import { type FeedItem, serveItems } from './feed-pages.ts';
import { heldRecords, isFromPartner } from './held-records.ts';
import { askPartner, bodyOf } from './partner-client.ts';
import { noteVerdicts, updatePartner, type Verdict } from './partner-list.ts';

/** What Person Finder advises for one request. */
const RECORDS_A_REQUEST = 100;
const MAX_REPLY_BYTES = 1024 ** 2;
const PATH = 'api/write';

export interface Pushed {
  persons: number;
  notes: number;
  refused: number;
}

/** Sends what has changed among our own records. The cursor passes a record only once the partner has answered for it. */
export async function pushToPartner(
  node: Node,
  partner: PartnerRow,
  tally: Pushed,
  signal: AbortSignal,
): Promise<void> {
  const { store, clock } = node;
  await catchUpJournal(node, () => signal.aborted);
  const domain = await domainSetting.read(store.read);
  const pages = pagesBy('seq', partner.pushed_seq, (after) =>
    store.read
      .selectFrom('feed_items')
      .selectAll()
      .where('seq', '>', after)
      .where('state', '!=', 'past')
      .orderBy('seq')
      .limit(RECORDS_A_REQUEST)
      .execute(),
  );
  for await (const rows of pages) {
    if (signal.aborted) return;
    const items = await serveItems(node, await ownRows(store.read, rows, domain), 'partner', false);
    const verdicts = await send(partner, items, signal);
    await store.write(async (tx) => {
      await noteVerdicts(tx, partner.name, 'push', verdicts, clock.now());
      await updatePartner(tx, partner, { pushed_seq: rows.at(-1)?.seq });
    });
    for (const { kind, refusal } of verdicts) tally[refusal === undefined ? (`${kind}s` as const) : 'refused']++;
  }
}

/** Two deployments may both have left the domain at its default, so the id alone does not make a record ours. */
async function ownRows(db: Database, rows: readonly FeedItemRow[], domain: string): Promise<FeedItemRow[]> {
  const own: FeedItemRow[] = [];
  for (const kind of ['person', 'note'] as const) {
    const inDomain = rows.filter((row) => row.kind === kind && domainOf(row.record_id) === domain);
    const held = await heldRecords(
      db,
      kind,
      inDomain.map((row) => row.record_id),
    );
    own.push(...inDomain.filter((row) => !isFromPartner(held.get(row.record_id))));
  }
  return own;
}

async function send(partner: PartnerRow, items: readonly FeedItem[], signal: AbortSignal): Promise<Verdict[]> {
  if (items.length === 0) return [];
  const xml = writeDocument(
    { container: 'pfif', version: '1.4' },
    items.map((item) => item.entry),
  );
  const answer = await askPartner(partner, { path: PATH, xml, maxBytes: MAX_REPLY_BYTES }, signal);
  const said = answer.body.toString('utf8', 0, 200);
  if (answer.status === 413 || (answer.status === 400 && /Invalid XML/i.test(said))) {
    // Halving finds the one record that the partner cannot take, so that it does not hold up the others for ever.
    const half = Math.ceil(items.length / 2);
    if (items.length > 1)
      return [
        ...(await send(partner, items.slice(0, half), signal)),
        ...(await send(partner, items.slice(half), signal)),
      ];
    return items.map(({ row }) => ({ kind: row.kind, id: row.record_id, refusal: `HTTP ${answer.status}: ${said}` }));
  }
  return verdictsOf(partner, items, replyOf(partner, bodyOf(partner, PATH, answer)));
}

function replyOf(partner: PartnerRow, body: Buffer): WriteReply {
  try {
    return readWriteReply(body.toString());
  } catch (error) {
    throw error instanceof PfifError
      ? new Failure('partner-unreadable', `${partner.url}${PATH}: ${error.message}`)
      : error;
  }
}

/** Person Finder answers 200 whatever became of the records, so only a reply that accounts for each one is believed. */
function verdictsOf(partner: PartnerRow, items: readonly FeedItem[], reply: WriteReply): Verdict[] {
  return (['person', 'note'] as const).flatMap((kind) => {
    const errors = new Map(reply[kind].skipped.map(({ id, error }) => [id, error]));
    const verdicts = items
      .filter(({ row }) => row.kind === kind)
      .map(({ row }) => ({ kind, id: row.record_id, refusal: errors.get(row.record_id) }));
    const unexplained = verdicts.filter(({ refusal }) => refusal === undefined).length - reply[kind].written;
    if (unexplained <= 0) return verdicts;
    throw new Failure(
      'partner-unreadable',
      `${partner.url}${PATH} neither wrote nor refused ${unexplained} of ${verdicts.length} ${kind}s.`,
    );
  });
}
