import { expect, test } from 'vitest';
import { addNote, attachPhoto } from '../../main/registry/author-actions.ts';
import { historyOf } from '../../main/registry/history.ts';
import { merge, unmerge } from '../../main/registry/merge-actions.ts';
import { takeDown } from '../../main/registry/staff-actions.ts';
import { testClock, testNode } from '../support/nodes.ts';
import { aNote, aPerson, fromPhone, imported, PHONE_ID, seen } from '../support/records.ts';

const [A, B, C] = ['x.org/a', 'x.org/b', 'x.org/c'] as const;
const clockedNode = () => testNode({ clock: testClock() });

test('what staff add to a restricted person stays protected when the merge is undone', async () => {
  const node = await clockedNode();
  const { registry } = node;
  await imported(node, [{ ...aPerson(A), restricted: 'at risk' }, aPerson(B)]);
  await merge(registry, registry.centre, [A, B]);
  await addNote(registry, registry.centre, B, { status: 'believed_alive', last_known_location: 'Safe house' });
  await attachPhoto(registry, registry.centre, B, 'f'.repeat(64));
  await unmerge(registry, registry.centre, B);
  expect(await seen(node, B, 'public')).toMatchObject({ notes: [], photos: [] });
  expect(await seen(node, A)).toMatchObject({ lastKnownLocation: 'Safe house', photos: [{ personId: A }] });
});

test("a note's restriction holds whichever copy came first, and against a later version", async () => {
  const open = aNote('x.org/n', A, { last_known_location: 'Safe house' });
  const marked = { ...open, restricted: 'at risk' };
  const later = { note: { ...open.note, source_date: '2030-02-09T00:00:00Z' } };
  for (const copies of [
    [open, marked],
    [marked, open],
    [marked, later],
  ]) {
    const node = await clockedNode();
    await imported(node, [aPerson(A), ...copies]);
    for (const audience of ['volunteer', 'partner', 'public'] as const)
      expect((await seen(node, A, audience))?.notes).toEqual([]);
    expect(await imported(node, [marked])).toEqual(['unchanged']);
  }
});

test('a phone whose clock is years ahead does not make a child an adult', async () => {
  const node = await clockedNode();
  await fromPhone(node, [
    aPerson(PHONE_ID, { age: undefined, date_of_birth: '2020-05-01', source_date: '2040-03-01T00:00:00Z' }),
    aNote('scampi-people-finder/7', PHONE_ID, { last_known_location: 'North School' }),
  ]);
  expect(JSON.stringify(await seen(node, PHONE_ID, 'public'))).not.toContain('North');
});

test.each(['38.09, -0.72531', '(38.1 -0.7)'])(
  'the public gets no coordinates that the map reads: %s',
  async (place) => {
    const node = await clockedNode();
    await imported(node, [aPerson(A), aNote('x.org/n', A, { last_known_location: place })]);
    expect((await seen(node, A, 'public'))?.lastKnownLocation).toBeUndefined();
  },
);

test("a volunteer's history shows no merged record that was taken down, and names no restricted one", async () => {
  const node = await clockedNode();
  const { registry } = node;
  await imported(node, [
    aPerson(A, { description: 'Slander' }),
    aNote('x.org/n1', A, { text: 'More slander' }),
    aPerson(B),
    aNote('x.org/n2', B, { linked_person_record_id: C }),
    { ...aPerson(C), restricted: 'at risk' },
  ]);
  await merge(registry, registry.centre, [A, B]);
  await takeDown(registry, registry.centre, A, 'It is slander');
  const history = await historyOf(registry, B, 'volunteer');
  expect(history.map(({ kind }) => kind)).toEqual(['person', 'note']);
  expect(JSON.stringify(history)).not.toContain(C);
  expect(JSON.stringify(await historyOf(registry, B, 'staff'))).toContain('Slander');
});

test('the public view of a note never stands in the way of the whole note', async () => {
  const node = await clockedNode();
  const person = aPerson(A, { home_street: 'Calle Mayor 7' });
  await imported(node, [person, aNote('x.org/n', A, { text: 'Back at [hidden] since noon' })]);
  expect(await imported(node, [aNote('x.org/n', A, { text: 'Back at Calle Mayor 7 since noon' })])).toEqual([
    'updated',
  ]);
  expect((await seen(node, A))?.notes[0]?.note.text).toContain('Calle Mayor 7');
});
