import { sql } from 'kysely';
import { columnTypes, type Migration } from '../migration.ts';
import type { Dialect } from '../store.ts';
import type { Flag } from '../tables.ts';

declare module '../tables.ts' {
  interface Tables {
    photos: { hash: string; bytes: Buffer };
    /** What has arrived so far of a photo that is being fetched from a peer. */
    photo_parts: { hash: string; bytes: Buffer };
    sync_peers: PeerRow;
    /** `id` is the hash of the invitation's secret. */
    invitations: { id: string; name: string; expires_at: number; used_by: string | null };
    /** PEM text that every process of one server shares. */
    server_keys: { name: string; private_key: string; certificate: string };
    leases: { name: string; holder: string; beat: number };
  }
}

/** Another node that this one syncs with, or has only heard of. */
export interface PeerRow {
  fingerprint: string;
  /** Set for a server that this node dials, as is the certificate that it must prove. */
  url: string | null;
  certificate: string | null;
  text_only: Flag;
  /** The peer holds each of our batches of that priority up to this `seq`. */
  sent_urgent: number;
  sent_ordinary: number;
  /** JSON: the `seq` of batches that the peer would not take. */
  refused: string;
  /** The last direct contact, and the last that anyone reported, by our clock. */
  contact_at: number | null;
  heard_at: number | null;
  bytes_sent: number;
  bytes_received: number;
  /** The peer's clock minus ours, in milliseconds. */
  clock_offset: number;
}

/** SQL for the hash that a photo entry names. It needs no JSON parser, which would fail on a malformed body. */
export function namedPhotoSql(dialect: Dialect): string {
  return `substr(body, ${dialect === 'sqlite' ? 'instr' : 'strpos'}(body, '"hash":"') + 8, 64)`;
}

export const migration: Migration = {
  name: '006-sync',
  async up({ db, dialect }) {
    const { bytes } = columnTypes(dialect);
    const statements = `
      create table photos (hash text primary key, bytes ${bytes} not null);
      create table photo_parts (hash text primary key, bytes ${bytes} not null);
      create index entries_photos on entries ((${namedPhotoSql(dialect)})) where kind = 'photo';

      create index batches_to_send on batches (priority, seq, hash, entry_count, received_from);
      create table sync_peers (
        fingerprint text primary key, url text, certificate text, text_only integer not null,
        sent_urgent bigint not null, sent_ordinary bigint not null, refused text not null,
        contact_at bigint, heard_at bigint, bytes_sent bigint not null, bytes_received bigint not null,
        clock_offset bigint not null);

      create table invitations (id text primary key, name text not null, expires_at bigint not null, used_by text);
      create table server_keys (name text primary key, private_key text not null, certificate text not null);
      create table leases (name text primary key, holder text not null, beat bigint not null)`;
    for (const statement of statements.split(';')) await sql.raw(statement).execute(db);
  },
};
