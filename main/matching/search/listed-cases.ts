import type { Case } from '../../../shared/case.ts';
import type { PeopleFilter } from '../../../shared/people-filter.ts';
import type { Audience } from '../../../shared/roles.ts';
import { loadCases } from '../../registry/cases.ts';
import { listedPeople } from '../../registry/people-query.ts';
import type { Registry } from '../../registry/registry.ts';
import { selectIn } from '../../store/store.ts';

export interface LiveRecord {
  num: number;
  /** The leading record's, where it is merged. */
  id: string;
  changed: number;
}

/** Those of the records that are live by the store's own rows, whatever the index says. */
export async function liveAmong({ store, clock }: Registry, nums: Iterable<number>): Promise<LiveRecord[]> {
  const now = clock.now();
  const persons = store.read.selectFrom('persons').select(['num', 'id', 'merged_into', 'live_until', 'changed']);
  const rows = await selectIn(new Set(nums), (chunk) => persons.where('num', 'in', chunk).execute());
  return rows
    .filter((row) => row.live_until > now)
    .map(({ num, id, merged_into, changed }) => ({ num, id: merged_into ?? id, changed }));
}

/** By `num`, the whole person behind each record that is live, passes the filter and may be seen. */
export async function casesAt(
  registry: Registry,
  nums: number[],
  audience: Audience,
  filter: PeopleFilter,
): Promise<Map<number, Case>> {
  const live = await liveAmong(registry, nums);
  let ids = live.map(({ id }) => id);
  if (Object.values(filter).some((value) => value !== undefined)) {
    const listed = listedPeople(registry.store.read, { filter, audience, now: registry.clock.now() }).select('id');
    ids = (await selectIn(ids, (chunk) => listed.where('id', 'in', chunk).execute())).map(({ id }) => id);
  }
  const cases = await loadCases(registry, ids, audience);
  return new Map(live.flatMap(({ num, id }) => (cases.has(id) ? [[num, cases.get(id) as Case]] : [])));
}
