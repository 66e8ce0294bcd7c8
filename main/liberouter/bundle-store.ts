import { sql } from 'kysely';
import { chunksOf } from '../../shared/collections.ts';
import { DAY } from '../../shared/time.ts';
import { type Database, MAX_IN_LIST, type Store, selectIn, type Transaction } from '../store/store.ts';
import { OWN_NAME_PREFIX } from './link/tcpcl-link.ts';
import type { Told } from './phone/conventions.ts';
import { RENEWAL_MARGIN } from './publishing/budget.ts';
import { LIFETIME_SECONDS } from './services.ts';
import type { VectorEntry } from './wire/control.ts';

/** As much as a stock desktop router's cache. The oldest bundles make way. */
const MOST_CARRIED_BYTES = 1000 * 1024 * 1024;
/** Ids outlast their bundles, in case it is our clock that is wrong. */
const IDS_KEPT_FOR = 90 * DAY;

const DAMAGED = 'damaged at ';

/** For the row of a bundle that one peer sent damaged. Another peer's copy may be whole. */
export function damageMark(peer: string): string {
  return DAMAGED + peer;
}

/** The ids that this peer need not be asked for. */
export async function knownIds(db: Database, ids: Iterable<string>, peer: string): Promise<Set<string>> {
  const rows = await selectIn(ids, (chunk) =>
    db
      .selectFrom('bundles')
      .select('id')
      .where('id', 'in', chunk)
      .where(sql<boolean>`(coalesce(contents, '') not like ${`${DAMAGED}%`} or contents = ${damageMark(peer)})`)
      .execute(),
  );
  return new Set(rows.map(({ id }) => id));
}

export interface PhoneBundle {
  id: string;
  personId: string;
  isOurs: boolean;
  /** Made by one of our own kind of node, not by a phone. */
  isFromCentre: boolean;
  hasBytes: boolean;
  expiresAt: number;
  told: Told[];
}

/** Every bundle, however old, that has told phones about these records. Oldest first for each record. */
export async function knownBundlesOf(db: Database, personIds: Iterable<string>): Promise<PhoneBundle[]> {
  const rows = await selectIn(personIds, (chunk) =>
    db
      .selectFrom('bundles')
      .leftJoin('bundle_bytes', 'bundle_bytes.id', 'bundles.id')
      .select(['bundles.id', 'person_id', 'source', 'made_as', 'expires_at', 'contents', 'bundle_bytes.id as kept'])
      .where('person_id', 'in', chunk)
      .orderBy('stored_at')
      .execute(),
  );
  return rows.map((row) => ({
    id: row.id,
    personId: row.person_id ?? '',
    isOurs: row.made_as !== null,
    isFromCentre: row.source.startsWith(OWN_NAME_PREFIX),
    hasBytes: row.kept !== null,
    expiresAt: row.expires_at,
    told: JSON.parse(row.contents ?? '[]') as Told[],
  }));
}

export async function countLiveOwnBundles(db: Database, now: number): Promise<number> {
  const { count } = await db
    .selectFrom('bundles')
    .select((row) => row.fn.countAll<number>().as('count'))
    .where('made_as', 'is not', null)
    .where('expires_at', '>', now + RENEWAL_MARGIN)
    // What was made under a clock set far ahead must not hold the budget until that date.
    .where('expires_at', '<', now + 2 * LIFETIME_SECONDS * 1000)
    .executeTakeFirstOrThrow();
  return count;
}

/** Bundles that may leave this node now. Asked again just before sending, since someone may have been restricted. */
function sendable(db: Database, now: number) {
  return db
    .selectFrom('bundle_bytes')
    .innerJoin('bundles', 'bundles.id', 'bundle_bytes.id')
    .where('bundles.expires_at', '>', now)
    .where(
      sql<boolean>`not exists (select 1 from persons where persons.id = bundles.person_id and (persons.restricted = 1
        or persons.hidden_reason in ('taken-down', 'deleted', 'withdrawn', 'blocked')))`,
    );
}

export interface Sendable extends VectorEntry {
  /** Whom a coordinator would block. */
  supplier: string;
}

/** Describes the given bundles, or with no ids all that we carry for others. */
export function listSendable(db: Database, now: number, ids?: Iterable<string>): Promise<Sendable[]> {
  const query = sendable(db, now).select([
    'bundles.id',
    'bundles.source as supplier',
    'origin as source',
    'destination',
    'payload_size as payloadSize',
    'bundles.expires_at as expiryMs',
  ]);
  if (!ids) return query.where('made_as', 'is', null).orderBy('stored_at', 'desc').execute();
  return selectIn(ids, (chunk) => query.where('bundles.id', 'in', chunk).execute());
}

export async function readSendable(db: Database, now: number, ids: string[]): Promise<Map<string, Buffer>> {
  const rows = await sendable(db, now).select(['bundles.id', 'bytes']).where('bundles.id', 'in', ids).execute();
  return new Map(rows.map(({ id, bytes }) => [id, bytes]));
}

export async function listLiveIds(db: Database, now: number): Promise<string[]> {
  return (await db.selectFrom('bundles').select('id').where('expires_at', '>', now).execute()).map(({ id }) => id);
}

export async function dropBytes(tx: Transaction, ids: readonly string[]): Promise<void> {
  for (const chunk of chunksOf(ids, MAX_IN_LIST))
    await tx.db.deleteFrom('bundle_bytes').where('id', 'in', chunk).execute();
}

/** Drops the bytes of expired bundles, and the oldest of those carried beyond the limit. */
export async function tidyBundles(store: Store, now: number, mostCarriedBytes = MOST_CARRIED_BYTES): Promise<void> {
  const kept = await store.read
    .selectFrom('bundle_bytes')
    .innerJoin('bundles', 'bundles.id', 'bundle_bytes.id')
    .select(['bundles.id', 'size', 'expires_at', 'made_as'])
    .orderBy('stored_at', 'desc')
    .execute();
  let carried = 0;
  const dropped = kept.filter(({ size, expires_at, made_as }) => {
    if (expires_at <= now) return true;
    carried += made_as ? 0 : size;
    return !made_as && carried > mostCarriedBytes;
  });
  await store.write(async (tx) => {
    await dropBytes(
      tx,
      dropped.map(({ id }) => id),
    );
    await tx.db
      .deleteFrom('bundles')
      .where('person_id', 'is', null)
      .where('expires_at', '<', now - IDS_KEPT_FOR)
      .execute();
  });
}
