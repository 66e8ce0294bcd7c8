import { type SelectQueryBuilder, sql } from 'kysely';
import { type Conflict, QUEUE_PAGE, type Queue } from '../../shared/api/queues.ts';
import { loadCases } from '../registry/cases.ts';
import { addsNothingTo } from '../registry/copies.ts';
import type { Registry } from '../registry/registry.ts';
import { rankOf, type Version } from '../registry/versions.ts';
import type { Tables } from '../store/tables.ts';
import { markedNotes } from './deaths.ts';
import { countOf, queuedPerson } from './queued-person.ts';

const OTHER_COPIES_SHOWN = 3;
/** Each node sets these for itself. */
const LOCAL_FIELDS = ['entry_date', 'expiry_date'];

function conflictingPersons({ store, clock }: Registry): SelectQueryBuilder<Tables, 'persons', object> {
  return store.read.selectFrom('persons').where(sql<boolean>`conflict > 0 and live_until + 0 > ${clock.now()}`);
}

export async function countConflicts(registry: Registry): Promise<number> {
  return (await countOf(conflictingPersons(registry))) + (await countOf(markedNotes(registry, 'conflict')));
}

export async function conflicts(registry: Registry): Promise<Queue<Conflict>> {
  const persons = await conflictingPersons(registry)
    .select(['id', 'id as person_id'])
    .orderBy(sql`num + 0`)
    .limit(QUEUE_PAGE)
    .execute();
  const notes = await markedNotes(registry, 'conflict')
    .select(['id', 'person_id'])
    .orderBy(sql`num + 0`)
    .limit(QUEUE_PAGE - persons.length)
    .execute();
  const rows = [...persons, ...notes];
  const cases = await loadCases(
    registry,
    rows.map((row) => row.person_id),
    'staff',
  );
  const view = await registry.view();
  await view.load(rows.map(({ id }) => id));
  const items = rows.flatMap(({ id, person_id: personId }, position): Conflict[] => {
    const found = cases.get(personId);
    const { choice, versions } = position < persons.length ? view.person(id) : view.note(id);
    return found && choice
      ? [{ id, person: queuedPerson(registry, found, personId), copies: sideBySide(choice.version, versions) }]
      : [];
  });
  return { items, total: await countConflicts(registry) };
}

function sideBySide(standing: Version, versions: readonly Version[]): Conflict['copies'] {
  const others = versions.filter(
    (each) => rankOf(each) === rankOf(standing) && !addsNothingTo(each.record, standing.record),
  );
  const shown = [standing, ...others.slice(-OTHER_COPIES_SHOWN)];
  const valuesOf = ({ record }: Version): Record<string, string | undefined> => ({ ...record });
  const differs = (field: string): boolean =>
    !LOCAL_FIELDS.includes(field) && new Set(shown.map((each) => valuesOf(each)[field])).size > 1;
  return shown.map(({ fact, body, record }) => ({
    entry: fact.hash,
    receivedAt: fact.batch.signedAt,
    source: body.source,
    values: Object.fromEntries(Object.entries(record).filter(([field]) => differs(field))),
  }));
}
