import { expect, test } from 'vitest';
import * as person from '../../main/console/features/person.ts';
import * as queues from '../../main/console/features/queues.ts';
import { deletePerson, registerPerson } from '../../main/registry/author-actions.ts';
import { keepHouse } from '../../main/registry/housekeeping.ts';
import { merge } from '../../main/registry/merge-actions.ts';
import { fileRequest, takeDown } from '../../main/registry/staff-actions.ts';
import { toPfifTime } from '../../pfif/model.ts';
import { noteApi, personApi } from '../../shared/api/person.ts';
import { QUEUE_PAGE, queuesApi } from '../../shared/api/queues.ts';
import { DAY, YEAR } from '../../shared/time.ts';
import { testConsole } from '../support/console.ts';
import { deliver, testClock, testNode } from '../support/nodes.ts';
import { aNote, aPerson, fromPhone, imported, PHONE_ID, seen } from '../support/records.ts';

async function setUp() {
  const clock = testClock();
  const centre = await testConsole({ node: await testNode({ clock }), features: [queues, person] });
  return { ...centre, clock, registry: centre.node.registry, coordinator: await centre.signIn('coordinator') };
}

test('a death is held, beside the notes that contradict it, until it is released or flagged', async () => {
  const { node, coordinator, signIn } = await setUp();
  const dead = { status: 'believed_dead', source_date: '2030-02-03T00:00:00Z' } as const;
  await imported(node, [
    aPerson('a/1'),
    aNote('a/n1', 'a/1', { status: 'believed_alive' }),
    aNote('a/n2', 'a/1', dead),
    aPerson('a/2'),
    aNote('a/n3', 'a/2', dead),
  ]);
  expect(
    (await coordinator.call(queuesApi.deaths)).items.map(({ person, contrary }) => [person.id, contrary.length]),
  ).toEqual([
    ['a/1', 1],
    ['a/2', 0],
  ]);
  expect((await (await signIn('caseworker')).call(queuesApi.decisions)).deaths).toBe(0);
  expect((await seen(node, 'a/2', 'public'))?.status).toBeUndefined();
  await coordinator.call(noteApi.flag, { id: 'a/n2', reason: 'A namesake' });
  await coordinator.call(noteApi.releaseDeath, { id: 'a/n3' });
  expect([(await seen(node, 'a/1', 'public'))?.status, (await seen(node, 'a/2', 'public'))?.status]).toEqual([
    'believed_alive',
    'believed_dead',
  ]);
  expect(await coordinator.call(queuesApi.deaths)).toEqual({ items: [], total: 0 });
});

test('differing copies of a person and of a note show only what differs, until someone has checked them', async () => {
  const { node, coordinator } = await setUp();
  const noteId = 'scampi-people-finder/77';
  await fromPhone(node, [aPerson(PHONE_ID), aNote(noteId, PHONE_ID)]);
  await fromPhone(node, [aPerson(PHONE_ID, { age: '14' }), aNote(noteId, PHONE_ID, { text: 'Gone.' })]);
  const { items } = await coordinator.call(queuesApi.conflicts);
  expect(items.map(({ copies }) => copies.map(({ values }) => values))).toEqual([
    [{ age: '40' }, { age: '14' }],
    [{ text: 'Seen.' }, { text: 'Gone.' }],
  ]);
  for (const { id } of items) await coordinator.call(queuesApi.settle, { id });
  expect((await coordinator.call(queuesApi.counts)).conflicts).toBe(0);
});

test('a request stays open if its answer fails, and a takedown covers every merged record', async () => {
  const { node, registry, coordinator } = await setUp();
  await imported(node, [aPerson('a/1'), aPerson('a/2'), aNote('a/n', 'a/1')]);
  await merge(registry, registry.centre, ['a/1', 'a/2']);
  await fileRequest(registry, registry.centre, 'a/1', { type: 'abuse', noteId: 'a/n', message: 'Insulting' });
  await fileRequest(registry, registry.centre, 'a/1', { type: 'takedown', message: 'This is me' });
  const [abuse = '', removal = ''] = (await coordinator.call(queuesApi.requests)).items.map(({ entry }) => entry);
  await expect(coordinator.call(queuesApi.answerRequest, { entry: abuse, answer: 'flag' })).rejects.toMatchObject({
    code: 'invalid-input',
  });
  await coordinator.call(queuesApi.answerRequest, { entry: abuse, answer: 'flag', reason: 'Abuse' });
  expect((await seen(node, 'a/1', 'public'))?.notes).toEqual([]);
  expect((await coordinator.call(queuesApi.requests)).total).toBe(1);
  await coordinator.call(queuesApi.answerRequest, { entry: removal, answer: 'takedown', reason: 'Their wish' });
  expect([await seen(node, 'a/1'), await seen(node, 'a/2')]).toEqual([undefined, undefined]);
  expect((await coordinator.call(queuesApi.requests)).total).toBe(0);
});

