import { type SelectQueryBuilder, sql } from 'kysely';
import { type HeldDeath, QUEUE_PAGE, type Queue } from '../../shared/api/queues.ts';
import { isFoundAlive } from '../../shared/case.ts';
import { loadCases } from '../registry/cases.ts';
import type { Registry } from '../registry/registry.ts';
import type { Tables } from '../store/tables.ts';
import { countOf, queuedPerson } from './queued-person.ts';

const CONTRARY_SHOWN = 3;

/** The notes of live records with a mark. It is spelt as the partial indexes are, so that the database uses them. */
export function markedNotes(
  { store, clock }: Registry,
  mark: 'death_pending' | 'conflict',
): SelectQueryBuilder<Tables, 'notes', object> {
  const live = store.read
    .selectFrom('persons')
    .select('num')
    .where(sql<boolean>`persons.id = notes.person_id`)
    .where('live_until', '>', clock.now());
  return store.read
    .selectFrom('notes')
    .where(sql<boolean>`${sql.ref(mark)} > 0`)
    .where('flagged', '=', 0)
    .where(({ exists }) => exists(live));
}

export async function heldDeaths(registry: Registry): Promise<Queue<HeldDeath>> {
  const held = markedNotes(registry, 'death_pending');
  const rows = await held.select(['id', 'person_id']).orderBy('source_date').orderBy('id').limit(QUEUE_PAGE).execute();
  const cases = await loadCases(
    registry,
    rows.map((row) => row.person_id),
    'staff',
  );
  const items = rows.flatMap(({ id, person_id: personId }): HeldDeath[] => {
    const found = cases.get(personId);
    const report = found?.notes.find(({ note }) => note.note_record_id === id);
    if (!found || !report) return [];
    const contrary = found.notes.filter(({ note }) => isFoundAlive(note.status)).slice(-CONTRARY_SHOWN);
    return [{ person: queuedPerson(registry, found, personId), report, contrary }];
  });
  return { items, total: await countOf(held) };
}
