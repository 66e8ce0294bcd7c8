import {
  MAX_SEARCH_HITS,
  PEOPLE_PAGE_SIZE,
  type PeopleOrder,
  type PersonSummary,
  peopleApi,
} from '../../../shared/api/people.ts';
import type { PeopleFilter } from '../../../shared/people-filter.ts';
import { summarise } from '../../../shared/person-summary.ts';
import { audienceOf } from '../../../shared/roles.ts';
import { searchPeople } from '../../matching/search/search.ts';
import { loadCases } from '../../registry/cases.ts';
import { countByStatus, countWaiting, type Listing, listedPeople } from '../../registry/people-query.ts';
import type { Registry } from '../../registry/registry.ts';
import type { StaffSigner } from '../../trust/keys.ts';
import type { ConsoleHost } from '../host.ts';

const ARRIVALS = 9;

async function listPeople(
  registry: Registry,
  listing: Listing,
  order: PeopleOrder,
  offset: number,
  limit: number,
): Promise<PersonSummary[]> {
  const listed = listedPeople(registry.store.read, listing).select('id');
  const ordered = order === 'name' ? listed.orderBy('sort_name').orderBy('num') : listed.orderBy('changed', 'desc');
  const ids = (await ordered.limit(limit).offset(offset).execute()).map(({ id }) => id);
  const cases = await loadCases(registry, ids, listing.audience);
  return [...cases.values()].map((found) => summarise(found, listing.now));
}

export function register(host: ConsoleHost): void {
  const { registry, store, clock } = host.node;
  const listingFor = ({ role }: StaffSigner, filter?: PeopleFilter): Listing => ({
    audience: audienceOf(role),
    now: clock.now(),
    filter,
  });

  host.handle(peopleApi.overview, async (_input, { signer }) => {
    const listing = listingFor(signer);
    const arrivals = await listPeople(registry, listing, 'recent', 0, ARRIVALS);
    return {
      byStatus: await countByStatus(store.read, listing),
      arrivals: arrivals.sort((a, b) => b.updatedAt - a.updatedAt),
      waiting: await countWaiting(store.read),
    };
  });

  host.handle(peopleApi.count, async ({ filter }, { signer }) => {
    const counting = listedPeople(store.read, listingFor(signer, filter)).select(({ fn }) => fn.countAll().as('count'));
    return Number((await counting.executeTakeFirstOrThrow()).count);
  });

  host.handle(peopleApi.page, ({ filter, order, page }, { signer }) =>
    listPeople(registry, listingFor(signer, filter), order, page * PEOPLE_PAGE_SIZE, PEOPLE_PAGE_SIZE),
  );

  host.handle(peopleApi.search, async ({ query, filter }, { signer }) => {
    const { hits, complete } = await searchPeople(registry, {
      query,
      filter,
      audience: audienceOf(signer.role),
      limit: MAX_SEARCH_HITS,
    });
    return { hits: hits.map(({ found, matchedOn }) => ({ ...summarise(found, clock.now()), matchedOn })), complete };
  });
}
