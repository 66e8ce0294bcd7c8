import type { PersonSummary } from '../../../shared/api/people.ts';
import { Failure } from '../../../shared/failure.ts';
import { summarise } from '../../../shared/person-summary.ts';
import type { Audience } from '../../../shared/roles.ts';
import { loadCase, loadCases } from '../../registry/cases.ts';
import type { Registry } from '../../registry/registry.ts';

export const MAX_WATCHES = 2000;

export async function isWatched(registry: Registry, personId: string, audience: Audience): Promise<boolean> {
  const found = await loadCase(registry, personId, audience);
  if (!found) return false;
  const watches = registry.store.read.selectFrom('watches').select('person_id').where('person_id', 'in', found.ids);
  return (await watches.executeTakeFirst()) !== undefined;
}

export async function setWatched(
  registry: Registry,
  { personId, watched }: { personId: string; watched: boolean },
  audience: Audience,
): Promise<void> {
  const found = await loadCase(registry, personId, audience);
  if (!found) throw new Failure('not-found', `There is no record ${personId}.`);
  await registry.store.write(async (tx) => {
    await tx.db.deleteFrom('watches').where('person_id', 'in', found.ids).execute();
    if (!watched) return;
    if (
      await tx.db
        .selectFrom('watches')
        .select('person_id')
        .limit(1)
        .offset(MAX_WATCHES - 1)
        .executeTakeFirst()
    )
      throw new Failure('too-many-watches', `A centre can watch ${MAX_WATCHES} people. Stop watching some first.`);
    await tx.insertRows('watches', [
      { person_id: found.id, status: found.status ?? null, created_at: registry.clock.now() },
    ]);
  });
}

/** Newest first, and once for two watched records that were later merged. */
export async function listWatches(registry: Registry, audience: Audience): Promise<PersonSummary[]> {
  const rows = await registry.store.read.selectFrom('watches').selectAll().orderBy('created_at', 'desc').execute();
  const cases = await loadCases(
    registry,
    rows.map((row) => row.person_id),
    audience,
  );
  return [...new Set(cases.values())].map((found) => summarise(found, registry.clock.now()));
}
