import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { asFromPhone } from '../../main/demo/seed.ts';
import { importFiles } from '../../main/exchange/import.ts';
import { SimulatedPhone } from '../../main/liberouter/simulated/phone.ts';
import { SimulatedRouter } from '../../main/liberouter/simulated/router.ts';
import { syncOnce as visitRouter } from '../../main/liberouter/sync-once.ts';
import { DATABASE_FILE, type Node, openNode } from '../../main/node/node.ts';
import { checkRegistry } from '../../main/registry/check.ts';
import { keepHouse } from '../../main/registry/housekeeping.ts';
import { logDigest } from '../../main/registry/log-reader.ts';
import { countRecords } from '../../main/registry/people-query.ts';
import { withdrawImport } from '../../main/registry/source-actions.ts';
import { openSqliteStore } from '../../main/store/sqlite-store.ts';
import { cursorsOf } from '../../main/sync/backlog.ts';
import { listServers } from '../../main/sync/peers.ts';
import { syncOnce } from '../../main/sync/sync-once.ts';
import { writeDocument } from '../../pfif/write-document.ts';
import { parseRouterAddress } from '../../shared/router-address.ts';
import { HOUR } from '../../shared/time.ts';
import { addPersons, digestsOf, stayLinked, sync, testCentre, testServer } from '../support/deployment.ts';
import { createRandom, inventPeople } from '../support/invented-people.ts';
import { tempDir, testNode } from '../support/nodes.ts';
import { aPerson, filesHolding, imported, seen } from '../support/records.ts';
import { weekLater } from './conditions.ts';

const JOBS = 6;
const KILLS_PER_JOB = Math.ceil(Number(process.env.PEOPLE_FINDER_KILLS ?? JOBS) / JOBS);
/** The short form kills each job once, on less data. */
const SIZE = KILLS_PER_JOB > 1 ? 600 : 220;
const random = createRandom(Number(process.env.PEOPLE_FINDER_SEED ?? 1));
const patience = { timeout: HOUR };

