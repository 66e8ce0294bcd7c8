import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { chownSync, mkdtempSync, rmSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { postgresPrograms } from './postgres-path.ts';

export interface TestPostgres {
  /** Makes an empty database and gives its URL. */
  createDatabase(): Promise<string>;
  /** Drops every connection without a checkpoint, as a power cut would. */
  crash(): Promise<void>;
  start(): Promise<void>;
  stop(): Promise<void>;
}

const NOBODY = 65534;

/** Starts a real, throwaway PostgreSQL on loopback. */
export async function startPostgres(): Promise<TestPostgres> {
  const bin = postgresPrograms ?? '';
  const folder = mkdtempSync(join(tmpdir(), 'people-finder-postgres-'));
  // PostgreSQL refuses to run as root.
  const user = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : undefined;
  if (user) chownSync(folder, user.uid, user.gid);
  const options = { ...user, cwd: folder };
  const data = join(folder, 'data');
  const initdbFlags = ['-U', 'tester', '-A', 'trust', '-E', 'UTF8', '--locale=C', '--no-sync'];
  execFileSync(join(bin, 'initdb'), ['-D', data, ...initdbFlags], { ...options, stdio: 'pipe' });

  const port = await freePort();
  const urlOf = (database: string) => `postgres://tester:throwaway@127.0.0.1:${port}/${database}`;
  const settings = ['listen_addresses=127.0.0.1', 'unix_socket_directories=', 'fsync=off', 'shared_buffers=32MB'];
  let server: ChildProcess | undefined;
  const killOnExit = () => server?.kill('SIGQUIT');
  process.once('exit', killOnExit);

  async function start() {
    const flags = ['-D', data, '-p', String(port), ...settings.flatMap((setting) => ['-c', setting])];
    const child = spawn(join(bin, 'postgres'), flags, { ...options, stdio: ['ignore', 'ignore', 'pipe'] });
    server = child;
    let log = '';
    child.stderr.on('data', (text) => {
      log = (log + text).slice(-2000);
    });
    while (child.exitCode === null) {
      try {
        return await administer(urlOf('postgres'), 'select 1');
      } catch {
        await sleep(50);
      }
    }
    throw new Error(`PostgreSQL did not start:\n${log}`);
  }

  async function crash() {
    if (!server || server.exitCode !== null || server.signalCode !== null) return;
    server.kill('SIGQUIT');
    await once(server, 'exit');
  }

  await start();
  return {
    start,
    crash,
    // A locale that orders text unlike SQLite, as most real databases do.
    createDatabase: () => createDatabase(urlOf('postgres'), "template template0 locale_provider icu icu_locale 'en'"),
    async stop() {
      await crash();
      process.off('exit', killOnExit);
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

/** Makes a database like the one at this URL, beside it, and gives its URL. */
export function copyDatabase(url: string) {
  return createDatabase(new URL('postgres', url).href, `template ${new URL(url).pathname.slice(1)} strategy file_copy`);
}

async function createDatabase(adminUrl: string, terms: string) {
  const name = `test_${randomUUID().replaceAll('-', '')}`;
  await administer(adminUrl, `create database ${name} ${terms}`);
  return new URL(name, adminUrl).href;
}

async function administer(url: string, statement: string) {
  const client = new pg.Client(url);
  await client.connect();
  await client.query(statement).finally(() => client.end());
}

export async function freePort(): Promise<number> {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await new Promise((resolve) => probe.close(resolve));
  return port;
}
