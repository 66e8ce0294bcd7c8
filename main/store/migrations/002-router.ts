import { sql } from 'kysely';
import type { Cargo } from '../../../shared/router-visit.ts';
import { columnTypes, type Migration } from '../migration.ts';

/** A bundle that this node has taken in or made. Remembering it is what keeps it from being fetched again. */
export interface BundleRow {
  id: string;
  /** Empty for a bundle that is addressed to no service. */
  service: string;
  /** Whom a coordinator would block to be rid of it. */
  source: string;
  /** The IP address of the peer that dialled in and supplied it. */
  caller: string | null;
  /** Null unless it was made here. */
  made_as: Exclude<Cargo, 'carried'> | null;
  size: number;
  stored_at: number;
  expires_at: number;
  person_id: string | null;
  /** JSON: what a phone bundle tells (`Told[]`), or which batches a parcel holds (`ParcelLabel`). Or why it was refused. */
  contents: string | null;
}

/** Kept for our own bundles, and on a relay for those it carries. */
export interface BundleBytesRow {
  id: string;
  /** The source that the bundle's own header names. */
  origin: string;
  destination: string;
  payload_size: number;
  bytes: Buffer;
}

declare module '../tables.ts' {
  interface Tables {
    bundles: BundleRow;
    bundle_bytes: BundleBytesRow;
  }
}

export const migration: Migration = {
  name: '002-router',
  async up({ db, dialect }) {
    const statements = `
      create table bundles (
        id text primary key, service text not null, source text not null, caller text, made_as text,
        size bigint not null, stored_at bigint not null, expires_at bigint not null, person_id text, contents text);
      create index bundles_by_person on bundles (person_id) where person_id is not null;
      create index bundles_made on bundles (made_as, expires_at) where made_as is not null;
      create index bundles_parcels on bundles (service) where person_id is null;
      create index bundles_from_callers on bundles (stored_at) where caller is not null;

      create table bundle_bytes (
        id text primary key, origin text not null, destination text not null, payload_size bigint not null,
        bytes ${columnTypes(dialect).bytes} not null)`;
    for (const statement of statements.split(';')) await sql.raw(statement).execute(db);
  },
};
