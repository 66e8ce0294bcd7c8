import { expect, test } from 'vitest';
import { registerPerson } from '../../main/registry/author-actions.ts';
import { historyOf } from '../../main/registry/history.ts';
import { countRecords, countWaiting } from '../../main/registry/people-query.ts';
import { countQuarantined, listQuarantine, MAX_QUARANTINED, quarantine } from '../../main/registry/quarantine.ts';
import { blockSource, reinstateSource, withdrawImport } from '../../main/registry/source-actions.ts';
import { liftRestriction, settleConflict, takeDown, vouch } from '../../main/registry/staff-actions.ts';
import { toPfifTime } from '../../pfif/model.ts';
import { DAY } from '../../shared/time.ts';
import { testClock, testNode, testStaff } from '../support/nodes.ts';
import { aNote, aPerson, fromPhone, imported, PHONE_ID, seen } from '../support/records.ts';

const clockedNode = () => testNode({ clock: testClock() });
const placeholder = (id: string, date: string) => ({
  person: { person_record_id: id, source_date: date, expiry_date: date, full_name: '' },
});

test('a clone changes only by a later source_date, and its old version stays readable', async () => {
  const node = await clockedNode();
  const later = aPerson('x.org/1', { source_date: '2030-02-05T00:00:00Z', full_name: 'Ilka Szabo' });
  expect(await imported(node, [aPerson('x.org/1'), aPerson('x.org/1'), later, aPerson('x.org/1')])).toEqual([
    'added',
    'unchanged',
    'updated',
    'unchanged',
  ]);
  expect((await seen(node, 'x.org/1'))?.person).toMatchObject({
    full_name: 'Ilka Szabo',
    entry_date: '2030-03-01T12:00:00Z',
  });
  const history = await historyOf(node.registry, 'x.org/1', 'staff');
  expect(history.map(({ effect, person }) => [effect, person?.full_name])).toEqual([
    ['replaced', 'Ilka Varga'],
    ['stands', 'Ilka Szabo'],
  ]);
});

test('a placeholder wins a tie, and a later version brings the clone back', async () => {
  const node = await clockedNode();
  expect(
    await imported(node, [aPerson('x.org/1'), placeholder('x.org/1', '2030-02-01T00:00:00Z'), aPerson('x.org/1')]),
  ).toEqual(['added', 'updated', 'unchanged']);
  expect(await seen(node, 'x.org/1')).toBeUndefined();
  await imported(node, [aPerson('x.org/1', { source_date: '2030-02-09T00:00:00Z' })]);
  expect(await seen(node, 'x.org/1')).toBeDefined();
});

test('neither an import nor a placeholder changes a signed record or a phone record', async () => {
  const node = await clockedNode();
  const { id } = await registerPerson(node.registry, await testStaff(node, 'volunteer'), {
    person: { full_name: 'Omar Haddad' },
  });
  await fromPhone(node, [aPerson(PHONE_ID)]);
  for (const target of [id, PHONE_ID]) {
    const forged = aPerson(target, { source_date: '2031-01-01T00:00:00Z', full_name: 'Someone Else' });
    expect(await imported(node, [forged, placeholder(target, '2031-01-02T00:00:00Z')])).toEqual([
      'unchanged',
      'unchanged',
    ]);
  }
  expect((await seen(node, id))?.person.full_name).toBe('Omar Haddad');
  expect((await seen(node, PHONE_ID))?.person.full_name).toBe('Ilka Varga');
});

test('a note waits visibly for its person', async () => {
  const node = await clockedNode();
  await imported(node, [aNote('x.org/n1', 'x.org/1', { status: 'believed_alive' })]);
  expect(await countWaiting(node.store.read)).toEqual({ forPerson: 1, forCertificate: 0 });
  await imported(node, [aPerson('x.org/1')]);
  expect(await countWaiting(node.store.read)).toEqual({ forPerson: 0, forCertificate: 0 });
  expect((await seen(node, 'x.org/1'))?.status).toBe('believed_alive');
  expect(await countRecords(node.store.read, node.clock.now())).toEqual({ persons: 1, notes: 1 });
});

test("a phone's record gets the centre's retention, and its clock cannot pin a status", async () => {
  const clock = testClock();
  const node = await testNode({ clock });
  const fromTheFuture = aNote('scampi-people-finder/1', PHONE_ID, {
    status: 'believed_missing',
    source_date: '2040-01-01T00:00:00Z',
  });
  await fromPhone(node, [aPerson(PHONE_ID, { expiry_date: '2030-02-20T00:00:00Z' }), fromTheFuture]);
  expect((await seen(node, PHONE_ID))?.person.expiry_date).toBe(toPfifTime(clock.now() + 180 * DAY));
  clock.advance(DAY);
  await fromPhone(node, [
    aNote('scampi-people-finder/2', PHONE_ID, { status: 'believed_alive', source_date: toPfifTime(clock.now()) }),
  ]);
  expect((await seen(node, PHONE_ID))?.status).toBe('believed_alive');
});

