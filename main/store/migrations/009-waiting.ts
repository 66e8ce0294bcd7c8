import { sql } from 'kysely';
import type { Migration } from '../migration.ts';

export const migration: Migration = {
  name: '009-waiting',
  async up({ db }) {
    await sql`create table awaited_persons (id text primary key, since bigint not null)`.execute(db);
    await sql`create table import_repeats (
      source text not null, file_name text not null, primary key (source, file_name))`.execute(db);
  },
};
