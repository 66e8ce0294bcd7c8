import { Failure } from '../../shared/failure.ts';
import type { PeerRow } from '../store/migrations/006-sync.ts';
import type { Database, Store, Transaction } from '../store/store.ts';
import { flagOf } from '../store/tables.ts';

/** A peer that this node dials. */
export type ServerRow = PeerRow & { url: string; certificate: string };

const STRANGER: Omit<PeerRow, 'fingerprint'> = {
  url: null,
  certificate: null,
  text_only: 0,
  sent_urgent: 0,
  sent_ordinary: 0,
  refused: '[]',
  contact_at: null,
  heard_at: null,
  bytes_sent: 0,
  bytes_received: 0,
  clock_offset: 0,
};

/** What `batches.received_from` says of a batch that came from this peer. */
export function sourceOfPeer(fingerprint: string): string {
  return `sync:${fingerprint.slice(0, 16)}`;
}

export async function readPeer(db: Database, fingerprint: string): Promise<PeerRow> {
  const row = await db.selectFrom('sync_peers').selectAll().where('fingerprint', '=', fingerprint).executeTakeFirst();
  return row ?? { fingerprint, ...STRANGER };
}

export async function updatePeer(
  tx: Transaction,
  fingerprint: string,
  change: (peer: PeerRow) => Partial<PeerRow>,
): Promise<void> {
  const peer = await readPeer(tx.db, fingerprint);
  await tx.insertRows('sync_peers', [{ ...peer, ...change(peer) }], { key: ['fingerprint'], action: 'update' });
}

export function listServers(db: Database): Promise<ServerRow[]> {
  return db
    .selectFrom('sync_peers')
    .selectAll()
    .where('url', 'is not', null)
    .orderBy('url')
    .$castTo<ServerRow>()
    .execute();
}

/** By its address, or by its fingerprint or the start of it. */
export async function findServer(db: Database, named: string): Promise<ServerRow> {
  const server = (await listServers(db)).find(
    ({ url, fingerprint }) => url === named.replace(/\/+$/, '') || (named.length >= 8 && fingerprint.startsWith(named)),
  );
  if (!server) throw new Failure('not-found', `This centre has no link to ${named}.`);
  return server;
}

export function setTextOnly(store: Store, fingerprint: string, textOnly: boolean): Promise<void> {
  return store.write((tx) => updatePeer(tx, fingerprint, () => ({ text_only: flagOf(textOnly) })));
}

/** Stops dialling a server. The records stay, and so does the trust in its root. */
export function forgetServer(store: Store, fingerprint: string): Promise<void> {
  return store.write((tx) => updatePeer(tx, fingerprint, () => ({ url: null })));
}
