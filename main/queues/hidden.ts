import type { SelectQueryBuilder } from 'kysely';
import { type HiddenRecord, QUEUE_PAGE, type Queue } from '../../shared/api/queues.ts';
import type { HiddenReason } from '../../shared/case.ts';
import { hasRole } from '../../shared/roles.ts';
import { foldName } from '../matching/names/fold.ts';
import { loadCases } from '../registry/cases.ts';
import { ERASURE_DELAY } from '../registry/erasure.ts';
import { isOwner } from '../registry/ids.ts';
import type { Registry } from '../registry/registry.ts';
import { readSteadyTime } from '../registry/steady-clock.ts';
import type { Tables } from '../store/tables.ts';
import type { StaffSigner } from '../trust/keys.ts';
import { countOf, queuedPerson } from './queued-person.ts';

const MAX_NAME_WORDS = 8;

/** A placeholder, which has no name, has nothing to bring back. */
export function hiddenRows({ store }: Registry): SelectQueryBuilder<Tables, 'persons', object> {
  return store.read
    .selectFrom('persons')
    .where('hidden_since', 'is not', null)
    .where('erased', '=', 0)
    .where('entry_seq', 'is not', null)
    .where('full_name', '!=', '');
}

/** The nearest to erasure first. */
export async function hiddenRecords(
  registry: Registry,
  viewer: StaffSigner,
  name: string,
): Promise<Queue<HiddenRecord>> {
  // Folding leaves only letters, digits and spaces, so there is nothing to escape.
  const words = foldName(name).split(' ').filter(Boolean).slice(0, MAX_NAME_WORDS);
  const matching = words.reduce((query, word) => query.where('sort_name', 'like', `%${word}%`), hiddenRows(registry));
  const rows = await matching.select(['id', 'hidden_since']).orderBy('hidden_since').limit(QUEUE_PAGE).execute();
  const ids = rows.map(({ id }) => id);
  const cases = await loadCases(registry, ids, 'staff', { includeHidden: true });
  const view = await registry.view();
  await view.load(ids);
  const { wall, reading } = await readSteadyTime(registry.store.read, registry.clock);

  function canRestore(id: string, reason: HiddenReason): boolean {
    if (reason === 'taken-down') return hasRole(viewer.role, 'coordinator');
    return reason === 'deleted'
      ? isOwner(viewer.fingerprint, id)
      : reason === 'expired' && !view.person(id).keptElsewhere;
  }

  const items = rows.flatMap(({ id, hidden_since: since }): HiddenRecord[] => {
    const found = cases.get(id);
    const hidden = found?.records[0]?.hidden;
    if (!found || !hidden) return [];
    const { reason, decision } = hidden;
    const erasedAt = wall + Math.max(0, (since ?? 0) + ERASURE_DELAY - reading);
    return [
      {
        person: queuedPerson(found, id),
        reason,
        by: decision?.by.name,
        why: decision?.reason,
        erasedAt,
        canRestore: canRestore(id, reason),
      },
    ];
  });
  return { items, total: await countOf(matching) };
}
