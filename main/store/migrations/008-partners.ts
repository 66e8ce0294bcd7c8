import { sql } from 'kysely';
import type { RecordKind } from '../../../pfif/model.ts';
import { columnTypes, type Migration } from '../migration.ts';
import type { Flag } from '../tables.ts';

declare module '../tables.ts' {
  interface Tables {
    imports: ImportRow;
    api_keys: ApiKeyRow;
    feed_items: FeedItemRow;
    partners: PartnerRow;
    partner_refusals: PartnerRefusalRow;
  }
}

/** A file whose import stored something. */
export interface ImportRow {
  id: string;
  name: string;
  format: string;
  at: number;
  importer: string;
  persons: number;
  notes: number;
}

export interface ApiKeyRow {
  id: string;
  name: string;
  /** SHA-256 of the token, in hex. */
  hash: string;
  reads: 'nothing' | 'public' | 'partner';
  write_domain: string | null;
  reports_deaths: Flag;
  created_at: number;
  revoked_at: number | null;
}

/** One state of one record, as published to other registries. */
export interface FeedItemRow {
  seq: number;
  kind: RecordKind;
  record_id: string;
  person_id: string;
  /** `withheld`: served once, and now kept from partners. `past`: replaced, and kept only so that `skip` holds. */
  state: 'live' | 'placeholder' | 'withheld' | 'past';
  digest: string;
  /** Whole seconds, as milliseconds. `entry_date` never falls as `seq` grows. */
  entry_date: number;
  source_date: number;
  served: Flag;
}

export interface PartnerRow {
  name: string;
  url: string;
  api_key: string | null;
  follows: Flag;
  pushes: Flag;
  interval_ms: number;
  /** Where each of the partner's feeds has been read to: its `min_entry_date` and `skip`. */
  person_date: string;
  person_skip: number;
  note_date: string;
  note_skip: number;
  /** The partner has answered for every feed item up to this `seq`. */
  pushed_seq: number;
  tried_at: number | null;
  succeeded_at: number | null;
  failures: number;
  last_error: string | null;
}

export interface PartnerRefusalRow {
  partner: string;
  /** `push`: the partner refused our record. `follow`: we refused theirs. */
  direction: 'push' | 'follow';
  kind: RecordKind;
  record_id: string;
  reason: string;
  at: number;
}

export const migration: Migration = {
  name: '008-partners',
  async up({ db, dialect }) {
    const statements = `
      create table imports (
        id text primary key, name text not null, format text not null, at bigint not null, importer text not null,
        persons bigint not null, notes bigint not null);
      create table import_repeats (source text not null, file_name text not null, primary key (source, file_name));

      create table api_keys (
        id text primary key, name text not null, hash text not null unique, reads text not null, write_domain text,
        reports_deaths integer not null, created_at bigint not null, revoked_at bigint);

      create table feed_items (
        seq ${columnTypes(dialect).numberKey} primary key, kind text not null, record_id text not null,
        person_id text not null, state text not null, digest text not null, entry_date bigint not null,
        source_date bigint not null, served integer not null);
      create index feed_items_by_date on feed_items (kind, entry_date, seq, state);
      create index feed_items_by_person on feed_items (person_id);

      create table partners (
        name text primary key, url text not null, api_key text, follows integer not null, pushes integer not null,
        interval_ms bigint not null, person_date text not null, person_skip bigint not null, note_date text not null,
        note_skip bigint not null, pushed_seq bigint not null, tried_at bigint, succeeded_at bigint,
        failures integer not null, last_error text);
      create table partner_refusals (
        partner text not null, direction text not null, kind text not null, record_id text not null,
        reason text not null, at bigint not null, primary key (partner, direction, kind, record_id))`;
    for (const statement of statements.split(';')) await sql.raw(statement).execute(db);
  },
};
