import { type SelectQueryBuilder, sql } from 'kysely';
import { STATUSES } from '../../pfif/model.ts';
import { EXPIRY_NOTICE_DAYS, type ExpiringPerson, QUEUE_PAGE, type Queue } from '../../shared/api/queues.ts';
import { isSought } from '../../shared/case.ts';
import { chunksOf } from '../../shared/collections.ts';
import { DAY } from '../../shared/time.ts';
import { loadCases } from '../registry/cases.ts';
import type { Registry } from '../registry/registry.ts';
import { extend } from '../registry/staff-actions.ts';
import { retentionStart } from '../registry/steady-clock.ts';
import type { Tables } from '../store/tables.ts';
import type { Signer } from '../trust/keys.ts';
import { queuedPerson } from './queued-person.ts';

const EXTENDED_AT_ONCE = 500;

/** An imported record is ours to keep only if it came with a retention date of ours, as a list's rows do. */
const IS_OURS_TO_KEEP = sql<boolean>`(origin <> 'import' or exists (select 1 from entries where entries.seq = persons.entry_seq and body like '%"keepUntil":%'))`;
const PERSON = sql<string>`coalesce(merged_into, id)`;

/** Merged records too: each takes its own notes with it when it expires. */
function expiringRecords({ store, clock }: Registry): SelectQueryBuilder<Tables, 'persons', object> {
  const now = clock.now();
  return store.read
    .selectFrom('persons')
    .where('live_until', '>', now)
    .where('live_until', '<=', now + EXPIRY_NOTICE_DAYS * DAY)
    .where('status', 'in', STATUSES.filter(isSought));
}

async function countPeople(records: SelectQueryBuilder<Tables, 'persons', object>): Promise<number> {
  return Number(
    (await records.select(sql<number>`count(distinct ${PERSON})`.as('count')).executeTakeFirstOrThrow()).count,
  );
}

export function countExtendable(registry: Registry): Promise<number> {
  return countPeople(expiringRecords(registry).where(IS_OURS_TO_KEEP));
}

/** Those that staff can extend come first, soonest first. */
export async function expiringPeople(registry: Registry): Promise<Queue<ExpiringPerson>> {
  const rows = await expiringRecords(registry)
    .select([
      PERSON.as('person'),
      sql<number>`min(live_until)`.as('soonest'),
      sql<number>`max(case when ${IS_OURS_TO_KEEP} then 1 else 0 end)`.as('ours'),
    ])
    .groupBy('person')
    .orderBy('ours', 'desc')
    .orderBy('soonest')
    .limit(QUEUE_PAGE)
    .execute();
  const cases = await loadCases(
    registry,
    rows.map(({ person }) => person),
    'staff',
  );
  const items = rows.flatMap(({ person: id, soonest, ours }): ExpiringPerson[] => {
    const found = cases.get(id);
    return found ? [{ person: queuedPerson(registry, found, id), expiresAt: soonest, canExtend: ours === 1 }] : [];
  });
  return { items, total: await countPeople(expiringRecords(registry)) };
}

/** Keeps people for `days` from today. Returns how many records were extended. */
export async function extendPeople(
  registry: Registry,
  signer: Signer,
  ids: readonly string[] | 'all',
  days: number,
): Promise<number> {
  const all = expiringRecords(registry).where(IS_OURS_TO_KEEP).select(PERSON.as('person')).distinct();
  const chosen = ids === 'all' ? (await all.execute()).map(({ person }) => person) : ids;
  const until = (await retentionStart(registry.store.read, registry.clock)) + days * DAY;
  let count = 0;
  for (const chunk of chunksOf(chosen, EXTENDED_AT_ONCE))
    count += (await extend(registry, signer, chunk, until)).extended.length;
  return count;
}