test('of differing phone copies the fuller wins, else the earliest, and the conflict goes to review', async () => {
  const node = await clockedNode();
  const full = aPerson(PHONE_ID, { home_city: 'Rojales', description: 'Call 600 123 456' });
  const redacted = aPerson(PHONE_ID, { description: 'Call [hidden]' });
  expect(await fromPhone(node, [redacted, full, aPerson(PHONE_ID), redacted])).toEqual([
    'added',
    'updated',
    'unchanged',
    'unchanged',
  ]);
  expect((await seen(node, PHONE_ID))?.records[0]).toMatchObject({ person: { home_city: 'Rojales' }, conflict: false });

  await fromPhone(node, [aPerson(PHONE_ID, { full_name: 'Ilka Vargas' })]);
  expect((await seen(node, PHONE_ID))?.records[0]).toMatchObject({
    person: { full_name: 'Ilka Varga' },
    conflict: true,
  });
  await settleConflict(node.registry, node.registry.centre, PHONE_ID);
  expect((await seen(node, PHONE_ID))?.records[0]?.conflict).toBe(false);

  const rival = (await historyOf(node.registry, PHONE_ID, 'staff')).find(
    ({ person }) => person?.full_name === 'Ilka Vargas',
  );
  await vouch(node.registry, await testStaff(node, 'caseworker', 'Rosa'), PHONE_ID, { version: rival?.entry });
  expect(await seen(node, PHONE_ID)).toMatchObject({
    authenticated: true,
    person: { full_name: 'Ilka Vargas' },
    records: [{ provenance: { trust: 'vouched', signature: { vouch: { by: { name: 'Rosa' } } } } }],
  });
});

test('from the open network, a new foreign person is quarantined and a note on a known one is taken', async () => {
  const node = await clockedNode();
  await imported(node, [aPerson('x.org/1')]);
  const records = [
    aPerson('x.org/2'),
    aNote('scampi-people-finder/7', 'x.org/1'),
    aPerson('x.org/1', { full_name: 'Forged' }),
  ];
  expect(await fromPhone(node, records)).toEqual(['refused', 'added', 'unchanged']);
  expect(await listQuarantine(node.store.read)).toMatchObject([
    { place: 'x.org/2', source: 'router', content: { type: 'record' } },
  ]);
});

test('a takedown holds against re-import, and an old export does not undo a lifted restriction', async () => {
  const node = await clockedNode();
  const marked = { ...aPerson('x.org/2'), restricted: 'at risk' };
  await imported(node, [aPerson('x.org/1'), marked]);
  await takeDown(node.registry, node.registry.centre, 'x.org/1', 'asked');
  expect((await seen(node, 'x.org/2'))?.restricted).toBe(true);
  await liftRestriction(node.registry, node.registry.centre, 'x.org/2');
  expect(await imported(node, [aPerson('x.org/1', { source_date: '2031-01-01T00:00:00Z' }), marked])).toEqual([
    'unchanged',
    'unchanged',
  ]);
  expect(await seen(node, 'x.org/1')).toBeUndefined();
  expect(await seen(node, 'x.org/2', 'public')).toBeDefined();
});

test('the placeholder of a restricted record never erases our copy', async () => {
  const node = await clockedNode();
  await imported(node, [{ ...aPerson('x.org/1'), restricted: 'at risk' }]);
  expect(await imported(node, [placeholder('x.org/1', '2030-03-01T00:00:00Z')])).toEqual(['unchanged']);
  expect(await seen(node, 'x.org/1')).toBeDefined();
});

test('withdrawing an import brings back what it replaced, and importing again revives it', async () => {
  const node = await clockedNode();
  const mistaken = [
    aPerson('x.org/1', { source_date: '2030-02-09T00:00:00Z', full_name: 'Wrong' }),
    aPerson('x.org/2'),
  ];
  await imported(node, [aPerson('x.org/1')], 'first');
  await imported(node, mistaken, 'second');
  await withdrawImport(node.registry, node.registry.centre, 'second');
  expect((await seen(node, 'x.org/1'))?.person.full_name).toBe('Ilka Varga');
  expect(await countRecords(node.store.read, node.clock.now())).toMatchObject({ persons: 1 });
  expect(await imported(node, mistaken, 'second')).toEqual(['updated', 'added']);
  expect(await countRecords(node.store.read, node.clock.now())).toMatchObject({ persons: 2 });
});

test('a blocked source is set aside until it is reinstated', async () => {
  const node = await clockedNode();
  await fromPhone(node, [aPerson(PHONE_ID)], 'noisy');
  await blockSource(node.registry, node.registry.centre, 'noisy');
  expect(await fromPhone(node, [aPerson('scampi-people-finder/9')], 'noisy')).toEqual(['refused']);
  expect(await countRecords(node.store.read, node.clock.now())).toMatchObject({ persons: 0 });
  await reinstateSource(node.registry, node.registry.centre, 'noisy');
  expect(await countRecords(node.store.read, node.clock.now())).toMatchObject({ persons: 1 });
});

test('a flood fills the quarantine only at its own cost', async () => {
  const node = await clockedNode();
  const item = (source: string, text: string) => ({
    source,
    place: 'here',
    reason: 'unreadable',
    content: { type: 'text', text } as const,
  });
  await node.store.write((tx) => quarantine(tx, 1, [item('shelter', 'precious')]));
  await node.store.write((tx) =>
    quarantine(
      tx,
      2,
      Array.from({ length: MAX_QUARANTINED + 500 }, (_, n) => item('flood', `${n}`)),
    ),
  );
  expect(await countQuarantined(node.store.read)).toBe(MAX_QUARANTINED);
  expect(await listQuarantine(node.store.read, { offset: MAX_QUARANTINED - 1 })).toMatchObject([{ source: 'shelter' }]);
});

test('entry_date never goes backwards with the clock', async () => {
  const clock = testClock();
  const node = await testNode({ clock });
  await imported(node, [aPerson('x.org/1')]);
  clock.jump(-400 * DAY);
  await imported(node, [aPerson('x.org/2')]);
  expect((await seen(node, 'x.org/2'))?.person.entry_date).toBe('2030-03-01T12:00:00Z');
});
