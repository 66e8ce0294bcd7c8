import { expect, test } from 'vitest';
import { Matcher } from '../../main/matching/duplicates/matcher.ts';
import { progressSetting } from '../../main/matching/duplicates/progress.ts';
import { keepHouse } from '../../main/registry/housekeeping.ts';
import { markDifferent, merge, undoDecision, unmerge } from '../../main/registry/merge-actions.ts';
import { namePlace } from '../../main/registry/place-actions.ts';
import { takeDown } from '../../main/registry/staff-actions.ts';
import { DAY } from '../../shared/time.ts';
import { inventPeople, inventPersons } from '../support/invented-people.ts';
import { testClock, testNode } from '../support/nodes.ts';
import { aNote, imported } from '../support/records.ts';
import { ILKA, idOf, idsOf, queueOf, report, TOMAS } from './support.ts';

/** Enough others that a few changes are matched one by one, not by a full pass. */
async function busyCentre(clock = testClock()) {
  const node = await testNode({ clock });
  await imported(
    node,
    inventPersons(80).map((person) => ({ person })),
  );
  const matcher = new Matcher(node);
  await matcher.catchUp();
  const groups = async () => (await queueOf(node, matcher)).map(({ ids }) => ids);
  return { node, registry: node.registry, centre: node.registry.centre, matcher, groups };
}

test('the queue follows arrivals, edits, news and removals', async () => {
  const { node, registry, centre, matcher, groups } = await busyCentre();
  await imported(node, [...report('a', ILKA, 'believed_missing'), ...report('t1', TOMAS), ...report('t2', TOMAS)]);
  expect(await groups()).toEqual([idsOf('t1', 't2')]);

  await imported(node, report('b', { full_name: 'Ilka Warga', age: '41' }, 'believed_alive'));
  expect((await queueOf(node, matcher))[0]).toMatchObject({ ids: idsOf('a', 'b'), news: 'reunion' });

  await imported(node, [
    aNote(idOf('later'), idOf('b'), { status: 'believed_dead', source_date: '2030-02-05T00:00:00Z' }),
  ]);
  expect((await queueOf(node, matcher))[0]).toMatchObject({ ids: idsOf('a', 'b'), news: 'death' });

  await imported(node, report('b', { full_name: 'Noemi Brennholt', source_date: '2030-02-09T00:00:00Z' }));
  await takeDown(registry, centre, idOf('t2'), 'A test entry');
  expect(await groups()).toEqual([]);
  expect((await progressSetting.read(node.store.read)).sizeAtFullPass).toBe(80);
});

test('decisions are remembered, by a new process too, until they are undone', async () => {
  const { node, registry, centre, groups } = await busyCentre();
  await imported(
    node,
    ['a', 'b', 'c'].flatMap((name) => report(name, ILKA)),
  );
  expect(await groups()).toEqual([idsOf('a', 'b', 'c')]);

  await merge(registry, centre, idsOf('a', 'b'));
  expect(await groups()).toEqual([idsOf('b', 'c')]);

  const { entries } = await markDifferent(registry, centre, idsOf('a', 'c'));
  expect(await groups()).toEqual([]);
  await new Matcher(node).catchUp({ rebuild: true });
  expect(await groups()).toEqual([]);

  await undoDecision(registry, centre, entries);
  expect(await queueOf(node)).toMatchObject([{ ids: idsOf('b', 'c') }]);
  await unmerge(registry, centre, idOf('a'));
  expect(await groups()).toEqual([idsOf('a', 'b', 'c')]);
});

test('an imported link is proposed however unlike the records are, once both have arrived', async () => {
  const { node, registry, centre, matcher, groups } = await busyCentre();
  await imported(node, [...report('a', ILKA), aNote(idOf('link'), idOf('a'), { linked_person_record_id: idOf('t') })]);
  expect(await groups()).toEqual([]);
  await imported(node, report('t', TOMAS));
  expect(await queueOf(node, matcher)).toMatchObject([
    { ids: idsOf('a', 't'), band: 'possible', reasons: expect.arrayContaining(['linked']) },
  ]);
  await markDifferent(registry, centre, idsOf('a', 't'));
  expect(await groups()).toEqual([]);
});

