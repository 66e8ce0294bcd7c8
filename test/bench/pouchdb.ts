import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Person } from '../../pfif/model.ts';
import { type LinkConditions, startBadLink } from '../support/bad-link.ts';

const PACKAGES = ['pouchdb-node@9.0.0', 'express-pouchdb@4.2.0'];
/** PouchDB's default of 100 would be far slower on a long round trip. */
const BATCH_SIZE = 1000;

/** Installs PouchDB into a temporary folder, once. Undefined where that cannot be done. */
export function loadPouchDb() {
  const folder = join(tmpdir(), `people-finder-${PACKAGES[0]}`);
  try {
    if (!existsSync(join(folder, 'node_modules', '.package-lock.json'))) {
      mkdirSync(folder, { recursive: true });
      const flags = ['--prefix', '.', '--ignore-scripts', '--no-audit', '--no-fund'];
      execFileSync('npm', ['install', ...flags, ...PACKAGES], { cwd: folder, stdio: 'pipe', timeout: 180_000 });
    }
    const require = createRequire(join(folder, 'index.js'));
    return { PouchDB: require('pouchdb-node'), expressPouchDb: require('express-pouchdb') };
  } catch (error) {
    console.error(`PouchDB could not be installed, so there is no baseline: ${String(error).split('\n')[0]}`);
    return undefined;
  }
}

/** Replicates the persons to an empty PouchDB server over a link. */
export async function pushWithPouchDb(
  { PouchDB, expressPouchDb },
  persons: Person[],
  dir: string,
  conditions: LinkConditions = {},
) {
  const Stored = PouchDB.defaults({ prefix: `${mkdtempSync(join(dir, 'pouchdb-'))}/` });
  const local = new Stored('centre');
  await local.bulkDocs(persons.map(({ person_record_id, ...fields }) => ({ _id: person_record_id, ...fields })));
  const server = expressPouchDb(Stored, { mode: 'minimumForPouchDB' }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const link = await startBadLink(`http://127.0.0.1:${server.address().port}`, conditions);

  const started = performance.now();
  const { docs_written } = await local.replicate.to(`${link.url}/server`, { batch_size: BATCH_SIZE });
  const seconds = (performance.now() - started) / 1000;
  if (docs_written !== persons.length) throw new Error(`PouchDB replicated ${docs_written} of ${persons.length}.`);
  await link.close();
  server.close();
  await local.close();
  return { seconds, bytes: link.bytes.up + link.bytes.down, bytesUp: link.bytes.up };
}
