import { sql } from 'kysely';
import { columnTypes, type Migration } from '../migration.ts';

declare module '../tables.ts' {
  interface Tables {
    /** Imported lists whose rows lacked ids or dates. `key` is part of the ids that the list gave out. */
    lists: { key: number; seq: number; import_id: string; imported_at: number; domain: string };
    /** The hashes of a list's rows: see main/sheets/ledger/entries.ts. */
    list_parts: { list_key: number; part: number; format: number; entries: Buffer };
  }
}

export const migration: Migration = {
  name: '007-lists',
  async up({ db, dialect }) {
    await sql`create table lists (
      key bigint primary key, seq integer not null, import_id text not null, imported_at bigint not null,
      domain text not null)`.execute(db);
    await sql`create table list_parts (
      list_key bigint not null, part integer not null, format integer not null,
      entries ${sql.raw(columnTypes(dialect).bytes)} not null, primary key (list_key, part))`.execute(db);
  },
};
