import { expect, test } from 'vitest';
import { testNode } from '../support/nodes.ts';
import { exchange, testNetwork, testRouter } from '../support/routers.ts';
import { driveRoute } from '../support/truck-route.ts';

test('every record reaches every node that may see it, by a truck with a stock router', async () => {
  const shelters = [await testRouter(), await testRouter()] as const;
  const truck = await testRouter();
  await driveRoute({
    phones: [shelters[0].phone, shelters[1].phone],
    async stopAtShelter(index) {
      await truck.meet(shelters[index].url);
      shelters[index].phone.refresh();
    },
    stopAtCentre: (centre) => exchange(centre, truck.url),
  });
  for (const { traffic, held } of [truck, ...shelters]) {
    expect(new Set(traffic.received).size).toBe(traffic.received.length);
    expect(Buffer.concat([...held.values()].map(({ bytes }) => bytes)).includes('Witness')).toBe(false);
  }
});

test('and by a truck that carries a listening node, which cannot read the parcels', async () => {
  const shelters = [await testRouter(), await testRouter()] as const;
  const node = await testNode();
  const truck = await testNetwork(node, { listen: 0 });
  await driveRoute({
    phones: [shelters[0].phone, shelters[1].phone],
    async stopAtShelter(index) {
      expect((await exchange(node, shelters[index].url, { isRelay: true })).failure).toBeUndefined();
      shelters[index].phone.refresh();
    },
    stopAtCentre: (centre) => exchange(centre, truck.url),
  });
  expect(
    await node.store.read.selectFrom('persons').select('full_name').where('full_name', 'like', '%Witness').execute(),
  ).toEqual([]);
  expect((await truck.status()).budget.used).toBe(0);
});
