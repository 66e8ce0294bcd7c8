import { cpSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { openNode } from '../../main/node/node.ts';
import { addNote, deletePerson, registerPerson } from '../../main/registry/author-actions.ts';
import { loadCase } from '../../main/registry/cases.ts';
import { eraseDue } from '../../main/registry/erasure.ts';
import { lastBatchSeq } from '../../main/registry/log-reader.ts';
import { restore, restrict } from '../../main/registry/staff-actions.ts';
import { listCentres } from '../../main/sync/centres.ts';
import { exchangeWith } from '../../main/sync/connect.ts';
import { joinServer } from '../../main/sync/join.ts';
import { deliveryOf, summariseServers } from '../../main/sync/overview.ts';
import { listServers } from '../../main/sync/peers.ts';
import { DAY, HOUR, YEAR } from '../../shared/time.ts';
import { addPersons, digestsOf, stayLinked, sync, testCentre, testLink, testServer } from '../support/deployment.ts';
import { deliver, tempDir, testClock, testNode, testStaff } from '../support/nodes.ts';

const soon = { timeout: 60_000, interval: 25 };

describe('one exchange', () => {
  test('what a centre signed before it joined counts everywhere', async () => {
    const server = await testServer();
    const early = await testNode();
    const ana = await testStaff(early, 'volunteer', 'Ana');
    const { id } = await registerPerson(early.registry, ana, { person: { full_name: 'Rosa Vidal' } });
    await joinServer(early, await server.invite('Orihuela'));
    const other = await testCentre(server);
    await sync(early);
    await sync(other);

    const { provenance } = (await loadCase(other.registry, id, 'staff')).records[0];
    expect(provenance).toMatchObject({ trust: 'signed', signature: { by: { name: 'Ana', centre: 'Orihuela' } } });
    expect(await digestsOf(other, server.node)).toHaveLength(1);
  });

  test('costs under 4 KB when nothing is new, and shows no name on the wire', async () => {
    const server = await testServer();
    const link = await testLink(server.url);
    const centre = await testCentre(server, { url: link.url, name: 'Almoradí' });
    const crossed: Buffer[] = [];
    link.tap = (bytes) => crossed.push(bytes);
    await addPersons(centre, 300, 1, 3);
    expect(await sync(centre)).toMatchObject({ sent: 302, refused: 0 });

    link.bytes = { up: 0, down: 0 };
    const report = await sync(centre);
    expect(report).toMatchObject({ sent: 0, received: 0 });
    expect(link.bytes.up + link.bytes.down).toBeLessThan(2500);
    expect(Buffer.concat(crossed).includes(centre.registry.centre.fingerprint)).toBe(false);
  });

  test('resumes after cuts without sending again what was stored', async () => {
    const server = await testServer();
    const link = await testLink(server.url);
    const centre = await testCentre(server, { url: link.url });
    await addPersons(centre, 1000, 2, 20);
    const receive = vi.spyOn(server.node.registry, 'receive');
    link.conditions.fault = (direction) => (direction === 'up' ? { kind: 'cut', afterBytes: 25_000 } : undefined);
    await sync(centre);

    const outcomes = (await Promise.all(receive.mock.results.map(({ value }) => value))).flat();
    expect(link.bytes.up).toBeGreaterThan(50_000);
    expect(outcomes.filter(({ outcome }) => outcome !== 'stored')).toEqual([]);
    expect(await digestsOf(centre, server.node)).toHaveLength(1);
  });

  test.each(['up', 'down'])('gets a large batch %s a link that is cut every 12 KB', async (way) => {
    const server = await testServer();
    const link = await testLink(server.url);
    const centre = await testCentre(server, { url: link.url });
    await addPersons(way === 'up' ? centre : server.node, 700, 2);
    link.conditions.fault = (direction) => (direction === way ? { kind: 'cut', afterBytes: 12_000 } : undefined);
    await sync(centre);
    expect(link.bytes[way]).toBeGreaterThan(3 * 12_000);
    expect(await digestsOf(centre, server.node)).toHaveLength(1);
  });

  test('sends a restriction ahead of older records', async () => {
    const server = await testServer();
    const centre = await testCentre(server);
    const [id] = await addPersons(centre, 20, 3, 5);
    await restrict(centre.registry, centre.registry.centre, id, 'At risk');
    await sync(centre);
    const arrivals = await server.node.store.read.selectFrom('entries').select('kind').orderBy('seq').execute();
    expect(arrivals.map(({ kind }) => kind).filter((kind) => kind !== 'certificate')).toEqual([
      'restrict',
      ...Array(20).fill('person'),
    ]);
  });

  test('does not send what came by another road', async () => {
    const server = await testServer();
    const centre = await testCentre(server);
    await addPersons(centre, 50, 4, 5);
    await deliver(centre, server.node);
    await addPersons(server.node, 1, 5);
    await addPersons(centre, 5, 6);
    await deliver(centre, server.node);
    const session = await exchangeWith(centre, (await listServers(centre.store.read))[0]);
    await session.close();
    expect([session.sender.sent, session.incoming.received, session.incoming.left]).toEqual([0, 3, 0]);
    expect(await summariseServers(centre.store.read)).toMatchObject([{ waiting: 0 }]);
  });

  test('a damaged batch is refused and reported, and the rest arrives', async () => {
    const server = await testServer();
    const centre = await testCentre(server);
    const [damaged, sound] = await addPersons(centre, 2, 5, 1);
    await centre.store.write(({ db }) =>
      db
        .updateTable('entries')
        .set({ salt: '0'.repeat(32) })
        .where('id', '=', damaged)
        .execute(),
    );

    for (let round = 0; round < 2; round++) expect(await sync(centre)).toMatchObject({ refused: 1 });
    expect(await loadCase(server.node.registry, damaged, 'staff')).toBeUndefined();
    const isDelivered = async (id: string) =>
      (await deliveryOf(centre.store.read, await loadCase(centre.registry, id, 'staff')))[0].complete;
    expect([await isDelivered(damaged), await isDelivered(sound)]).toEqual([false, true]);
  });

  test.each([-20 * YEAR, 3 * HOUR, 20 * YEAR])(
    'a clock that is out by %d ms is reported and loses nothing',
    async (offset) => {
      const server = await testServer({ node: await testNode({ clock: testClock() }) });
      const clock = testClock();
      clock.jump(offset);
      const centre = await testCentre(server, { clock });
      await addPersons(centre, 3, 6);
      await addPersons(server.node, 3, 7);
      expect(await sync(centre)).toMatchObject({ clockOffsetMs: -offset });
      expect(await digestsOf(centre, server.node)).toHaveLength(1);
    },
  );

  test('erased content is fetched again when its record is restored', async () => {
    const server = await testServer({ node: await testNode({ clock: testClock() }) });
    const clock = testClock();
    const centre = await testCentre(server, { clock });
    const owner = server.node.registry;
    const { id } = await registerPerson(owner, owner.centre, { person: { full_name: 'Amina Saidi' } });
    await deletePerson(owner, owner.centre, id);
    await sync(centre);
    clock.advance(8 * DAY);
    expect(await eraseDue(centre.registry)).toBe(1);
    expect(await sync(centre)).toMatchObject({ received: 0 });

    await restore(owner, owner.centre, id);
    await sync(centre);
    expect((await loadCase(centre.registry, id, 'staff'))?.person.full_name).toBe('Amina Saidi');
  });
});

describe('after a restore from an old backup', () => {
  async function copyOf(dataDir: string) {
    const copy = tempDir();
    cpSync(dataDir, copy, { recursive: true });
    return copy;
  }

  test('a server gets back what it lost, restrictions first, even from a centre that it has forgotten', async () => {
    const server = await testServer();
    const link = await testLink(server.url);
    const old = await testCentre(server, { url: link.url });
    await addPersons(old, 200, 1, 2);
    await sync(old);
    const backup = await copyOf(server.node.dataDir);

    const recent = await testCentre(server, { url: link.url });
    const lost = await addPersons(server.node, 6, 2, 2);
    await restrict(recent.registry, recent.registry.centre, (await addPersons(recent, 4, 3, 2))[0]);
    for (const centre of [recent, old]) await sync(centre);
    await server.close();

    const restored = await testServer({ node: await testNode({ dataDir: backup }) });
    link.targetPort = Number(new URL(restored.url).port);
    // These take the very sequence numbers that the lost batches had.
    await addPersons(restored.node, 8, 4, 1);
    const restoredAt = await lastBatchSeq(restored.node.store.read);
    const repair = await sync(recent);
    await sync(old);

    expect(await digestsOf(old, recent, restored.node)).toHaveLength(1);
    expect(await loadCase(restored.node.registry, lost[0], 'staff')).toBeDefined();
    expect(repair.sent).toBeLessThan(20);
    const arrivals = await restored.node.store.read
      .selectFrom('batches')
      .select('priority')
      .where('seq', '>', restoredAt)
      .orderBy('seq')
      .execute();
    expect(arrivals).toEqual(arrivals.toSorted((a, b) => a.priority - b.priority));
  });

  test('a centre gets back its own work and that of others', async () => {
    const server = await testServer();
    const centre = await testCentre(server);
    await sync(centre);
    const backup = await copyOf(centre.dataDir);
    await addPersons(centre, 10, 1, 2);
    await addPersons(server.node, 10, 2, 2);
    await sync(centre);

    await using restored = await openNode({ dataDir: backup });
    await addPersons(restored, 3, 3, 1);
    expect(await sync(restored)).toMatchObject({ sent: 3, received: 20 });
    expect(await digestsOf(restored, server.node)).toHaveLength(1);
  });
});

describe('live links', () => {
  test('carry changes both ways, say what the server has, and come back after an outage', async () => {
    const server = await testServer();
    const link = await testLink(server.url);
    const [north, south] = [await testCentre(server, { url: link.url }), await testCentre(server, { name: 'South' })];
    const { links } = stayLinked(north);
    stayLinked(south);
    const { id } = await registerPerson(south.registry, south.registry.centre, { person: { full_name: 'Rosa Vidal' } });
    await expect.poll(() => loadCase(north.registry, id, 'staff'), soon).toBeDefined();

    await server.close();
    await expect.poll(() => links.activityOf(server.node.registry.centre.fingerprint).state, soon).toBe('offline');
    await addNote(north.registry, north.registry.centre, id, { author_name: 'Ana', text: 'Seen at the school' });
    const isDelivered = async () =>
      (await deliveryOf(north.store.read, await loadCase(north.registry, id, 'staff')))[0].complete;
    expect(await isDelivered()).toBe(false);
    expect(await summariseServers(north.store.read)).toMatchObject([{ waiting: 1 }]);

    link.targetPort = Number(new URL((await testServer({ node: server.node })).url).port);
    await expect.poll(isDelivered, soon).toBe(true);
    expect((await loadCase(server.node.registry, id, 'staff')).notes).toHaveLength(1);
    expect(await listCentres(north)).toContainEqual(
      expect.objectContaining({ name: 'South', lastHeard: expect.any(Number) }),
    );
  });

  test('a further server syncs with the first, and a centre may name both', async () => {
    const first = await testServer();
    const second = await testServer();
    await joinServer(second.node, await first.invite('Second server'));
    const centre = await testCentre(first);
    await expect(joinServer(await testNode(), await second.invite())).rejects.toMatchObject({ code: 'no-root' });
    await joinServer(centre, await second.invite());
    expect(await summariseServers(centre.store.read)).toHaveLength(2);

    const [fromSecond] = await addPersons(second.node, 1, 1);
    await expect.poll(() => loadCase(first.node.registry, fromSecond, 'staff'), soon).toBeDefined();
    await first.close();
    const [fromCentre] = await addPersons(centre, 1, 2);
    stayLinked(centre);
    await expect.poll(() => loadCase(second.node.registry, fromCentre, 'staff'), soon).toBeDefined();
  });
});