test('sought people about to expire are extended in bulk, past the first page; clones are only listed', async () => {
  const { node, clock, coordinator } = await setUp();
  const sought = (id: string) => [
    aPerson(id, { expiry_date: '2030-08-27T00:00:00Z' }),
    aNote(`${id}9999`, id, { status: 'information_sought' }),
  ];
  const ids = Array.from({ length: QUEUE_PAGE + 5 }, (_, n) => `scampi-people-finder/${n + 1}`);
  await fromPhone(node, [...ids.flatMap(sought), aPerson(PHONE_ID)]);
  await imported(node, sought('elsewhere/1'));
  expect((await coordinator.call(queuesApi.expiring)).total).toBe(0);
  clock.advance(170 * DAY);
  expect((await coordinator.call(queuesApi.expiring)).total).toBe(ids.length + 1);
  expect((await coordinator.call(queuesApi.decisions)).expiring).toBe(ids.length);
  expect(await coordinator.call(queuesApi.extend, { ids: ids.slice(0, 2), days: 90 })).toEqual({ extended: 2 });
  expect(await coordinator.call(queuesApi.extend, { ids: 'all', days: 90 })).toEqual({ extended: ids.length - 2 });
  expect((await coordinator.call(queuesApi.expiring)).items).toMatchObject([
    { person: { id: 'elsewhere/1' }, canExtend: false },
  ]);
});

test('hidden records say when they go and who can restore them', async () => {
  const { node, registry, clock, coordinator, signIn } = await setUp();
  const author = await signIn('caseworker');
  const { id } = await registerPerson(registry, author.signer, { person: { full_name: 'Tomás Brandt' } });
  await imported(node, [aPerson('a/1')]);
  await takeDown(registry, coordinator.signer, 'a/1', 'Asked for');
  const erasedAt = clock.now() + 7 * DAY;
  clock.advance(DAY);
  await deletePerson(registry, author.signer, id);
  expect((await coordinator.call(queuesApi.hidden, { name: '' })).items).toMatchObject([
    { reason: 'taken-down', why: 'Asked for', erasedAt, canRestore: true },
    { reason: 'deleted', canRestore: false },
  ]);
  expect((await author.call(queuesApi.hidden, { name: 'brandt tomas%' })).items).toMatchObject([
    { person: { id }, canRestore: true },
  ]);
  await author.call(personApi.restore, { id });
  clock.advance(7 * DAY);
  await keepHouse(registry);
  expect((await coordinator.call(queuesApi.hidden, { name: '' })).total).toBe(0);
  expect(await seen(node, id)).toBeDefined();
});

test('news that arrives for an expired person asks for a decision until the record is restored', async () => {
  const { node, registry, clock, coordinator } = await setUp();
  const expiry_date = toPfifTime(clock.now() + DAY);
  const register = async (full_name: string) =>
    (
      await registerPerson(registry, coordinator.signer, {
        person: { full_name, expiry_date },
        note: { text: 'Sought' },
      })
    ).id;
  const [quiet, found] = [await register('Tomás Brandt'), await register('Ilka Varga')];
  const written = toPfifTime(clock.now());
  clock.advance(2 * DAY);
  await imported(node, [
    aNote('a/alive', found, { status: 'believed_alive', source_date: written }),
    aPerson('a/old', { expiry_date }),
    aNote('a/old-note', 'a/old', { source_date: written }),
  ]);
  await keepHouse(registry);
  const { items } = await coordinator.call(queuesApi.hidden, { name: '' });
  expect(items[0]).toMatchObject({ person: { id: found }, hasLateNews: true, canRestore: true });
  expect(items.find(({ person }) => person.id === quiet)?.hasLateNews).toBe(false);
  expect((await coordinator.call(queuesApi.decisions)).lateNews).toBe(1);
  await coordinator.call(personApi.restore, { id: found });
  expect((await coordinator.call(queuesApi.decisions)).lateNews).toBe(0);
  expect((await seen(node, found))?.status).toBe('believed_alive');
});

test('what waits for a certificate or a person is listed', async () => {
  const { node, clock, coordinator } = await setUp();
  const stranger = await testNode({ clock });
  await imported(stranger, [aPerson('b/1'), aPerson('b/2')]);
  await deliver(stranger, node);
  await imported(node, [aNote('a/n', 'a/late')]);
  expect((await coordinator.call(queuesApi.waiting)).items).toMatchObject([
    { waitsFor: 'certificate', id: stranger.registry.centre.fingerprint, entries: 2 },
    { waitsFor: 'person', id: 'a/late', entries: 1, from: 'file' },
  ]);
});

test('a clock that jumps is in doubt until a coordinator confirms it', async () => {
  const { clock, coordinator } = await setUp();
  const expected = clock.now();
  expect(await coordinator.call(queuesApi.clockDoubt)).toBeNull();
  clock.jump(YEAR / 2);
  expect(await coordinator.call(queuesApi.clockDoubt)).toEqual({ now: clock.now(), expected, couldBeRight: true });
  await coordinator.call(queuesApi.confirmClock);
  expect(await coordinator.call(queuesApi.clockDoubt)).toBeNull();
});
