import { hash } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { z } from 'zod';
import { isPlaceholder, type Note, type Person } from '../../../pfif/model.ts';
import { chunksOf } from '../../../shared/collections.ts';
import { SECOND } from '../../../shared/time.ts';
import type { ExportedPerson } from '../../exchange/formats.ts';
import type { Node } from '../../node/node.ts';
import { changedPersons } from '../../registry/people-query.ts';
import type { FeedItemRow } from '../../store/migrations/008-partners.ts';
import { defineSetting } from '../../store/settings.ts';
import { MAX_IN_LIST, selectIn, type Transaction } from '../../store/store.ts';
import type { PersonRow } from '../../store/tables.ts';
import { loadPublished } from './published.ts';

// What partners may see changes without any record being stored: a death is released, a restriction lifted, two
// records merged. So the feeds and the pushes read a journal that gets a row whenever a record's partner view changes.

const PERSONS_A_STEP = 200;

const headSetting = defineSetting(
  'feed-journal',
  z.object({ changed: z.number(), seq: z.number(), entryDate: z.number() }),
  { changed: 0, seq: 0, entryDate: 0 },
);

type Wanted = Pick<FeedItemRow, 'kind' | 'record_id' | 'person_id' | 'state' | 'digest' | 'source_date'>;

/** Brings the journal up to date, or as far as it gets before `enough` says so. Any number may run at once. */
export async function catchUpJournal(node: Node, enough: () => boolean = () => false): Promise<void> {
  const { store, clock } = node;
  do {
    const head = await headSetting.read(store.read);
    const changes = await changedPersons(store.read, head.changed, PERSONS_A_STEP);
    const last = changes.at(-1);
    if (!last) return;
    const ids = changes.map((change) => change.id);
    const published = await loadPublished(node, ids, 'partner');
    await store.write(async (tx) => {
      if ((await headSetting.read(tx.db)).changed !== head.changed) return;
      const entryDate = Math.max(head.entryDate, Math.floor(clock.now() / SECOND) * SECOND);
      const seq = await journal(tx, changes, published, { ...head, entryDate });
      await headSetting.write(tx, { changed: last.changed, seq, entryDate });
    });
    await nextTurn();
  } while (!enough());
}

async function journal(
  tx: Transaction,
  persons: readonly PersonRow[],
  published: ReadonlyMap<string, ExportedPerson>,
  { seq, entryDate }: { seq: number; entryDate: number },
): Promise<number> {
  const rows = await selectIn(
    persons.map(({ id }) => id),
    (ids) => tx.db.selectFrom('feed_items').selectAll().where('person_id', 'in', ids).orderBy('seq').execute(),
  );
  const rowsByPerson = Map.groupBy(rows, (row) => row.person_id);
  const outdated = new Set(rows.filter((row) => row.state !== 'past'));
  const added: FeedItemRow[] = [];
  for (const person of persons) {
    const history = rowsByPerson.get(person.id) ?? [];
    const byRecord = Map.groupBy(history, keyOf);
    for (const item of wantedItems(person, published.get(person.id), history, entryDate)) {
      const earlier = byRecord.get(keyOf(item)) ?? [];
      const standing = earlier.find((row) => row.state === item.state && row.digest === item.digest);
      if (standing) outdated.delete(standing);
      else {
        const source_date = sourceDateToPublish(item, earlier);
        added.push({ ...item, seq: seq + added.length + 1, entry_date: entryDate, source_date, served: 0 });
      }
    }
  }
  for (const seqs of chunksOf(
    [...outdated].map((row) => row.seq),
    MAX_IN_LIST,
  )) {
    await tx.db.deleteFrom('feed_items').where('seq', 'in', seqs).where('served', '=', 0).execute();
    await tx.db.updateTable('feed_items').set({ state: 'past', digest: '' }).where('seq', 'in', seqs).execute();
  }
  await tx.insertRows('feed_items', added);
  return seq + added.length;
}

function keyOf({ kind, record_id }: Wanted): string {
  return `${kind} ${record_id}`;
}

/** Something that was served and may no longer be is withheld: a placeholder goes out for a person, a blank for a note. */
function wantedItems(
  { id, restricted }: PersonRow,
  found: ExportedPerson | undefined,
  history: readonly FeedItemRow[],
  now: number,
): Wanted[] {
  const served = history.filter((row) => row.served);
  const base = { person_id: id, record_id: id };
  if (!found)
    return restricted && served.length > 0
      ? [{ ...base, kind: 'person', state: 'withheld', digest: '', source_date: now }]
      : [];
  const { person, notes } = found;
  if (isPlaceholder(person)) return [{ ...base, kind: 'person', state: 'placeholder', ...summaryOf(person) }];
  const noteItems = new Map<string, Wanted>();
  for (const { kind, record_id, source_date } of served) {
    if (kind === 'note')
      noteItems.set(record_id, { ...base, kind, record_id, state: 'withheld', digest: '', source_date });
  }
  for (const { note } of notes) {
    noteItems.set(note.note_record_id, {
      ...base,
      kind: 'note',
      record_id: note.note_record_id,
      state: 'live',
      ...summaryOf(note),
    });
  }
  return [{ ...base, kind: 'person', state: 'live', ...summaryOf(person) }, ...noteItems.values()];
}

function summaryOf(record: Person | Note): Pick<Wanted, 'digest' | 'source_date'> {
  const digest = hash('sha256', JSON.stringify({ ...record, entry_date: undefined }), 'base64url').slice(0, 16);
  return { digest, source_date: Date.parse(record.source_date) };
}

/**
 * A registry takes a copy only if its source_date is later than that of the one it holds. So whatever takes a record
 * back, and the record itself when it returns, is dated just after what was served before.
 */
function sourceDateToPublish(item: Wanted, earlier: readonly FeedItemRow[]): number {
  const before = earlier.findLast((row) => row.served);
  if (!before || (item.state === 'live' && item.source_date === before.source_date)) return item.source_date;
  return Math.max(item.source_date, before.source_date + SECOND);
}
