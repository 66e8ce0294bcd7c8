import { sql } from 'kysely';
import { columnTypes, type Migration } from '../migration.ts';

export const migration: Migration = {
  name: '001-registry',
  async up({ db, dialect }) {
    const { numberKey } = columnTypes(dialect);
    const statements = `
      create table meta (key text primary key, value text not null);
      create table anchors (fingerprint text primary key, pem text not null);

      create table batches (
        seq ${numberKey} primary key, hash text not null unique, header text not null, signature text not null,
        signer text not null, signed_at bigint not null, entry_count integer not null, priority integer not null,
        standing text not null, received_at bigint not null, received_from text);
      create index batches_waiting on batches (seq) where standing = 'unknown';

      create table entries (
        seq ${numberKey} primary key, batch_seq bigint not null, kind text not null, id text not null,
        hash text not null, salt text, body text, source text, wanted_since bigint);
      create index entries_by_id on entries (id);
      create index entries_decisions on entries (kind) where kind not in ('person', 'note');
      create index entries_wanted on entries (wanted_since) where wanted_since is not null;

      create table persons (
        num ${numberKey} primary key, id text not null unique, merged_into text, entry_seq bigint,
        full_name text not null, sort_name text not null, sex text, born_from bigint, born_to bigint,
        home text not null, town text not null, coordinates text,
        status text, location text not null, trust text not null, origin text not null,
        restricted integer not null, conflict integer not null, contradicted integer not null,
        source_date bigint not null, entry_date bigint not null, expires_at bigint not null, live_until bigint not null,
        hidden_reason text, hidden_since bigint, erased integer not null, changed bigint not null);
      create index persons_by_change on persons (changed);
      create index persons_by_entry_date on persons (entry_date, num);
      create index persons_by_name on persons (sort_name);
      create index persons_live on persons (status, live_until, restricted, merged_into, hidden_since);
      create index persons_merged on persons (merged_into) where merged_into is not null;
      create index persons_hidden on persons (erased, hidden_since) where hidden_since is not null;
      create index persons_conflicts on persons (conflict) where conflict > 0;
      create index persons_contradictions on persons (contradicted) where contradicted > 0;

      create table notes (
        num ${numberKey} primary key, id text not null unique, person_id text not null, entry_seq bigint, linked_id text,
        status text, location text, flagged integer not null, death_pending integer not null, conflict integer not null,
        source_date bigint not null, entry_date bigint not null, hidden_since bigint, erased integer not null);
      create index notes_hidden on notes (erased, hidden_since) where hidden_since is not null;
      create index notes_by_person on notes (person_id);
      create index notes_by_entry_date on notes (entry_date, num);
      create index notes_deaths on notes (death_pending) where death_pending > 0;
      create index notes_conflicts on notes (conflict) where conflict > 0;
      create index notes_linked on notes (linked_id) where linked_id is not null;

      create table awaited_persons (id text primary key, since bigint not null);

      create table links (low_id text not null, high_id text not null, verdict text not null, primary key (low_id, high_id));
      create index links_by_high on links (high_id);

      create table quarantine (
        id text primary key, at bigint not null, source text not null, place text not null, reason text not null,
        content text not null);
      create index quarantine_by_source on quarantine (source, at);

      create table audit (
        seq ${numberKey} primary key, at bigint not null, actor text, actor_name text not null, action text not null,
        subject text, detail text)`;
    for (const statement of statements.split(';')) await sql.raw(statement).execute(db);
  },
};
