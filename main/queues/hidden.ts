import { type RawBuilder, type SelectQueryBuilder, sql } from 'kysely';
import { type HiddenRecord, QUEUE_PAGE, type Queue } from '../../shared/api/queues.ts';
import type { HiddenReason } from '../../shared/case.ts';
import { hasRole } from '../../shared/roles.ts';
import { foldName } from '../matching/names/fold.ts';
import { MAX_BATCH_ENTRIES } from '../registry/batch.ts';
import { loadCases } from '../registry/cases.ts';
import { ERASURE_DELAY } from '../registry/erasure.ts';
import { isOwner } from '../registry/ids.ts';
import type { Registry } from '../registry/registry.ts';
import { readSteadyTime } from '../registry/steady-clock.ts';
import type { Tables } from '../store/tables.ts';
import type { StaffSigner } from '../trust/keys.ts';
import { countOf, queuedPerson } from './queued-person.ts';

const MAX_NAME_WORDS = 8;

function arrivalOf(table: 'persons' | 'notes'): RawBuilder<number> {
  const batch = sql`${sql.ref(`${table}.entry_seq`)} / ${sql.lit(MAX_BATCH_ENTRIES)}`;
  return sql`(select received_at from batches where batches.seq = ${batch})`;
}

/** The old notes of a record that had expired before it came are no news. */
const HAS_LATE_NEWS = sql<boolean>`(hidden_reason = 'expired' and exists (
  select 1 from notes where notes.person_id = persons.id and flagged = 0 and ${arrivalOf('notes')} > expires_at
  and (notes.source_date > expires_at or ${arrivalOf('persons')} <= expires_at)))`;

/** A placeholder, which has no name, has nothing to bring back. */
export function hiddenRows({ store }: Registry): SelectQueryBuilder<Tables, 'persons', object> {
  return store.read
    .selectFrom('persons')
    .where('hidden_since', 'is not', null)
    .where('erased', '=', 0)
    .where('entry_seq', 'is not', null)
    .where('full_name', '!=', '');
}

/** Unless someone restores these, the news is erased unread. */
export function countLateNews(registry: Registry): Promise<number> {
  return countOf(hiddenRows(registry).where(HAS_LATE_NEWS));
}

/** Those with late news first, then the nearest to erasure. */
export async function hiddenRecords(
  registry: Registry,
  viewer: StaffSigner,
  name: string,
): Promise<Queue<HiddenRecord>> {
  // Folding leaves only letters, digits and spaces, so there is nothing to escape.
  const words = foldName(name).split(' ').filter(Boolean).slice(0, MAX_NAME_WORDS);
  const matching = words.reduce((query, word) => query.where('sort_name', 'like', `%${word}%`), hiddenRows(registry));
  const rows = await matching
    .select(['id', 'hidden_since', sql<number>`case when ${HAS_LATE_NEWS} then 1 else 0 end`.as('late')])
    .orderBy('late', 'desc')
    .orderBy('hidden_since')
    .limit(QUEUE_PAGE)
    .execute();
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

  const items = rows.flatMap(({ id, hidden_since: since, late }): HiddenRecord[] => {
    const found = cases.get(id);
    const hidden = found?.records[0]?.hidden;
    if (!found || !hidden) return [];
    const { reason, decision } = hidden;
    const erasedAt = wall + Math.max(0, (since ?? 0) + ERASURE_DELAY - reading);
    return [
      {
        person: queuedPerson(registry, found, id),
        reason,
        by: decision?.by.name,
        why: decision?.reason,
        erasedAt,
        canRestore: canRestore(id, reason),
        hasLateNews: late === 1,
      },
    ];
  });
  return { items, total: await countOf(matching) };
}