test('the person’s own phone in a note counts, and a reporter’s does not', async () => {
  const { node, matcher } = await busyCentre();
  await imported(node, [
    ...report('a', ILKA),
    ...report('b', ILKA),
    aNote(idOf('n1'), idOf('a'), { phone_of_found_person: '655010203' }),
  ]);
  await imported(node, [aNote(idOf('n2'), idOf('b'), { author_phone: '655010203' })]);
  expect((await queueOf(node, matcher))[0]?.reasons).not.toContain('sameContact');
  await imported(node, [
    aNote(idOf('n3'), idOf('b'), {
      author_phone: '655 010 203',
      status: 'is_note_author',
      author_made_contact: 'true',
    }),
  ]);
  expect((await queueOf(node, matcher))[0]?.reasons).toContain('sameContact');
});

test('towns are placed by the gazetteer', async () => {
  const node = await testNode();
  await imported(node, [
    ...report('a', { ...ILKA, home_city: 'Rojales' }),
    ...report('b', { ...ILKA, home_city: 'Benijófar' }),
  ]);
  expect((await queueOf(node))[0]?.reasons).toContain('townsNear');
});

test('a place that staff name later counts from the next full pass', async () => {
  const node = await testNode();
  await imported(node, [
    ...report('a', { ...ILKA, home_city: 'Rojales' }),
    ...report('b', { ...ILKA, home_city: 'Campamento del Azud' }),
  ]);
  const matcher = new Matcher(node);
  expect((await queueOf(node, matcher))[0]?.reasons).toContain('townDiffers');
  const place = { name: 'Campamento del Azud', latitude: 38.1, longitude: -0.73, shelter: true };
  await namePlace(node.registry, node.registry.centre, place);
  await matcher.catchUp({ rebuild: true });
  expect((await queueOf(node, matcher))[0]?.reasons).toContain('townsNear');
});

test('erasure removes a person from the queue even if no matcher runs, and the rest of the group returns', async () => {
  const clock = testClock();
  const { node, registry, centre, groups } = await busyCentre(clock);
  await imported(node, [...report('a', ILKA), ...report('b', ILKA), ...report('c', ILKA)]);
  expect(await groups()).toHaveLength(1);
  await takeDown(registry, centre, idOf('a'), 'Asked to be forgotten');
  clock.advance(8 * DAY);
  await keepHouse(registry);
  for (const table of ['proposals', 'proposal_members'] as const)
    expect(await node.store.read.selectFrom(table).selectAll().execute()).toEqual([]);
  expect(await groups()).toEqual([idsOf('b', 'c')]);
});

test('two matchers that take records a few at a time agree with a full pass', async () => {
  const node = await testNode();
  const records = Array.from(inventPeople({ count: 720, duplicateShare: 0.2, seed: 4 }), ({ person }) => ({ person }));
  const matchers = [new Matcher(node), new Matcher(node)];
  await imported(node, records.slice(0, 600));
  await matchers[0]?.catchUp();
  for (let from = 600; from < records.length; from += 10) {
    await imported(node, records.slice(from, from + 10));
    await Promise.all(matchers.map((matcher) => matcher.catchUp()));
  }
  const groupsFrom = async (least: number) =>
    (await queueOf(node)).filter(({ score }) => score >= least).map(({ ids }) => ids);
  const [gradual, gradualSure] = [await groupsFrom(0), await groupsFrom(0.99)];
  await new Matcher(node).catchUp({ rebuild: true });
  expect(gradual.length).toBeGreaterThan(90);
  // The weights were learnt from fewer records, so only a borderline pair may fall differently.
  expect(gradual).toEqual(expect.arrayContaining(await groupsFrom(0.99)));
  expect(await groupsFrom(0)).toEqual(expect.arrayContaining(gradualSure));
});
