import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { Failure, messageOf } from '../../shared/failure.ts';
import { addAnchor } from '../registry/authority-actions.ts';
import { type Clock, systemClock } from '../registry/clock.ts';
import type { Eraser } from '../registry/eraser.ts';
import { refreshExpiry } from '../registry/expiry.ts';
import { Registry } from '../registry/registry.ts';
import { migrate } from '../store/migrate.ts';
import { openSqliteStore } from '../store/sqlite-store.ts';
import type { Store } from '../store/store.ts';
import { type Authority, createAuthority } from '../trust/certificates.ts';
import { signerOf } from '../trust/keys.ts';
import { loadIdentity, saveCentreCertificate } from './identity.ts';
import { loadPlugins } from './plugins.ts';
import { readIfPresent } from './private-files.ts';

export const DATABASE_FILE = 'people-finder.db';
/** Where this file exists, the folder's data is in the PostgreSQL database that it names. */
export const DATABASE_URL_FILE = 'database-url';

/** An open data folder: what the command line, a console and a server all run on. */
export interface Node extends AsyncDisposable {
  dataDir: string;
  store: Store;
  registry: Registry;
  /** The centre's key and self-signed certificate. `registry.centre` signs with the same key. */
  identity: Authority;
  clock: Clock;
  close(): Promise<void>;
}

export interface NodeOptions {
  dataDir: string;
  clock?: Clock;
  /** In place of the folder's own SQLite file. The node migrates it and closes it. */
  store?: Store;
}

export async function openNode({ dataDir, clock = systemClock, ...options }: NodeOptions): Promise<Node> {
  await mkdir(dataDir, { recursive: true, mode: 0o700 }).catch((error: unknown) => {
    throw new Failure('data-folder-unusable', `The data folder ${dataDir} cannot be made: ${messageOf(error)}`);
  });
  const store = options.store ?? (await openStore(dataDir));
  try {
    await migrate(store);
    const identity = await loadIdentity(dataDir, clock.now());
    const registry = new Registry({ store, clock, centre: signerOf(identity.privateKey), loadErasers });
    await addAnchor(registry, identity.certificate.pem);
    await refreshExpiry(registry).catch(unlessDiskIsStuck);
    const close = (): Promise<void> => store.close();
    return { dataDir, store, registry, identity, clock, close, [Symbol.asyncDispose]: close };
  } catch (error) {
    await store.close();
    throw error;
  }
}

/** Upkeep can wait: a full or read-only disk must not keep anyone from reading or exporting. */
export function unlessDiskIsStuck(error: unknown): void {
  if (!(error instanceof Failure && ['disk-full', 'disk-read-only'].includes(error.code))) throw error;
}

/** Gives the centre's key a new self-signed certificate under another name. */
export async function renameCentre(node: Node, name: string): Promise<void> {
  const { privateKey } = node.identity;
  const certificate = createAuthority({ name, role: 'centre', privateKey, now: node.clock.now() });
  await saveCentreCertificate(node.dataDir, certificate.pem);
  await addAnchor(node.registry, certificate.pem);
  node.identity = { privateKey, certificate };
}

async function openStore(dataDir: string): Promise<Store> {
  const url = await readIfPresent(join(dataDir, DATABASE_URL_FILE));
  if (url === undefined) return openSqliteStore(join(dataDir, DATABASE_FILE));
  const { openPostgresStore } = await import('../store/postgres.ts');
  return openPostgresStore(url.trim());
}

async function loadErasers(): Promise<Eraser[]> {
  const modules = await loadPlugins<{ eraser: Eraser }>(new URL('./erasers/', import.meta.url));
  return modules.map((module) => module.eraser);
}
