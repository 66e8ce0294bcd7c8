import { randomUUID } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import type { Status } from '../../../pfif/model.ts';
import type { Registry } from '../../registry/registry.ts';
import type { AlertRow, EnquiryRow } from '../../store/migrations/004-search.ts';
import type { Database, Transaction } from '../../store/store.ts';
import type { PersonRow } from '../../store/tables.ts';
import type { SearchHit } from '../search/search.ts';
import { indexOf } from '../search/search-index.ts';
import { enquiryOf, matchesOf } from './enquiries.ts';

/** For each new alert, whether it is about a restricted record. */
export type Raised = { restricted: boolean }[];

function newAlert(at: number, personId: string, cause: Partial<AlertRow>): AlertRow {
  const blank = { enquiry_id: null, status_before: null, status_after: null, handled_by: null };
  return { id: randomUUID(), at, person_id: personId, handled: 0, ...blank, ...cause };
}

async function recordMatches(tx: Transaction, now: number, enquiryId: string, hits: SearchHit[]): Promise<Raised> {
  if (!(await tx.db.selectFrom('enquiries').select('id').where('id', '=', enquiryId).executeTakeFirst())) return [];
  const rows = await tx.db.selectFrom('enquiry_matches').selectAll().where('enquiry_id', '=', enquiryId).execute();
  const known = new Set(rows.map((row) => row.person_id));
  const fresh = hits.map((hit) => hit.found).filter(({ ids }) => !ids.some((id) => known.has(id)));
  await tx.insertRows(
    'enquiry_matches',
    fresh.flatMap(({ ids }) => ids.map((person_id) => ({ enquiry_id: enquiryId, person_id }))),
  );
  await tx.insertRows(
    'alerts',
    fresh.map(({ id }) => newAlert(now, id, { enquiry_id: enquiryId })),
  );
  return fresh.map(({ restricted }) => ({ restricted }));
}

async function numsFoundBy(db: Database, enquiryId: string): Promise<Set<number>> {
  const matches = db.selectFrom('enquiry_matches').innerJoin('persons', 'persons.id', 'enquiry_matches.person_id');
  const rows = await matches.select('num').where('enquiry_id', '=', enquiryId).execute();
  return new Set(rows.map(({ num }) => num));
}

/** Runs each enquiry over the records that changed since it was last run. */
async function checkEnquiries(registry: Registry, signal?: AbortSignal): Promise<Raised> {
  const { store, clock } = registry;
  const enquiries: EnquiryRow[] = await store.read.selectFrom('enquiries').selectAll().execute();
  if (enquiries.length === 0) return [];
  const reached = await indexOf(registry).catchUp(signal);
  const due = enquiries.filter((row) => row.checked_to < reached);
  if (due.length === 0) return [];
  const since = Math.min(...due.map((row) => row.checked_to));
  const changed = await store.read.selectFrom('persons').select('num').where('changed', '>', since).execute();
  const changedNums = new Set(changed.map((row) => row.num));

  const raised: Raised = [];
  for (const row of due) {
    await setImmediate();
    if (signal?.aborted) return raised;
    // Only so many matches are taken at one look, and those already found must not crowd out a new one.
    const known = await numsFoundBy(store.read, row.id);
    const hits = await matchesOf(registry, enquiryOf(row), (num) => changedNums.has(num) && !known.has(num));
    if (hits.length > 0) raised.push(...(await store.write((tx) => recordMatches(tx, clock.now(), row.id, hits))));
  }
  const ids = due.map((row) => row.id);
  await store.write(({ db }) =>
    db.updateTable('enquiries').set({ checked_to: reached }).where('id', 'in', ids).execute(),
  );
  return raised;
}

interface StatusChange extends Pick<PersonRow, 'merged_into' | 'restricted'> {
  person_id: string;
  before: Status | null;
  after: Status | null;
}

function statusChanges(db: Database, now: number): Promise<StatusChange[]> {
  // A cross join keeps SQLite from walking the persons first.
  return db
    .selectFrom('watches')
    .crossJoin('persons')
    .whereRef('persons.id', '=', 'watches.person_id')
    .select(['person_id', 'merged_into', 'restricted', 'watches.status as before', 'persons.status as after'])
    .where('live_until', '>', now)
    .whereRef('watches.status', 'is distinct from', 'persons.status')
    .execute();
}

async function checkWatches({ store, clock }: Registry): Promise<Raised> {
  if ((await statusChanges(store.read, clock.now())).length === 0) return [];
  return store.write(async (tx) => {
    const rows = await statusChanges(tx.db, clock.now());
    for (const { person_id, after } of rows)
      await tx.db.updateTable('watches').set({ status: after }).where('person_id', '=', person_id).execute();
    const oncePerPerson = [...new Map(rows.map((row) => [row.merged_into ?? row.person_id, row])).values()];
    await tx.insertRows(
      'alerts',
      oncePerPerson.map((row) =>
        newAlert(clock.now(), row.person_id, { status_before: row.before, status_after: row.after }),
      ),
    );
    return oncePerPerson.map((row) => ({ restricted: row.restricted === 1 }));
  });
}

/** Raises an alert for each new match of an enquiry and each change in a watched person's status, however they arrived. */
export async function raiseAlerts(registry: Registry, signal?: AbortSignal): Promise<Raised> {
  return [...(await checkWatches(registry)), ...(await checkEnquiries(registry, signal))];
}
