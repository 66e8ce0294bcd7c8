import { randomUUID } from 'node:crypto';
import type { Enquiry } from '../../../shared/api/search.ts';
import { Failure } from '../../../shared/failure.ts';
import type { Audience } from '../../../shared/roles.ts';
import type { Registry } from '../../registry/registry.ts';
import type { EnquiryRow } from '../../store/migrations/004-search.ts';
import type { Database } from '../../store/store.ts';
import { type SearchHit, type SearchRequest, searchPeople } from '../search/search.ts';
import { indexOf } from '../search/search-index.ts';

export const MAX_ENQUIRIES = 2000;
/** Close enough to be worth interrupting someone for. */
const LEAST_SCORE = 0.72;
/** The best matches of one enquiry that are taken at one look. */
const MOST_MATCHES = 50;

export function enquiryOf(row: EnquiryRow): Enquiry {
  const { id, query, contact, created_by: createdBy, created_at: createdAt } = row;
  return { id, query, filter: JSON.parse(row.filter), contact, createdBy, createdAt };
}

/** As caseworkers see them: what a volunteer is shown of them is decided when alerts are read. */
export async function matchesOf(
  registry: Registry,
  { query, filter }: Pick<Enquiry, 'query' | 'filter'>,
  among?: SearchRequest['among'],
): Promise<SearchHit[]> {
  const request = { query, filter, among, limit: MOST_MATCHES, leastScore: LEAST_SCORE, finished: true };
  return (await searchPeople(registry, { ...request, audience: 'staff' })).hits;
}

/** Saves a search. Those who match already raise no alert; it returns how many of them the audience may see. */
export async function openEnquiry(
  registry: Registry,
  enquiry: Omit<Enquiry, 'id' | 'createdAt'>,
  audience: Audience,
): Promise<{ id: string; matches: number }> {
  const checkedTo = await indexOf(registry).catchUp();
  const matches = await matchesOf(registry, enquiry);
  const { query, filter, contact, createdBy } = enquiry;
  const id = randomUUID();
  await registry.store.write(async (tx) => {
    if (
      await tx.db
        .selectFrom('enquiries')
        .select('id')
        .limit(1)
        .offset(MAX_ENQUIRIES - 1)
        .executeTakeFirst()
    )
      throw new Failure('too-many-enquiries', `A centre can keep ${MAX_ENQUIRIES} enquiries open. Close some first.`);
    await tx.insertRows('enquiries', [
      {
        id,
        query,
        filter: JSON.stringify(filter),
        contact,
        created_by: createdBy,
        created_at: registry.clock.now(),
        checked_to: checkedTo,
      },
    ]);
    const known = matches.flatMap(({ found }) => found.ids.map((person_id) => ({ enquiry_id: id, person_id })));
    await tx.insertRows('enquiry_matches', known);
  });
  return { id, matches: matches.filter(({ found }) => audience === 'staff' || !found.restricted).length };
}

/** Newest first. An enquiry after restricted records is itself for caseworkers. */
export async function listEnquiries(db: Database, audience: Audience): Promise<Enquiry[]> {
  const rows = await db.selectFrom('enquiries').selectAll().orderBy('created_at', 'desc').execute();
  return rows.map(enquiryOf).filter(({ filter }) => audience === 'staff' || !filter.restrictedOnly);
}

/** Forgets the enquiry, who asked, and its alerts. */
export function closeEnquiry({ store }: Registry, id: string): Promise<void> {
  return store.write(async ({ db }) => {
    await db.deleteFrom('enquiries').where('id', '=', id).execute();
    await db.deleteFrom('enquiry_matches').where('enquiry_id', '=', id).execute();
    await db.deleteFrom('alerts').where('enquiry_id', '=', id).execute();
  });
}
