import { test as anyTest, beforeAll, expect, onTestFinished } from 'vitest';
import { openNode } from '../../main/node/node.ts';
import { addPhoto } from '../../main/photos/case-photos.ts';
import { readPhoto } from '../../main/photos/photo-store.ts';
import { photoHash } from '../../main/photos/prepare.ts';
import { loadCase } from '../../main/registry/cases.ts';
import { adoptDatabase } from '../../main/server/adopt-database.ts';
import { createInvitation } from '../../main/server/invitations.ts';
import { joinServer } from '../../main/sync/join.ts';
import { addPersons, digestsOf, stayLinked, sync, testCentre, testLink, testServer } from '../support/deployment.ts';
import { tempDir, testNode } from '../support/nodes.ts';
import { startPostgres, type TestPostgres } from '../support/postgres.ts';
import { postgresPrograms } from '../support/postgres-path.ts';
import { startServerProcess } from '../support/server-process.ts';

const test = anyTest.runIf(postgresPrograms);
const soon = { timeout: 90_000, interval: 100 };
const silent = () => undefined;
let postgres: TestPostgres;
beforeAll(async () => {
  postgres = await startPostgres();
  return postgres.stop;
});

test('two processes on one database keep concurrent writers current, and either may die', async () => {
  const database = await postgres.createDatabase();
  const folders = [tempDir(), tempDir()];
  const processes = await Promise.all(folders.map((folder) => startServerProcess(folder, ['--database', database])));
  onTestFinished(async () => void (await Promise.all(processes.map((each) => each.stop('SIGKILL')))));
  await using shared = await openNode({ dataDir: folders[0] });

  const links = await Promise.all([0, 1, 1].map((index) => testLink(processes[index].url)));
  const centres = [];
  for (const [index, { url }] of links.entries()) {
    const centre = await testNode();
    await joinServer(centre, (await createInvitation(shared, { name: `Centre ${index}`, url })).invitation);
    stayLinked(centre);
    centres.push(centre);
  }
  const nodes = [shared, ...centres];
  await Promise.all(nodes.map((node, index) => addPersons(node, 15, index + 1, 1)));
  await expect.poll(() => digestsOf(...nodes), soon).toHaveLength(1);

  const writing = Promise.all(nodes.map((node, index) => addPersons(node, 15, index + 10, 1)));
  for (const link of links) link.targetPort = links[0].targetPort;
  await processes[1].stop('SIGKILL');
  await writing;
  await expect.poll(() => digestsOf(...nodes), soon).toHaveLength(1);
  expect(await centres[1].store.read.selectFrom('persons').select('id').execute()).toHaveLength(120);
  expect(processes[0].log()).not.toContain('"level":"error"');
});

test('a server moves from SQLite with its centres and photos, and outlives a restart of PostgreSQL', async () => {
  const before = await testServer();
  const link = await testLink(before.url);
  const centre = await testCentre(before, { url: link.url });
  const [id] = await addPersons(centre, 450, 1, 150);
  const photo = { bytes: Buffer.of(0, 1, 255), hash: photoHash(Buffer.of(0, 1, 255)) };
  await addPhoto(centre.registry, centre.registry.centre, id, photo);
  await sync(centre);
  const invitation = await before.invite('Invited before the move', link.url);

  const database = await postgres.createDatabase();
  await adoptDatabase(before.node.dataDir, database, silent);
  await expect(addPersons(before.node, 1, 2)).rejects.toThrow(/moved to PostgreSQL/);
  await before.close();
  const after = await testServer({ node: await testNode({ dataDir: before.node.dataDir }) });
  link.targetPort = Number(new URL(after.url).port);
  expect(after.node.store.dialect).toBe('postgres');
  expect(await loadCase(after.node.registry, id, 'staff')).toEqual(await loadCase(before.node.registry, id, 'staff'));
  expect(await readPhoto(after.node.store.read, photo.hash)).toEqual(photo.bytes);
  expect(await sync(centre)).toMatchObject({ sent: 0, received: 0 });
  await joinServer(await testNode(), invitation);

  stayLinked(centre);
  await postgres.crash();
  await addPersons(centre, 5, 3, 1);
  expect((await fetch(`${after.url}/healthz`)).status).toBe(503);
  await postgres.start();
  await expect.poll(() => digestsOf(centre, after.node), soon).toHaveLength(1);
  expect((await fetch(`${after.url}/healthz`)).status).toBe(200);

  await expect(adoptDatabase(centre.dataDir, database, silent)).rejects.toMatchObject({ code: 'database-in-use' });
  await expect(adoptDatabase(after.node.dataDir, await postgres.createDatabase(), silent)).rejects.toMatchObject({
    code: 'database-empty',
  });
});

test('a wrong address is explained without its password', async () => {
  const missing = new URL('missing', await postgres.createDatabase()).href;
  const failure = await adoptDatabase(tempDir(), missing, silent).catch((error) => error);
  expect(failure).toMatchObject({ code: 'database-refused', message: expect.stringContaining('does not exist') });
  expect(failure.message).not.toContain('throwaway');
  await expect(adoptDatabase(tempDir(), 'mysql://x', silent)).rejects.toMatchObject({ code: 'usage' });
});
