import { expect, test } from 'vitest';
import { openNode } from '../../main/node/node.ts';
import { MAX_IN_LIST, selectIn } from '../../main/store/store.ts';
import { testNode } from '../support/nodes.ts';

const lease = (name: string, beat = 0) => ({ name, holder: 'test', beat });

test('a write is all or nothing, and unseen until it commits', async () => {
  const { store } = await testNode();
  const leases = () => store.read.selectFrom('leases').selectAll().execute();
  const failing = store.write(async (tx) => {
    await tx.insertRows('leases', [lease('a')]);
    expect(await tx.db.selectFrom('leases').selectAll().execute()).toEqual([lease('a')]);
    expect(await leases()).toEqual([]);
    await tx.insertRows('leases', [lease('a')]);
  });
  await expect(failing).rejects.toThrow(/unique/i);
  await store.write((tx) => tx.insertRows('leases', [lease('b')]));
  expect(await leases()).toEqual([lease('b')]);
});

test('takes any number of rows, and ignores or updates on conflict', async () => {
  const { store } = await testNode();
  const rows = Array.from({ length: 12 * MAX_IN_LIST }, (_, index) => lease(`n${index}`, 1));
  await store.write(async (tx) => {
    await tx.insertRows('leases', []);
    await tx.insertRows('leases', rows);
    await tx.insertRows('leases', [lease('n0', 5)], { key: ['name'], action: 'ignore' });
    await tx.insertRows('leases', [lease('n1', 2 ** 50)], { key: ['name'], action: 'update' });
  });
  const totals = await store.read
    .selectFrom('leases')
    .select(({ fn }) => [fn.countAll().as('count'), fn.sum('beat').as('sum')])
    .execute();
  expect(totals).toEqual([{ count: rows.length, sum: rows.length - 1 + 2 ** 50 }]);
  const names = rows.map(({ name }) => name);
  expect(
    await selectIn(names, (chunk) =>
      store.read.selectFrom('leases').select('name').where('name', 'in', chunk).execute(),
    ),
  ).toHaveLength(rows.length);
});

test('orders text by its bytes, keeps bytes as they are, and finds nothing for a NUL', async () => {
  const { store } = await testNode();
  const hashes = ['B', 'a b', 'a-c', 'aB', 'ab', 'z', 'é', 'محمد', '李'];
  const bytes = Buffer.from([0, 255, 92, 39]);
  await store.write((tx) =>
    tx.insertRows(
      'photos',
      hashes.toReversed().map((hash) => ({ hash, bytes })),
    ),
  );
  const photos = store.read.selectFrom('photos').selectAll();
  expect(await photos.orderBy('hash').execute()).toEqual(hashes.map((hash) => ({ hash, bytes })));
  expect(await photos.where('hash', '=', 'z\0').execute()).toEqual([]);
  await store.scrub();
  expect(await store.findDamage()).toEqual([]);
});

test('writers on separate connections take turns, so a counter has no gaps and no repeats', async () => {
  const node = await testNode();
  await using other = await openNode({ dataDir: node.dataDir });
  const takeNumber = ({ store }) =>
    store.write(async (tx) => {
      const taken = await tx.db.selectFrom('leases').select('name').execute();
      await tx.insertRows('leases', [lease(String(taken.length), taken.length)]);
      return taken.length;
    });
  const numbers = await Promise.all(Array.from({ length: 40 }, (_, index) => takeNumber(index % 2 ? node : other)));
  expect(numbers.sort((a, b) => a - b)).toEqual([...numbers.keys()]);
});
