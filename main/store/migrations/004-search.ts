import { sql } from 'kysely';
import type { Status } from '../../../pfif/model.ts';
import { columnTypes, type Migration } from '../migration.ts';
import type { Flag } from '../tables.ts';

/** A saved part of the search index. It is only a cache: a missing page is made again from the registry. */
export interface SearchPageRow {
  page: number;
  /** It holds every change up to this place in the change feed. */
  as_of: number;
  content: Buffer;
}

export interface EnquiryRow {
  id: string;
  query: string;
  /** JSON: a `PeopleFilter`. */
  filter: string;
  /** Who is asking, and how to reach them. */
  contact: string;
  created_by: string;
  created_at: number;
  /** Changes up to this place in the change feed have been looked at. */
  checked_to: number;
}

/** Someone that an enquiry has already found, who raises no further alert. */
export interface EnquiryMatchRow {
  enquiry_id: string;
  person_id: string;
}

export interface WatchRow {
  person_id: string;
  /** The status when last looked at. */
  status: Status | null;
  created_at: number;
}

export interface AlertRow {
  id: string;
  at: number;
  person_id: string;
  /** Null where a watched person's status changed. */
  enquiry_id: string | null;
  status_before: Status | null;
  status_after: Status | null;
  handled: Flag;
  handled_by: string | null;
}

declare module '../tables.ts' {
  interface Tables {
    search_pages: SearchPageRow;
    enquiries: EnquiryRow;
    enquiry_matches: EnquiryMatchRow;
    watches: WatchRow;
    alerts: AlertRow;
  }
}

export const migration: Migration = {
  name: '004-search',
  async up({ db, dialect }) {
    const { bytes } = columnTypes(dialect);
    const statements = `
      create table search_pages (page integer primary key, as_of bigint not null, content ${bytes} not null);

      create table enquiries (
        id text primary key, query text not null, filter text not null, contact text not null,
        created_by text not null, created_at bigint not null, checked_to bigint not null);
      create table enquiry_matches (enquiry_id text not null, person_id text not null, primary key (enquiry_id, person_id));
      create table watches (person_id text primary key, status text, created_at bigint not null);
      create table alerts (
        id text primary key, at bigint not null, person_id text not null, enquiry_id text, status_before text,
        status_after text, handled integer not null, handled_by text);
      create index alerts_in_order on alerts (handled, at)`;
    for (const statement of statements.split(';')) await sql.raw(statement).execute(db);
  },
};
