import { type SelectQueryBuilder, sql } from 'kysely';
import { STATUSES, type Status } from '../../pfif/model.ts';
import type { Case } from '../../shared/case.ts';
import type { PeopleFilter } from '../../shared/people-filter.ts';
import type { Audience } from '../../shared/roles.ts';
import { YEAR } from '../../shared/time.ts';
import { foldName } from '../matching/names/fold.ts';
import type { Database } from '../store/store.ts';
import type { PersonRow, Tables } from '../store/tables.ts';
import { waitingNotes } from './awaited-persons.ts';
import { homeOf } from './pooling.ts';

export type PeopleQuery = SelectQueryBuilder<Tables, 'persons', object>;

export interface Listing {
  audience: Audience;
  now: number;
  /** Judged on the staff's view. For outsiders, judge status and place with `passesAsSeen` instead. */
  filter?: PeopleFilter;
}

/** The leading, live records that an audience may know of. Select ids from it, and show what `loadCases` gives. */
export function listedPeople(db: Database, { audience, now, filter = {} }: Listing): PeopleQuery {
  const { statuses, sexes, trust, minAge, maxAge, restrictedOnly } = filter;
  // The `+ 0` keeps SQLite on the index of the caller's ordering; nearly every row is live.
  let query = db.selectFrom('persons').where(sql<boolean>`live_until + 0 > ${now}`).where('merged_into', 'is', null);
  if (audience !== 'staff') query = query.where('restricted', '=', 0);
  if (restrictedOnly) query = query.where('restricted', '=', 1);
  if (statuses?.length) query = query.where(sql`coalesce(persons.status, 'none')`, 'in', statuses);
  if (sexes?.length) query = query.where('sex', 'in', sexes);
  if (trust?.length) query = query.where('trust', 'in', trust);
  if (minAge !== undefined) query = query.where('born_from', '<=', Math.round(now - minAge * YEAR));
  if (maxAge !== undefined) query = query.where('born_to', '>', Math.round(now - (maxAge + 1) * YEAR));
  // Folding leaves only letters, digits and spaces, so there is nothing to escape.
  const place = `%${foldName(filter.place ?? '')}%`;
  if (place !== '%%')
    query = query.where((row) => row.or([row('home', 'like', place), row('location', 'like', place)]));
  return query;
}

/** The filter's status and place, judged on what an audience was shown, so that filtering reveals nothing more. */
export function passesAsSeen(shown: Case, { statuses, place }: PeopleFilter): boolean {
  if (statuses?.length && !statuses.includes(shown.status ?? 'none')) return false;
  const wanted = foldName(place ?? '');
  return [homeOf(shown.person), shown.lastKnownLocation ?? ''].some((text) => foldName(text).includes(wanted));
}

/** The change feed for indexes: every record, hidden ones too, whose `changed` is above `after`. */
export function changedPersons(db: Database, after: number, limit: number): Promise<PersonRow[]> {
  return db.selectFrom('persons').selectAll().where('changed', '>', after).orderBy('changed').limit(limit).execute();
}

const COUNT = sql<number>`count(*)`.as('count');
const countOf = async (query: { executeTakeFirstOrThrow(): Promise<{ count: number }> }): Promise<number> =>
  Number((await query.executeTakeFirstOrThrow()).count);

/** Live records before merging. */
export async function countRecords(db: Database, now: number): Promise<{ persons: number; notes: number }> {
  const live = db.selectFrom('persons').where('live_until', '>', now);
  const notes = live.innerJoin('notes', 'notes.person_id', 'persons.id').where('notes.entry_seq', 'is not', null);
  return { persons: await countOf(live.select(COUNT)), notes: await countOf(notes.select(COUNT)) };
}

export type StatusCounts = Record<Status | 'none', number>;

/** People, after merging. */
export async function countByStatus(db: Database, listing: Listing): Promise<StatusCounts> {
  const rows = await listedPeople(db, listing).select(['status', COUNT]).groupBy('status').execute();
  const counts = Object.fromEntries([...STATUSES, 'none'].map((status) => [status, 0])) as StatusCounts;
  for (const { status, count } of rows) counts[status ?? 'none'] = Number(count);
  return counts;
}

export interface Waiting {
  /** Notes whose person has not arrived. */
  forPerson: number;
  /** Entries whose signer's certificate has not arrived. */
  forCertificate: number;
}

export async function countWaiting(db: Database): Promise<Waiting> {
  const unknown = db.selectFrom('batches').where(sql<boolean>`standing = 'unknown'`);
  return {
    forPerson: await countOf(waitingNotes(db).select(COUNT)),
    forCertificate: await countOf(unknown.select(sql<number>`coalesce(sum(entry_count), 0)`.as('count'))),
  };
}
