import type { SelectQueryBuilder } from 'kysely';
import type { PeerRow } from '../store/migrations/006-sync.ts';
import type { Database } from '../store/store.ts';
import type { Tables } from '../store/tables.ts';
import { sourceOfPeer } from './peers.ts';

/** A batch's `priority`. */
export const URGENT = 0;
export const ORDINARY = 1;
export type Priority = typeof URGENT | typeof ORDINARY;

/** By priority: the peer holds each of our batches up to this `seq`. */
export type Cursors = [urgent: number, ordinary: number];

export function cursorsOf(peer: PeerRow): Cursors {
  return [peer.sent_urgent, peer.sent_ordinary];
}

export function refusedBy(peer: PeerRow): number[] {
  return JSON.parse(peer.refused);
}

export function batchesPast(
  db: Database,
  priority: Priority,
  after: number,
): SelectQueryBuilder<Tables, 'batches', object> {
  return db.selectFrom('batches').where('priority', '=', priority).where('seq', '>', after);
}

/** Past the cursor, less what the peer itself supplied. */
export function unsentBatches(
  db: Database,
  peer: string,
  priority: Priority,
  after: number,
): ReturnType<typeof batchesPast> {
  return batchesPast(db, priority, after).where((eb) =>
    eb.or([eb('received_from', 'is', null), eb('received_from', '!=', sourceOfPeer(peer))]),
  );
}

/** In entries. */
export async function countUnsent(db: Database, peer: string, cursors: Cursors): Promise<number> {
  let total = 0;
  for (const priority of [URGENT, ORDINARY] as const) {
    const row = await unsentBatches(db, peer, priority, cursors[priority])
      .select(({ fn }) => fn.sum<number | null>('entry_count').as('entries'))
      .executeTakeFirst();
    total += row?.entries ?? 0;
  }
  return total;
}
