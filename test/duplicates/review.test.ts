import { expect, test, vi } from 'vitest';
import * as feature from '../../main/console/features/duplicates.ts';
import { mergeNearCertain } from '../../main/matching/duplicates/auto-merge.ts';
import { markDifferent, merge } from '../../main/registry/merge-actions.ts';
import { restrict } from '../../main/registry/staff-actions.ts';
import { duplicatesApi as api, MAX_QUEUE_PAGE, reunionsFound } from '../../shared/api/duplicates.ts';
import { MAX_GROUP_SIZE } from '../../shared/duplicates.ts';
import { testConsole } from '../support/console.ts';
import { deliver, testNode, trustEachOther } from '../support/nodes.ts';
import { imported, seen } from '../support/records.ts';
import { ILKA, idOf, idsOf, report, TOMAS } from './support.ts';

async function reviewing() {
  const centre = await testConsole({ features: [feature] });
  const staff = await centre.signIn('coordinator', 'Amparo');
  async function queue() {
    await vi.waitUntil(async () => (await staff.call(api.summary)).isCurrent, { timeout: 50_000 });
    return staff.call(api.queue, { view: 'all', limit: 20 });
  }
  return { ...centre, staff, queue, groups: async () => (await queue()).map(({ ids }) => ids) };
}

test('a reunion comes first, is announced once, and decisions are signed and can be undone', async () => {
  const { node, engine, staff, queue, groups } = await reviewing();
  const emit = vi.spyOn(engine.host, 'emit');
  const announcements = () =>
    emit.mock.calls.filter(([event]) => event === reunionsFound).map(([, payload]) => payload);
  await imported(node, [
    ...['t1', 't2', 't3'].flatMap((name) => report(name, TOMAS)),
    ...report('a', ILKA, 'believed_missing'),
    ...report('b', ILKA, 'believed_alive'),
  ]);
  expect(await queue()).toMatchObject([{ ids: idsOf('a', 'b'), news: 'reunion' }, { ids: idsOf('t1', 't2', 't3') }]);
  expect((await staff.call(api.summary)).counts).toEqual({
    all: 2,
    reunions: 1,
    likely: 2,
    possible: 0,
    contradictions: 0,
  });
  expect(await staff.call(api.queue, { view: 'routine', limit: 5 })).toHaveLength(1);

  const { entries } = await staff.call(api.same, { ids: idsOf('t1', 't2'), except: idsOf('t3'), reason: 'Same scar' });
  expect(await groups()).toEqual([idsOf('a', 'b')]);
  expect((await seen(node, idOf('t1')))?.links).toMatchObject([{ by: { name: 'Amparo' }, reason: 'Same scar' }]);
  expect((await staff.call(api.about, { id: idOf('t3') })).refusals).toMatchObject([{ other: { id: idOf('t2') } }]);

  await staff.call(api.undo, { entries });
  expect(await groups()).toEqual([idsOf('a', 'b'), idsOf('t1', 't2', 't3')]);
  expect(announcements()).toEqual([{ count: 1 }]);

  await staff.call(api.acceptMany, { groups: await groups(), reason: 'Looked through' });
  expect(await groups()).toEqual([]);

  await restrict(node.registry, staff.signer, idOf('a'), 'At risk');
  await staff.call(api.compare, { ids: idsOf('a', 't1') });
  expect(await node.store.read.selectFrom('audit').select('action').execute()).toContainEqual({
    action: 'opened-restricted',
  });

  const tooMany = Array.from({ length: 20 * MAX_QUEUE_PAGE }, () => idsOf('a', 'b'));
  await staff.call(api.acceptMany, { groups: tooMany.slice(0, MAX_QUEUE_PAGE), reason: 'Again' });
  await expect(staff.call(api.acceptMany, { groups: tooMany, reason: 'Again' })).rejects.toMatchObject({
    code: 'invalid-input',
  });
  await staff.call(api.compare, { ids: tooMany.flat().slice(0, MAX_GROUP_SIZE) });
  await expect(staff.call(api.compare, { ids: tooMany.flat() })).rejects.toMatchObject({ code: 'invalid-input' });
});

test('decisions that contradict each other, directly or through a third record, come back', async () => {
  const { node, staff, queue } = await reviewing();
  const other = await testNode();
  await trustEachOther(node, other);
  await imported(node, [
    ...report('a', ILKA),
    ...report('b', ILKA),
    ...['t1', 't2', 't3'].flatMap((name) => report(name, TOMAS)),
  ]);
  await deliver(node, other);
  await merge(node.registry, staff.signer, idsOf('a', 'b'), 'Same photo');
  await merge(node.registry, staff.signer, idsOf('t1', 't2', 't3'));
  await markDifferent(other.registry, other.registry.centre, idsOf('a', 'b'), 'Both are here');
  await markDifferent(other.registry, other.registry.centre, idsOf('t1', 't2'));
  await deliver(other, node);

  expect(await queue()).toMatchObject(
    [idsOf('a', 'b'), idsOf('t1', 't2')].map((ids) => ({ ids, isContradiction: true })),
  );
  const { decisions } = await staff.call(api.compare, { ids: idsOf('a', 'b'), asRecords: true });
  expect(decisions.map(({ reason }) => reason).sort()).toEqual(['Both are here', 'Same photo']);

  await staff.call(api.same, { ids: idsOf('a', 'b'), reason: 'Met her' });
  await staff.call(api.different, { ids: idsOf('t1', 't2'), reason: 'Met both' });
  expect(await queue()).toEqual([]);
  expect((await seen(node, idOf('a')))?.ids).toHaveLength(2);
  expect((await seen(node, idOf('t1')))?.ids).not.toContain(idOf('t2'));
});

test('nothing merges by itself until a coordinator asks, and then only what is beyond doubt', async () => {
  const { node, staff, groups } = await reviewing();
  const twice = (
    name: string,
    full_name: string,
    date_of_birth: string,
    statuses: ('believed_missing' | 'believed_alive')[] = [],
  ) =>
    [1, 2].flatMap((n) =>
      report(
        `${name}${n}`,
        { full_name, date_of_birth, home_city: 'Dolores', home_street: `Calle ${full_name}` },
        statuses[n - 1],
      ),
    );
  await imported(node, [
    ...twice('sure', 'Ilka Varga', '1989-05-17'),
    ...twice('sought', 'Noemi Brennholt', '1961-08-02', ['believed_missing', 'believed_alive']),
    ...twice('protected', 'Yusuf Mansour', '1974-12-23'),
    ...report('t1', TOMAS),
    ...report('t2', TOMAS),
  ]);
  await restrict(node.registry, staff.signer, idOf('protected1'), 'At risk');
  expect(await groups()).toHaveLength(4);

  await staff.call(api.setAutoMerge, true);
  await vi.waitUntil(async () => (await seen(node, idOf('sure1')))?.ids.length === 2, { timeout: 50_000 });
  expect((await groups()).map(([id]) => id).sort()).toEqual(idsOf('protected1', 'sought1', 't1'));

  await staff.call(api.unmerge, { id: idOf('sure1') });
  await groups();
  await mergeNearCertain(node.registry);
  expect(await groups()).toContainEqual(idsOf('sure1', 'sure2'));
});
