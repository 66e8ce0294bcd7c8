import type { Note, Person } from '../../../pfif/model.ts';
import { addTo } from '../../../shared/collections.ts';
import type { Node } from '../../node/node.ts';
import type { Database } from '../../store/store.ts';
import type { Change } from './records.ts';

/** Change numbers read at a time. */
const PAGE = 1000;

type Range = readonly [after: number, upTo: number];

function changedIn(db: Database, [after, upTo]: Range) {
  return db.selectFrom('persons').where('persons.changed', '>', after).where('persons.changed', '<=', upTo);
}

export async function changedIds(db: Database, after: number, upTo: number): Promise<string[]> {
  return (await changedIn(db, [after, upTo]).select('id').execute()).map(({ id }) => id);
}

async function readRefusals(db: Database, range: Range): Promise<Map<string, string[]>> {
  const refusals = new Map<string, string[]>();
  for (const [own, other] of [
    ['links.low_id', 'links.high_id'],
    ['links.high_id', 'links.low_id'],
  ] as const) {
    const rows = await changedIn(db, range)
      .innerJoin('links', own, 'persons.id')
      .where('verdict', 'in', ['different', 'contradicted'])
      .select(['persons.id', `${other} as other`])
      .execute();
    for (const row of rows) addTo(refusals, row.id, row.other);
  }
  return refusals;
}

/** The notes that give the person's own phone or e-mail, or link to another record. */
async function readTellingNotes(db: Database, range: Range): Promise<Map<string, Note[]>> {
  const rows = await changedIn(db, range)
    .innerJoin('notes', 'notes.person_id', 'persons.id')
    .innerJoin('entries', 'entries.seq', 'notes.entry_seq')
    .where('notes.flagged', '=', 0)
    .where((eb) =>
      eb.or([
        eb('notes.linked_id', 'is not', null),
        eb('notes.status', '=', 'is_note_author'),
        eb('body', 'like', '%found_person"%'),
      ]),
    )
    .select(['persons.id', 'body'])
    .execute();
  const notes = new Map<string, Note[]>();
  for (const { id, body } of rows) if (body !== null) addTo(notes, id, JSON.parse(body).note);
  return notes;
}

function contactsIn(note: Note): string[] {
  const own = note.status === 'is_note_author' ? [note.author_phone, note.author_email] : [];
  return [note.phone_of_found_person, note.email_of_found_person, ...own].filter((contact) => contact !== undefined);
}

async function readPage({ store, clock }: Node, range: Range): Promise<Change[]> {
  const db = store.read;
  const rows = await changedIn(db, range)
    .leftJoin('entries', 'entries.seq', 'persons.entry_seq')
    .select(['persons.id', 'merged_into', 'entry_seq', 'status', 'origin', 'live_until', 'body'])
    .orderBy('persons.changed')
    .execute();
  if (rows.length === 0) return [];
  const [refusals, notesByPerson] = [await readRefusals(db, range), await readTellingNotes(db, range)];
  const now = clock.now();
  return rows.map((row) => {
    const notes = notesByPerson.get(row.id) ?? [];
    const contacts = notes.flatMap(contactsIn);
    const person: Person | undefined =
      row.body !== null && row.live_until > now ? JSON.parse(row.body).person : undefined;
    return {
      id: row.id,
      subject: person && { person, contacts, isSexPreselected: row.origin === 'phone' },
      version: contacts.length > 0 ? [row.entry_seq, ...contacts].join() : (row.entry_seq ?? 0),
      mergedInto: row.merged_into,
      status: row.status,
      keptApartFrom: refusals.get(row.id) ?? [],
      linkedTo: notes.flatMap((note) => note.linked_person_record_id ?? []),
    };
  });
}

/** Follows the registry's change feed. A record that changes again meanwhile moves past `upTo`, and comes next time. */
export async function* readChanges(
  node: Node,
  after: number,
  upTo: number,
): AsyncGenerator<{ changes: Change[]; cursor: number }> {
  for (let from = after; from < upTo; from += PAGE) {
    const cursor = Math.min(from + PAGE, upTo);
    yield { changes: await readPage(node, [from, cursor]), cursor };
  }
}
