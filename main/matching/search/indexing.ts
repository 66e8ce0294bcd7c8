import type { Note } from '../../../pfif/model.ts';
import { addTo } from '../../../shared/collections.ts';
import type { Body } from '../../registry/entry-kinds.ts';
import { type Database, selectIn } from '../../store/store.ts';
import type { PersonRow } from '../../store/tables.ts';
import { detailsOfNote, detailsOfPerson, hashDetail } from './details.ts';
import { wordListsOf } from './person-names.ts';
import { FIELD, type PersonTable } from './person-table.ts';
import { dayOf, traitsOf } from './traits.ts';

/** The registry has already checked every body that a row points to. */
async function readBodies(db: Database, rows: PersonRow[]): Promise<Map<number, Body<'person'>>> {
  const seqs = rows.flatMap((row) => row.entry_seq ?? []);
  const entries = await selectIn(seqs, (chunk) =>
    db.selectFrom('entries').select(['seq', 'body']).where('seq', 'in', chunk).execute(),
  );
  return new Map(entries.flatMap(({ seq, body }) => (body === null ? [] : [[seq, JSON.parse(body)]])));
}

async function readNotes(db: Database, rows: PersonRow[]): Promise<Map<string, Note[]>> {
  const entries = await selectIn(
    rows.map((row) => row.id),
    (chunk) =>
      db
        .selectFrom('notes')
        .innerJoin('entries', 'entries.seq', 'notes.entry_seq')
        .select(['notes.person_id', 'entries.body'])
        .where('notes.person_id', 'in', chunk)
        .execute(),
  );
  const notes = new Map<string, Note[]>();
  for (const { person_id, body } of entries) if (body !== null) addTo(notes, person_id, JSON.parse(body).note);
  return notes;
}

function cellsOf(table: PersonTable, row: PersonRow, { person, remarks }: Body<'person'>, notes: Note[]): number[] {
  const details = new Set([...detailsOfPerson(person, remarks), ...notes.flatMap(detailsOfNote)]);
  const cells: number[] = [0];
  cells[FIELD.traits] = traitsOf(row);
  cells[FIELD.liveUntil] = dayOf(row.live_until);
  cells[FIELD.bornFrom] = dayOf(row.born_from ?? 0);
  cells[FIELD.bornTo] = dayOf(row.born_to ?? 0);
  cells[FIELD.home] = table.places.add(row.home);
  cells[FIELD.location] = table.places.add(row.location);
  cells[FIELD.detailCount] = details.size;
  for (const detail of details) cells.push(hashDetail(detail));
  for (const words of wordListsOf(person)) cells.push(words.length, ...words.map((word) => table.vocabulary.add(word)));
  cells[FIELD.length] = cells.length;
  return cells;
}

/** Makes the table agree with these rows of the registry. */
export async function indexRows(db: Database, table: PersonTable, rows: PersonRow[]): Promise<void> {
  const [bodies, notes] = await Promise.all([readBodies(db, rows), readNotes(db, rows)]);
  for (const row of rows) {
    const body = row.erased ? undefined : bodies.get(row.entry_seq ?? -1);
    if (body) table.put(row.num, cellsOf(table, row, body, notes.get(row.id) ?? []));
    else table.remove(row.num);
  }
}

/** The end of the change feed. */
export async function latestChange(db: Database): Promise<number> {
  const row = await db.selectFrom('persons').select('changed').orderBy('changed', 'desc').limit(1).executeTakeFirst();
  return row?.changed ?? 0;
}
