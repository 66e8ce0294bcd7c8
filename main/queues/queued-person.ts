import { type SelectQueryBuilder, sql } from 'kysely';
import type { QueuedPerson } from '../../shared/api/queues.ts';
import type { Case } from '../../shared/case.ts';
import type { Tables } from '../store/tables.ts';

/** `id` is the record in question, which need not lead its merged person. */
export function queuedPerson({ person, status, restricted }: Case, id: string): QueuedPerson {
  const home = [person.home_neighborhood, person.home_city].filter(Boolean).join(', ');
  return { id, name: person.full_name, sex: person.sex, age: person.age, home, status, restricted };
}

export async function countOf<Table extends keyof Tables>(
  rows: SelectQueryBuilder<Tables, Table, object>,
): Promise<number> {
  const counted = await rows
    .select(sql<number>`count(*)`.as('count'))
    .$castTo<{ count: number }>()
    .executeTakeFirstOrThrow();
  return Number(counted.count);
}
