import { type Database, selectIn } from '../../store/store.ts';
import type { KnownBundle } from './telling.ts';

/**
 * Picks out, from the index alone, records that are just as phones sent them and that the router holds whole. After a
 * large visit that is nearly all of them, and working out their public view would only show that there is nothing to say.
 */
export async function untouchedAmong(
  db: Database,
  known: ReadonlyMap<string, readonly KnownBundle[]>,
): Promise<Set<string>> {
  const rows = await selectIn(known.keys(), (chunk) =>
    db
      .selectFrom('notes')
      .leftJoin('entries', 'entries.seq', 'notes.entry_seq')
      .select(['notes.id', 'person_id', 'flagged', 'death_pending', 'conflict', 'source'])
      .where('person_id', 'in', chunk)
      .execute(),
  );
  const notesByPerson = Map.groupBy(rows, (row) => row.person_id);
  const untouched = new Set<string>();
  for (const [personId, bundles] of known) {
    const notes = notesByPerson.get(personId) ?? [];
    const told = new Set(bundles.flatMap((bundle) => bundle.told.map(({ id }) => id)));
    const inPlace = new Set(bundles.flatMap((bundle) => (bundle.isInPlace ? bundle.told.map(({ id }) => id) : [])));
    const isAsSent = notes.every(
      (note) =>
        note.source?.startsWith('dtn:') &&
        !note.flagged &&
        !note.death_pending &&
        !note.conflict &&
        inPlace.has(note.id),
    );
    if (isAsSent && inPlace.has(personId) && told.size === notes.length + 1 && !bundles.some(({ isOurs }) => isOurs))
      untouched.add(personId);
  }
  return untouched;
}
