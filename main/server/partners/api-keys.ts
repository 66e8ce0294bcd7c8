import { hash, randomBytes } from 'node:crypto';
import { Failure } from '../../../shared/failure.ts';
import type { Node } from '../../node/node.ts';
import { recordAudit } from '../../registry/audit.ts';
import type { ApiKeyRow } from '../../store/migrations/008-partners.ts';
import type { Database } from '../../store/store.ts';
import { flagOf } from '../../store/tables.ts';

export interface KeyRights {
  name: string;
  /** The public view. */
  read?: boolean;
  /** The partner view. */
  fullRead?: boolean;
  /** The one domain whose records the key may write. */
  write?: string;
  reportDeaths?: boolean;
}

export interface ApiKey {
  id: string;
  name: string;
  reads: ApiKeyRow['reads'];
  writeDomain: string | null;
  reportsDeaths: boolean;
  createdAt: number;
  revokedAt: number | null;
}

function keyOf({ id, name, reads, ...row }: ApiKeyRow): ApiKey {
  return {
    id,
    name,
    reads,
    writeDomain: row.write_domain,
    reportsDeaths: row.reports_deaths === 1,
    createdAt: row.created_at,
    revokedAt: row.revoked_at,
  };
}

/** A token is 192 random bits, so a slow hash would add nothing. */
function hashOf(token: string): string {
  return hash('sha256', token);
}

/** What the log calls the records that a key wrote. */
export function sourceOfKey({ id }: Pick<ApiKey, 'id'>): string {
  return `key:${id}`;
}

/** The token is given this once; only its hash is kept. A key with no right named may read the public view. */
export async function createKey(
  node: Node,
  { name, read, fullRead, write, reportDeaths }: KeyRights,
): Promise<ApiKey & { token: string }> {
  if (!name.trim()) throw new Failure('usage', 'A key needs a name that says who holds it.');
  if (write !== undefined && !/^[^\s/]{1,200}$/.test(write)) {
    throw new Failure(
      'usage',
      `"${write}" is not a domain. Give the part of the partner's record ids before the slash.`,
    );
  }
  if (reportDeaths && !write) throw new Failure('usage', 'Only a key with --write DOMAIN can report deaths.');
  const token = `pf_${randomBytes(24).toString('hex')}`;
  const ordinary = read || !write ? 'public' : 'nothing';
  const row: ApiKeyRow = {
    id: randomBytes(5).toString('hex'),
    name: name.trim(),
    hash: hashOf(token),
    reads: fullRead ? 'partner' : ordinary,
    write_domain: write ?? null,
    reports_deaths: flagOf(reportDeaths),
    created_at: node.clock.now(),
    revoked_at: null,
  };
  await node.store.write((tx) => tx.insertRows('api_keys', [row]));
  await recordAudit(node.registry, { action: 'api-key-created', subject: row.id, detail: row.name });
  return { ...keyOf(row), token };
}

export async function listKeys(db: Database): Promise<ApiKey[]> {
  return (await db.selectFrom('api_keys').selectAll().orderBy('created_at').execute()).map(keyOf);
}

/** Takes the key's id, its name or the token itself. */
export async function revokeKey(node: Node, named: string): Promise<ApiKey> {
  const rows = await node.store.read.selectFrom('api_keys').selectAll().execute();
  const matching = rows.filter((row) => row.id === named || row.name === named || row.hash === hashOf(named));
  const [row = matching[0], another] = matching.filter((each) => each.revoked_at === null);
  if (!row) throw new Failure('not-found', 'No key has that id or name. "people-finder server key list" shows them.');
  if (another) throw new Failure('ambiguous-key', `Several keys are called "${named}". Give the id of one.`);
  if (row.revoked_at !== null) return keyOf(row);
  const revoked_at = node.clock.now();
  await node.store.write(({ db }) => db.updateTable('api_keys').set({ revoked_at }).where('id', '=', row.id).execute());
  await recordAudit(node.registry, { action: 'api-key-revoked', subject: row.id, detail: row.name });
  return keyOf({ ...row, revoked_at });
}

/** Looked up on every request, so a revocation holds at once in every process. */
export async function findKey(db: Database, token: string): Promise<ApiKey | undefined> {
  const row = await db
    .selectFrom('api_keys')
    .selectAll()
    .where('hash', '=', hashOf(token))
    .where('revoked_at', 'is', null)
    .executeTakeFirst();
  return row && keyOf(row);
}
