import { sql } from 'kysely';
import { systemClock } from '../../main/registry/clock.ts';
import { MIGRATIONS } from '../../main/store/migrate.ts';
import type { Migration } from '../../main/store/migration.ts';
import { DAY } from '../../shared/time.ts';

export const weekLater = { now: () => systemClock.now() + 8 * DAY, uptime: () => systemClock.uptime() + 8 * DAY };

/** What a later release might do: copy the log into a new table, in several slow steps. */
export const LATER_MIGRATIONS: Migration[] = [
  ...MIGRATIONS,
  {
    name: '999-later',
    async up({ db }) {
      await sql`create table later as select * from entries`.execute(db);
      for (let copy = 0; copy < 20; copy++) await sql`insert into later select * from entries`.execute(db);
      await sql`create index later_by_body on later (body)`.execute(db);
    },
  },
];
