import { expect, test } from 'vitest';
import { peopleAt, peopleOnMap } from '../../main/places/people-on-map.ts';
import { loadPlaces } from '../../main/places/places.ts';
import { namePlace, removePlace } from '../../main/registry/place-actions.ts';
import { UNPLACED } from '../../shared/api/map.ts';
import { coordinatesIn, coordinatesText, kilometresBetween } from '../../shared/places.ts';
import { testClock, testNode } from '../support/nodes.ts';
import { aNote, aPerson, imported } from '../support/records.ts';

const HALL = { name: 'Shelter 3', latitude: 38.09, longitude: -0.95, shelter: true };

test.each([
  ['38.0871, -0.7253', '38.0871, -0.7253'],
  ['near the bridge (lat 38.0871 lon -0.7253) at noon', '38.0871, -0.7253'],
  ['38,0871 N; 0,7253 W', '38.0871, -0.7253'],
  [`38°5'13"N 0°43'31"W`, '38.0869, -0.7253'],
  ['-33.45,-70.66', '-33.4500, -70.6600'],
  ['1.75, 80.5 kg', undefined],
  ['95.1234, 10.1234', undefined],
  ['0.0000,0.0000', undefined],
])('coordinates in %s', (text, expected) => {
  const found = coordinatesIn(text);
  expect(found && coordinatesText(found)).toBe(expected);
});

test('one degree along the equator is 111 km', () => {
  expect(kilometresBetween({ latitude: 0, longitude: 179.5 }, { latitude: 0, longitude: -179.5 })).toBeCloseTo(
    111.2,
    1,
  );
});

test('an ambiguous name prefers the disaster area, and says that it is a guess', async () => {
  const node = await testNode({ clock: testClock() });
  expect((await loadPlaces(node)).ofTown('Cartagena')?.longitude).toBeLessThan(-70);
  await imported(
    node,
    ['Orihuela', 'Torrevieja', 'Cartagena'].map((home_city, n) => aPerson(`x.org/${n}`, { home_city })),
  );
  const places = await loadPlaces(node);
  expect(places.ofTown('CARTAGENA')).toMatchObject({ latitude: expect.closeTo(37.6, 1), guess: true });
  expect(places.ofHome({ home_city: 'Cartagena', home_country: 'CO' })?.longitude).toBeLessThan(-70);
  expect(places.ofTown('almoradi')).toMatchObject({ label: 'Almoradí', guess: false });
  for (const text of ['town hall of Torrevieja', 'Torrebieja', 'Торревьеха'])
    expect(places.ofText(text), text).toMatchObject({ label: 'Torrevieja', guess: true });
  expect(places.ofText('the school hall')).toBeUndefined();
});

test('the map counts everyone once: by coordinates, named place or home, or as unplaced', async () => {
  const node = await testNode({ clock: testClock() });
  const hall = await namePlace(node.registry, node.registry.centre, HALL);
  await imported(node, [
    aPerson('x.org/1', { home_city: 'Orihuela' }),
    aPerson('x.org/2', { home_city: 'Orihuela' }),
    { ...aPerson('x.org/3'), restricted: 'at risk' },
    aPerson('x.org/4'),
    aPerson('x.org/5', { full_name: 'Nowhere Known' }),
    aNote('x.org/n2', 'x.org/2', { last_known_location: 'tent 9, shelter 3', status: 'believed_alive' }),
    aNote('x.org/n3', 'x.org/3', { last_known_location: 'Shelter 3' }),
    aNote('x.org/n4', 'x.org/4', { text: 'On a roof at 38.1001,-0.8002' }),
    aNote('x.org/n5', 'x.org/5', { last_known_location: 'Shelter 4' }),
  ]);
  expect(await peopleOnMap(node, { audience: 'staff', filter: {} })).toMatchObject({
    placed: 4,
    unplaced: 1,
    spots: expect.arrayContaining([
      expect.objectContaining({ label: 'Shelter 3', counts: { believed_alive: 1, none: 1 } }),
      expect.objectContaining({ label: 'Orihuela', total: 1, atHome: 1 }),
      expect.objectContaining({ label: '38.1001, -0.8002' }),
    ]),
  });
  const volunteer = { audience: 'volunteer', filter: {} } as const;
  expect(await peopleAt(node, volunteer, coordinatesText(HALL))).toMatchObject([{ id: 'x.org/2' }]);
  expect(await peopleAt(node, volunteer, UNPLACED)).toMatchObject([{ name: 'Nowhere Known' }]);
  await removePlace(node.registry, node.registry.centre, hall);
  expect(await peopleOnMap(node, { audience: 'staff', filter: { statuses: ['believed_alive'] } })).toMatchObject({
    spots: [{ label: 'Orihuela' }],
  });
});