/** Resolves with what was acknowledged, and whether the kill came before the job's end. */
async function runVictim(args: string[], killAfter?: number) {
  const child = spawn(process.execPath, [join(import.meta.dirname, 'victim.ts'), ...args], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const acknowledged: string[] = [];
  let startedAt = 0;
  createInterface(child.stdout).on('line', (line) => {
    if (line !== 'started') return void acknowledged.push(line);
    startedAt = performance.now();
    if (killAfter !== undefined) setTimeout(() => child.kill('SIGKILL'), killAfter).unref();
  });
  const [code, signal] = await once(child, 'close');
  if (!signal) expect(code).toBe(0);
  return { acknowledged, wasKilled: signal !== null, took: performance.now() - startedAt };
}

/** Kills a job at random moments, each time on a new copy of a folder, and has `verify` look at what is left. */
async function killRepeatedly(
  job: string,
  prepare: (dir: string) => Promise<string>,
  verify: (dir: string, acknowledged: string[]) => Promise<void>,
) {
  const dir = join(tempDir(), 'data');
  let duration: number | undefined;
  for (let kills = 0; kills < KILLS_PER_JOB; ) {
    rmSync(dir, { recursive: true, force: true });
    const { acknowledged, wasKilled, took } = await runVictim(
      [job, dir, await prepare(dir)],
      duration && random.next() * duration,
    );
    if (wasKilled) kills++;
    else duration = took;
    await verify(dir, acknowledged);
  }
}

async function folderWith(fill: (node: Node) => Promise<unknown>) {
  await using node = await openNode({ dataDir: tempDir() });
  await fill(node);
  return node.dataDir;
}

function copyOf(template: string, argument = '') {
  return async (dir: string) => {
    cpSync(template, dir, { recursive: true });
    return argument;
  };
}

async function reopened(dataDir: string, clock?: Node['clock']) {
  const node = await openNode({ dataDir, clock });
  expect(await checkRegistry(node.registry)).toMatchObject({ ok: true, repaired: 0, problems: [] });
  return node;
}

const counted = (node: Node) => countRecords(node.store.read, node.clock.now());

test('killed during an import', patience, async () => {
  const path = join(tempDir(), 'people.xml');
  const people = [...inventPeople({ count: 5 * SIZE })].map(({ person, notes }) => ({
    person,
    notes: notes.map((note) => ({ note })),
  }));
  writeFileSync(path, writeDocument({ container: 'pfif', version: '1.4' }, people));
  await killRepeatedly('import', copyOf(await folderWith(async () => {}), path), async (dir, acknowledged) => {
    await using node = await reopened(dir);
    const { persons, notes } = await counted(node);
    expect(persons + notes).toBeGreaterThanOrEqual(Number(acknowledged.at(-1) ?? 0));
    const again = await importFiles(node, [{ path, name: 'people.xml', size: statSync(path).size }]);
    expect(again.persons).toEqual({ added: 5 * SIZE - persons, updated: 0, unchanged: persons });
    expect(await counted(node)).toEqual({ persons: 5 * SIZE, notes: 5 * SIZE });
  });
});

test('killed during a transfer from a router', patience, async () => {
  const people = [...inventPeople({ count: SIZE, now: Date.now() })].map(asFromPhone);
  const template = await folderWith(async () => {});
  let router: SimulatedRouter | undefined;
  async function prepare(dir: string) {
    router = await SimulatedRouter.start();
    const phone = new SimulatedPhone(router);
    for (const { person, notes } of people) phone.register(person, notes);
    return copyOf(template, router.url)(dir);
  }
  await killRepeatedly('router', prepare, async (dir, acknowledged) => {
    await using docked = router as SimulatedRouter;
    await using node = await reopened(dir);
    const { persons } = await counted(node);
    expect(persons).toBeGreaterThanOrEqual(Number(acknowledged.at(-1) ?? 0));
    // A bundle that counts as stored is never asked for again, so one whose records were lost would stay lost.
    const { received } = await visitRouter(node, parseRouterAddress(docked.url), { tickMs: 20 });
    expect(received.bundles).toBe(SIZE - persons);
    expect(await counted(node)).toEqual({ persons: SIZE, notes: SIZE });
  });
});

test('a centre killed during a sync', patience, async () => {
  let server: Awaited<ReturnType<typeof testServer>>;
  async function prepare(dataDir: string) {
    server = await testServer();
    const centre = await testCentre(server, { dataDir });
    await addPersons(server.node, 2 * SIZE, 2);
    await addPersons(centre, 2 * SIZE, 1);
    await centre.close();
    return '';
  }
  await killRepeatedly('sync', prepare, async (dir, acknowledged) => {
    await using node = await reopened(dir);
    for (const row of await listServers(node.store.read)) await syncOnce(node, row);
    for (const id of acknowledged) expect(await seen(server.node, id)).toBeDefined();
    expect(await logDigest(node.store.read)).toBe(await logDigest(server.node.store.read));
    expect((await counted(node)).persons).toBeGreaterThanOrEqual(4 * SIZE + acknowledged.length);
    await server.close();
    await server.node.close();
  });
});

test('a server killed during a sync', patience, async () => {
  let centre: Node;
  let port: number;
  let unlink: () => Promise<void>;
  async function prepare(dataDir: string) {
    const server = await testServer({ node: await testNode({ dataDir }) });
    centre = await testCentre(server);
    await addPersons(server.node, 2 * SIZE, 2, 50);
    await addPersons(centre, 2 * SIZE, 1, 50);
    await server.close();
    await server.node.close();
    port = Number(new URL(server.url).port);
    unlink = stayLinked(centre, { retry: { firstMs: 30, longestMs: 30 } }).stop;
    return JSON.stringify({ port, persons: 4 * SIZE });
  }
  await killRepeatedly('serve', prepare, async (dir) => {
    await unlink();
    await using node = await reopened(dir);
    const batchesOf = ({ store }: Node) =>
      store.read.selectFrom('batches').select(['seq', 'hash', 'priority']).execute();
    // The centre's cursors say what the server has acknowledged, and so what its screens show as delivered.
    const cursors = cursorsOf((await listServers(centre.store.read))[0]);
    const held = new Set((await batchesOf(node)).map(({ hash }) => hash));
    const lost = (await batchesOf(centre)).filter(
      ({ seq, hash, priority }) => seq <= cursors[priority] && !held.has(hash),
    );
    expect(lost).toEqual([]);

    const server = await testServer({ node, port });
    await sync(centre);
    expect(await digestsOf(centre, node)).toHaveLength(1);
    expect((await counted(node)).persons).toBe(4 * SIZE);
    await server.close();
    await centre.close();
  });
});

test('killed while a folder is first made, or migrated', patience, async () => {
  const filled = await folderWith((node) => addPersons(node, 2 * SIZE, 1));
  let isNew = true;
  async function prepare(dir: string) {
    isNew = !isNew;
    return isNew ? '' : copyOf(filled)(dir);
  }
  await killRepeatedly('migrate', prepare, async (dir, acknowledged) => {
    // This release refuses a migrated folder, so the later step is taken back first: it must be whole, or absent.
    const store = await openSqliteStore(join(dir, DATABASE_FILE)).catch(() => undefined);
    await store?.write(async ({ db }) => {
      const parts = await sql<{ name: string }>`select name from sqlite_master where name like 'later%'`.execute(db);
      const undone = await db
        .deleteFrom('migrations')
        .where('name', '=', '999-later')
        .executeTakeFirst()
        .catch(() => undefined);
      expect(parts.rows).toHaveLength(undone?.numDeletedRows ? 2 : 0);
      if (acknowledged.length > 0) expect(parts.rows).toHaveLength(2);
    });
    await store?.close();
    await using node = await reopened(dir);
    expect((await counted(node)).persons).toBe(isNew ? 0 : 2 * SIZE);
  });
});

test('killed during erasure', patience, async () => {
  const template = await folderWith(async (node) => {
    await addPersons(node, SIZE, 1);
    await imported(
      node,
      Array.from({ length: 5 * SIZE }, (_, n) => aPerson(`x.org/${n}`, { full_name: `Zyxwana ${n}` })),
      'mistake',
    );
    await withdrawImport(node.registry, node.registry.centre, 'mistake');
  });
  await killRepeatedly('erase', copyOf(template), async (dir) => {
    await using node = await reopened(dir, weekLater);
    await keepHouse(node.registry);
    expect(filesHolding(dir, 'zyxwana')).toEqual([]);
    expect((await counted(node)).persons).toBe(SIZE);
  });
});
