import { idOf, isPlaceholder, type Note, type Person, type RecordKind, toPfifTime } from '../../../pfif/model.ts';
import type { DocumentEntry } from '../../../pfif/write-document.ts';
import { chunksOf } from '../../../shared/collections.ts';
import type { ExportedPerson } from '../../exchange/formats.ts';
import type { Node } from '../../node/node.ts';
import type { FeedItemRow } from '../../store/migrations/008-partners.ts';
import { type Database, MAX_IN_LIST } from '../../store/store.ts';
import { loadPublished, type Outsider } from './published.ts';

export interface FeedQuery {
  kind: RecordKind;
  audience: Outsider;
  /** With it the feed runs oldest first; without it, newest first. */
  minEntryDate: number | undefined;
  skip: number;
  maxResults: number;
  withNotes: boolean;
  withPlaceholders: boolean;
}

export interface FeedItem {
  row: FeedItemRow;
  entry: DocumentEntry;
}

/** A page is short only at the feed's end, as clients stop at an empty one. */
export async function feedPage(node: Node, query: FeedQuery): Promise<DocumentEntry[]> {
  const entries: DocumentEntry[] = [];
  for (let after: FeedItemRow | undefined; entries.length < query.maxResults; ) {
    const rows = await nextRows(node.store.read, query, after, query.maxResults - entries.length);
    after = rows.at(-1);
    if (!after) break;
    const items = await serveItems(node, rows, query.audience, query.withNotes);
    entries.push(...items.map((item) => item.entry));
  }
  return entries;
}

/**
 * `skip` counts the records that a client has had with `min_entry_date`. Were one of them to leave that date, the same
 * `skip` would jump over a record that the client never had; so a row that was served keeps its place in the count.
 */
function nextRows(
  db: Database,
  query: FeedQuery,
  after: FeedItemRow | undefined,
  limit: number,
): Promise<FeedItemRow[]> {
  const { kind, minEntryDate, skip } = query;
  const unwritable = kind === 'person' && !query.withPlaceholders;
  const order = minEntryDate === undefined ? 'desc' : 'asc';
  const rows = db
    .selectFrom('feed_items')
    .selectAll()
    .where('kind', '=', kind)
    .$if(unwritable, (some) => some.where('state', 'in', ['live', 'past']))
    .orderBy('entry_date', order)
    .orderBy('seq', order)
    .limit(limit);
  if (after) {
    return rows
      .where('state', '!=', 'past')
      .where((eb) =>
        eb(eb.refTuple('entry_date', 'seq'), order === 'asc' ? '>' : '<', eb.tuple(after.entry_date, after.seq)),
      )
      .execute();
  }
  if (minEntryDate === undefined) return rows.where('state', '!=', 'past').offset(skip).execute();
  return rows
    .where('entry_date', '>=', minEntryDate)
    .where((eb) => eb.or([eb('state', '!=', 'past'), eb('entry_date', '=', minEntryDate)]))
    .offset(skip)
    .execute();
}

/**
 * The records that these rows stand for, as they may be seen now, and noted as served before anyone gets them.
 * A row that the journal has yet to catch up with gives nothing.
 */
export async function serveItems(
  node: Node,
  rows: readonly FeedItemRow[],
  audience: Outsider,
  withNotes: boolean,
): Promise<FeedItem[]> {
  const current = rows.filter((row) => row.state !== 'past');
  const published = await loadPublished(node, [...new Set(current.map((row) => row.person_id))], audience);
  const items = current.flatMap((row) => {
    const entry = entryOf(row, published.get(row.person_id), withNotes);
    return entry ? [{ row, entry }] : [];
  });
  const unserved = items.filter(({ row }) => !row.served).map(({ row }) => row.seq);
  const parents = items
    .filter(({ entry }) => 'notes' in entry && entry.notes.length > 0)
    .map(({ entry }) => idOf(entry));
  const gone = await markServed(node, unserved, parents);
  return items.filter(({ row }) => !gone.has(row.seq));
}

/** Also marks the notes that go out inside `parents`. Returns the rows that another process has replaced meanwhile. */
async function markServed({ store }: Node, seqs: readonly number[], parents: readonly string[]): Promise<Set<number>> {
  const nested =
    parents.length === 0
      ? []
      : await store.read
          .selectFrom('feed_items')
          .select('seq')
          .where('person_id', 'in', parents)
          .where('state', '=', 'live')
          .where('served', '=', 0)
          .execute();
  const gone = new Set([...seqs, ...nested.map((row) => row.seq)]);
  if (gone.size === 0) return gone;
  await store.write(async ({ db }) => {
    for (const some of chunksOf([...gone], MAX_IN_LIST)) {
      const marked = await db
        .updateTable('feed_items')
        .set({ served: 1 })
        .where('seq', 'in', some)
        .returning('seq')
        .execute();
      for (const { seq } of marked) gone.delete(seq);
    }
  });
  return gone;
}

function entryOf(row: FeedItemRow, found: ExportedPerson | undefined, withNotes: boolean): DocumentEntry | undefined {
  const dates = { entry_date: toPfifTime(row.entry_date), source_date: toPfifTime(row.source_date) };
  const own = { person_record_id: row.person_id, ...dates };
  const dated = <Fields extends Person | Note>(fields: Fields): Fields =>
    fields.source_date > dates.source_date ? { ...fields, entry_date: dates.entry_date } : { ...fields, ...dates };
  if (row.kind === 'note') {
    if (!found) return undefined;
    if (row.state === 'withheld') return { note: { ...own, note_record_id: row.record_id, author_name: '', text: '' } };
    const note = found.notes.find((each) => each.note.note_record_id === row.record_id)?.note;
    return note && { note: dated(note) };
  }
  if (row.state === 'withheld') return { person: { ...own, expiry_date: dates.entry_date, full_name: '' }, notes: [] };
  if (!found || isPlaceholder(found.person) !== (row.state === 'placeholder')) return undefined;
  return { person: dated(found.person), notes: withNotes ? found.notes : [] };
}
