import { once } from 'node:events';
import { describe, expect, test } from 'vitest';
import { tidyBundles } from '../../main/liberouter/bundle-store.ts';
import { MOST_LINKS_PER_CALLER } from '../../main/liberouter/listener.ts';
import { MOST_PARCEL_BYTES } from '../../main/liberouter/publishing/for-centres.ts';
import { routerSettings } from '../../main/liberouter/settings.ts';
import { listSources } from '../../main/liberouter/sources.ts';
import type { Node } from '../../main/node/node.ts';
import { addNote, deletePerson, registerPerson } from '../../main/registry/author-actions.ts';
import { addAnchor } from '../../main/registry/authority-actions.ts';
import { merge } from '../../main/registry/merge-actions.ts';
import { blockSource, reinstateSource } from '../../main/registry/source-actions.ts';
import { restrict } from '../../main/registry/staff-actions.ts';
import { sumOf } from '../../shared/router-visit.ts';
import { DAY } from '../../shared/time.ts';
import { addPersons, digestsOf } from '../support/deployment.ts';
import { testClock, testNode, testStaff, trustEachOther } from '../support/nodes.ts';
import { filesHolding, seen } from '../support/records.ts';
import {
  dialIn,
  eventually,
  exchange,
  phoneId,
  phoneNote,
  phonePerson,
  testNetwork,
  testRouter,
} from '../support/routers.ts';

const register = async (node: Node, full_name: string, more = {}, signer = node.registry.centre) =>
  (
    await registerPerson(node.registry, signer, {
      person: { full_name, age: '40', home_street: '9 Secret Street' },
      ...more,
    })
  ).id;

