import { existsSync, globSync } from 'node:fs';
import { delimiter, join } from 'node:path';

// Debian, Red Hat and Homebrew keep the server's programs off the PATH.
const USUAL_PLACES = ['/usr/lib/postgresql/*/bin', '/usr/pgsql-*/bin', '/opt/homebrew/opt/postgresql*/bin'];
const INITDB = process.platform === 'win32' ? 'initdb.exe' : 'initdb';

function findPostgres() {
  const newestFirst = globSync(USUAL_PLACES).sort((a, b) => b.localeCompare(a, 'en', { numeric: true }));
  return [...(process.env.PATH ?? '').split(delimiter), ...newestFirst].find((bin) => existsSync(join(bin, INITDB)));
}

/** The folder of PostgreSQL's programs, if it is installed. */
export const postgresPrograms = process.env.PEOPLE_FINDER_POSTGRES || findPostgres();
