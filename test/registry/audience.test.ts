import { expect, test } from 'vitest';
import { streamCases } from '../../main/registry/cases.ts';
import { merge } from '../../main/registry/merge-actions.ts';
import { redactorFor } from '../../main/registry/redaction.ts';
import { flagNote, releaseDeath, takeDown } from '../../main/registry/staff-actions.ts';
import { testClock, testNode } from '../support/nodes.ts';
import { aNote, aPerson, imported, seen } from '../support/records.ts';

const ID = 'x.org/1';
const clockedNode = () => testNode({ clock: testClock() });

test('each audience gets its column of the table', async () => {
  const node = await clockedNode();
  const details = {
    date_of_birth: '1980-04-03',
    home_street: 'Calle Mayor 7',
    author_email: 'aunt@example.org',
    home_postal_code: '03170',
  };
  await imported(node, [
    { ...aPerson(ID, { ...details, description: 'Lives at calle mayor 7, born 3/4/1980' }), remarks: 'bed: 14' },
    aNote('x.org/n', ID, {
      text: 'Ring +34 600 123 456',
      last_known_location: 'North School (38.0871, -0.7253)',
      phone_of_found_person: '600123456',
    }),
  ]);
  const [staff, partner, open] = await Promise.all(
    (['staff', 'partner', 'public'] as const).map(async (audience) => JSON.stringify(await seen(node, ID, audience))),
  );
  for (const secret of ['bed: 14', '03170', 'signature'])
    expect([staff, partner, open].map((view) => view?.includes(secret))).toEqual([true, false, false]);
  for (const detail of ['1980', 'ayor 7', 'aunt@', '600 123', '600123456', '38.0871']) {
    expect(
      [staff, partner, open].map((view) => view?.includes(detail)),
      detail,
    ).toEqual([true, true, false]);
  }
  expect(open).toContain('North School');
});

test.each([{ age: '17' }, { age: '15-25' }, { age: undefined }, { age: '30', date_of_birth: '2015' }])(
  'the public is not told where %o is',
  async (fields) => {
    const node = await clockedNode();
    await imported(node, [
      aPerson(ID, fields),
      aNote('x.org/n', ID, { status: 'believed_alive', text: 'At North School', last_known_location: 'North School' }),
    ]);
    const open = await seen(node, ID, 'public');
    expect(open).toMatchObject({ status: 'believed_alive', whereaboutsWithheld: true });
    expect(JSON.stringify(open)).not.toContain('North');
    expect(await Array.fromAsync(streamCases(node.registry, 'public', { place: 'north' }))).toEqual([]);
    expect(await Array.fromAsync(streamCases(node.registry, 'partner', { place: 'north' }))).toHaveLength(1);
  },
);

test('a death is held until it is released, and a flagged note sets no status anywhere', async () => {
  const node = await clockedNode();
  const death = aNote('x.org/n2', ID, { status: 'believed_dead', source_date: '2030-02-05T00:00:00Z' });
  await imported(node, [aPerson(ID), aNote('x.org/n1', ID, { status: 'believed_missing' }), death]);
  const statuses = () =>
    Promise.all(
      (['staff', 'partner', 'public'] as const).map(async (audience) => (await seen(node, ID, audience))?.status),
    );
  expect(await statuses()).toEqual(['believed_dead', 'believed_missing', 'believed_missing']);
  expect(await Array.fromAsync(streamCases(node.registry, 'public', { statuses: ['believed_dead'] }))).toEqual([]);
  await releaseDeath(node.registry, node.registry.centre, 'x.org/n2');
  expect(await statuses()).toEqual(['believed_dead', 'believed_dead', 'believed_dead']);
  await flagNote(node.registry, node.registry.centre, 'x.org/n2', 'a hoax');
  expect(await statuses()).toEqual(['believed_missing', 'believed_missing', 'believed_missing']);
  expect((await seen(node, ID))?.notes[1]?.note.status).toBeUndefined();
});

test('a restriction covers what is merged with the record, even once it is hidden, and no note names it', async () => {
  const node = await clockedNode();
  const pointer = aNote('x.org/n', 'x.org/3', { linked_person_record_id: 'x.org/2' });
  await imported(node, [aPerson(ID), { ...aPerson('x.org/2'), restricted: 'at risk' }, aPerson('x.org/3'), pointer]);
  await merge(node.registry, node.registry.centre, [ID, 'x.org/2']);
  await takeDown(node.registry, node.registry.centre, 'x.org/2', 'asked');
  for (const audience of ['volunteer', 'partner', 'public'] as const) {
    expect(await seen(node, ID, audience)).toBeUndefined();
    expect(JSON.stringify(await Array.fromAsync(streamCases(node.registry, audience)))).not.toMatch(/x\.org\/[12]/);
  }
});

test.each([
  ['write to ana.gil+x@mail.example.org today', 'write to [hidden] today'],
  ['call (555) 010-9999 or ٠٩٩١٢٣٤٥٦٧', 'call [hidden] or [hidden]'],
  [`at 38°5'13"N 0°43'31"W`, 'at [hidden] [hidden]'],
  ['nacida el 3 de abril de 1980', 'nacida el [hidden]'],
  ['DOB: 1980-04-03', 'DOB: [hidden]'],
  ['seen 2030-02-01 14:30 in tent 12, 1.75 m, 2019-2021', 'seen 2030-02-01 14:30 in tent 12, 1.75 m, 2019-2021'],
])('free text %s', (text, shown) => {
  expect(redactorFor([])(text)).toBe(shown);
});