describe('parcels', () => {
  test.each(['url', 'apiUrl'] as const)(
    'over %s, two centres end with one log, and a listener learns only the public view',
    async (link) => {
      const [north, south, listener, router] = [
        await testNode(),
        await testNode(),
        await testNode(),
        await testRouter(),
      ];
      await trustEachOther(north, south);
      const volunteer = await testStaff(north, 'volunteer', 'Vera');
      const [one, twin] = [await register(north, 'Ines Roca', {}, volunteer), await register(north, 'Inés Roca')];
      const hidden = await register(north, 'Hidden Witness', { restricted: 'at risk' });
      const mistake = await register(north, 'Entered Twice');
      await merge(north.registry, north.registry.centre, [one, twin]);
      await deletePerson(north.registry, north.registry.centre, mistake);
      await addPersons(north, 150, 1);
      await register(south, 'Joan Mas');

      for (const node of [north, south, north, listener])
        expect((await exchange(node, router[link])).received.refused).toBe(node === listener ? 150 : 0);
      expect(await digestsOf(north, south)).toHaveLength(1);
      const found = await seen(south, one);
      expect(found?.records.map(({ provenance }) => provenance.trust)).toEqual(['signed', 'signed']);
      expect(found?.person.home_street).toBe('9 Secret Street');
      expect([(await seen(south, hidden))?.restricted, await seen(south, mistake)]).toEqual([true, undefined]);
      expect(
        Buffer.concat([...router.held.values()].map(({ bytes }) => bytes))
          .toString()
          .match(/Secret|Witness|Twice|BEGIN CERT/),
      ).toBeNull();
      expect(filesHolding(listener.dataDir, 'Witness')).toEqual([]);

      const size = router.held.size;
      for (const node of [south, north]) await exchange(node, router[link]);
      expect(router.held.size).toBe(size);
    },
  );

  test('they are packed again for a newly trusted centre, and before they lapse', async () => {
    const clock = testClock(new Date().toISOString());
    const [north, south, west] = [await testNode({ clock }), await testNode({ clock }), await testNode({ clock })];
    const router = await testRouter({ now: clock.now });
    const hidden = await register(north, 'Hidden Witness', { restricted: 'at risk' });
    expect((await exchange(north, router.url)).handedOver.parcels).toBe(0);
    await trustEachOther(north, south);
    expect((await exchange(north, router.url)).handedOver.parcels).toBe(1);
    await addAnchor(north.registry, west.identity.certificate.pem);
    expect((await exchange(north, router.url)).handedOver.parcels).toBe(1);

    expect((await exchange(west, router.url)).problems).toMatchObject([
      { message: expect.stringContaining('not trusted here') },
    ]);
    expect((await exchange(west, router.url)).received.bundles).toBe(0);
    await addAnchor(west.registry, north.identity.certificate.pem);
    await exchange(west, router.url);
    expect((await seen(west, hidden))?.person.full_name).toBe('Hidden Witness');

    clock.advance(26 * DAY);
    expect((await exchange(north, router.url)).handedOver.parcels).toBe(1);
  });

  test('a restriction deep in a backlog that the budget cuts short still travels', async () => {
    const [north, south, router] = [await testNode(), await testNode(), await testRouter()];
    await trustEachOther(north, south);
    const id = await register(north, 'Hidden Witness');
    await addPersons(north, 900, 1, 100);
    await restrict(north.registry, north.registry.centre, id, 'at risk');
    await addPersons(north, 30, 2, 1);
    await north.store.write(async (tx) =>
      routerSettings.write(tx, { ...(await routerSettings.read(tx.db)), budget: 3 }),
    );

    expect((await exchange(north, router.url)).heldBack.batches).toBeGreaterThan(0);
    await exchange(south, router.url);
    expect((await seen(south, id))?.restricted).toBe(true);
    expect((await exchange(north, router.url)).handedOver.parcels).toBe(0);
  });

  test('live parcels never come to more than their limit', async () => {
    const [north, south, router] = [await testNode(), await testNode(), await testRouter()];
    await trustEachOther(north, south);
    await register(north, 'Ines Roca');
    await exchange(north, router.url);
    await register(north, 'Joan Mas');
    const next = async (liveBytes: number) => {
      await north.store.write(({ db }) =>
        db.updateTable('bundles').set({ size: liveBytes }).where('made_as', '=', 'parcels').execute(),
      );
      const { handedOver, heldBack } = await exchange(north, router.url);
      return { parcels: handedOver.parcels, heldBack: heldBack.batches };
    };
    expect(await next(20 * MOST_PARCEL_BYTES)).toEqual({ parcels: 0, heldBack: 1 });
    expect(await next(MOST_PARCEL_BYTES - 100)).toEqual({ parcels: 0, heldBack: 1 });
    expect(await next(MOST_PARCEL_BYTES - 10_000)).toEqual({ parcels: 1, heldBack: 0 });
  });

  test('on a link that stays up, small changes are gathered, but a restriction does not wait', async () => {
    const [north, south, router] = [
      await testNode({ clock: testClock(new Date().toISOString()) }),
      await testNode(),
      await testRouter(),
    ];
    await trustEachOther(north, south);
    const id = await register(north, 'Ines Roca');
    const network = await testNetwork(north, { routers: [router.url], tickMs: 4 });
    const reaches = (parcels: number, batches: number) =>
      eventually(() =>
        expect(network.links.visits[0]).toMatchObject({ quiet: true, handedOver: { parcels }, heldBack: { batches } }),
      );
    for (let round = 1; round <= 10; round++) {
      await reaches(round, 0);
      await addNote(north.registry, north.registry.centre, id, { author_name: 'Desk', text: `Note ${round}` });
    }
    await reaches(10, 1);
    network.exchangeNow();
    await reaches(11, 0);
    await restrict(north.registry, north.registry.centre, id, 'at risk');
    await reaches(12, 0);
  });
});

