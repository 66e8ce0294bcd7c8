import { type SelectQueryBuilder, sql } from 'kysely';
import type { PersonSummary } from '../../shared/api/people.ts';
import type { Case } from '../../shared/case.ts';
import { summarise } from '../../shared/person-summary.ts';
import type { Registry } from '../registry/registry.ts';
import type { Tables } from '../store/tables.ts';

/** `id` is the record in question, which need not lead its merged person. */
export function queuedPerson({ clock }: Registry, found: Case, id: string): PersonSummary {
  return { ...summarise(found, clock.now()), id };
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