describe('a listening node', () => {
  test('carries every service byte for byte between stock routers, and adds nothing of its own', async () => {
    const [relay, here, there] = [
      await testNetwork(await testNode(), { listen: 0 }),
      await testRouter(),
      await testRouter(),
    ];
    here.phone.register(phonePerson(1), [phoneNote(1, 1), phoneNote(2, 1, { status: undefined })]);
    here.publish('Demo', new Map([['blob', Buffer.from('other service')]]));
    here.dial(relay.url);
    await eventually(() => expect(relay.links.visits[0]).toMatchObject({ quiet: true, received: { bundles: 2 } }));
    there.dial(relay.url);
    await eventually(() => expect(there.held.size).toBe(2));
    there.phone.register(phonePerson(2));
    await eventually(() =>
      expect(relay.links.visits.map(({ quiet, routerBundles }) => quiet && routerBundles)).toEqual([3, 3]),
    );
    const bytesOf = (router: typeof here) =>
      new Map([...router.held].map(([id, { bytes }]) => [id, bytes.toString('hex')]));
    expect(bytesOf(there)).toEqual(bytesOf(here));
    expect(there.traffic.received).toHaveLength(2);
  });

  test('lets a centre pull and publish, once, and passes on no one who is restricted there', async () => {
    const [node, centre, shelter] = [await testNode(), await testNode(), await testRouter()];
    for (const n of [1, 2]) shelter.phone.register(phonePerson(n));
    const relay = await testNetwork(node, { listen: 0, routers: [shelter.url] });
    await eventually(() => expect(relay.links.visits[0]?.received.persons).toBe(2));
    await restrict(node.registry, node.registry.centre, phoneId(2), 'at risk');
    const id = await register(centre, 'Ines Roca');
    expect(await exchange(centre, relay.url)).toMatchObject({
      failure: undefined,
      received: { bundles: 1, persons: 1 },
      handedOver: { others: 1 },
    });
    await eventually(() => expect(shelter.phone.refresh().persons.has(id)).toBe(true));
    const again = await exchange(centre, relay.url);
    expect([again.received.bundles, sumOf(again.handedOver), again.failure]).toEqual([0, 0, undefined]);
  });

  test('carries bundles even if its own date is years ahead', async () => {
    const node = await testNode({ clock: testClock(new Date(Date.now() + 900 * DAY).toISOString()) });
    const [here, there] = [await testRouter(), await testRouter()];
    here.phone.register(phonePerson(1));
    for (const { url } of [here, there]) await exchange(node, url, { isRelay: true });
    expect([...there.held.keys()]).toEqual([...here.held.keys()]);
  });

  test('stores no more from a stranger than its allowance, whatever names it uses', async () => {
    const each = { bundles: 5, bytes: 100_000 };
    const node = await testNode();
    const relay = await testNetwork(node, { listen: 0, callerLimits: { each, all: each } });
    for (const [index, count] of [4, 300].entries()) {
      const stranger = await testRouter();
      stranger.publish('Demo', new Map([['blob', Buffer.alloc(each.bytes + 1)]]));
      for (let n = 0; n < count; n++) stranger.phone.register(phonePerson(`${index}.${n}`));
      stranger.dial(relay.url);
      await eventually(() =>
        expect(relay.links.visits[index]).toMatchObject({ quiet: true, failure: { code: 'router-allowance' } }),
      );
    }
    expect(relay.links.visits.map(({ received }) => received.persons)).toEqual([4, 1]);

    await tidyBundles(node.store, node.clock.now(), 5000);
    expect(await node.store.read.selectFrom('bundle_bytes').select('id').execute()).toHaveLength(2);
  });

  test('hangs up on too many links and on garbage', async () => {
    const relay = await testNetwork(await testNode(), { listen: 0, tickMs: 100 });
    await once(dialIn(relay.url).resume().end('GET / HTTP/1.1\r\n\r\n'), 'close');

    const sockets = Array.from({ length: 40 }, () => dialIn(relay.url).resume());
    await eventually(() => expect(sockets.filter(({ destroyed }) => !destroyed)).toHaveLength(MOST_LINKS_PER_CALLER));
  });

  test('does not link to itself, nor twice to one router', async () => {
    const router = await testRouter();
    const network = await testNetwork(await testNode(), { listen: 0 });
    await network.change({ addresses: [network.url, router.url, `${router.apiUrl}`] });
    await eventually(() =>
      expect(network.links.routers.map(({ failure }) => failure?.code).sort()).toEqual([
        'router-self',
        'router-twice',
        undefined,
      ]),
    );
  });
});

test('blocking a source sets aside what it sent and stops the rest, until it is unblocked', async () => {
  const [node, truck, rogue] = [await testNode(), await testRouter(), await testRouter()];
  const { registry } = node;
  truck.phone.register(phonePerson(1));
  rogue.phone.register(phonePerson(2));
  await truck.meet(rogue.url);
  await exchange(node, truck.url);
  await blockSource(registry, registry.centre, rogue.eid, 'false reports');
  expect([(await seen(node, phoneId(1)))?.id, await seen(node, phoneId(2))]).toEqual([phoneId(1), undefined]);
  expect((await listSources(registry))[0]).toMatchObject({ source: rogue.eid, bundles: 1, isBlocked: true });

  rogue.phone.register(phonePerson(3));
  await truck.meet(rogue.url);
  expect((await exchange(node, truck.url)).received).toMatchObject({ bundles: 0, turnedAway: 1 });
  expect((await exchange(node, rogue.url)).failure?.code).toBe('router-blocked');

  const network = await testNetwork(node, { routers: [truck.url] });
  await eventually(() => expect(network.links.visits[0]?.quiet).toBe(true));
  await reinstateSource(registry, registry.centre, rogue.eid);
  network.exchangeNow();
  await eventually(() => expect(network.links.visits[0]?.received).toMatchObject({ persons: 1, turnedAway: 0 }));
  expect([(await seen(node, phoneId(2)))?.id, (await seen(node, phoneId(3)))?.id]).toEqual([phoneId(2), phoneId(3)]);
});
