import { mapApi } from '../../../shared/api/map.ts';
import type { PeopleFilter } from '../../../shared/people-filter.ts';
import { audienceOf } from '../../../shared/roles.ts';
import { loadGazetteer } from '../../places/gazetteer.ts';
import { type MapQuestion, peopleAt, peopleOnMap } from '../../places/people-on-map.ts';
import { StreetMap } from '../../places/streets.ts';
import { listPlaces, namePlace, removePlace } from '../../registry/place-actions.ts';
import type { StaffSigner } from '../../trust/keys.ts';
import type { ConsoleHost } from '../host.ts';

const LABELLED_TOWNS = 80;

function questionOf({ role }: StaffSigner, filter: PeopleFilter): MapQuestion {
  return { audience: audienceOf(role), filter };
}

export function register(host: ConsoleHost): void {
  const { node } = host;
  const streets = new StreetMap(node.store);

  host.handle(mapApi.people, (filter, { signer }) => peopleOnMap(node, questionOf(signer, filter)));
  host.handle(mapApi.peopleAt, ({ filter, key }, { signer }) => peopleAt(node, questionOf(signer, filter), key));
  host.handle(mapApi.towns, async ({ west, south, east, north }) =>
    (await loadGazetteer()).towns
      .values()
      .filter(
        ({ latitude, longitude }) => latitude >= south && latitude <= north && longitude >= west && longitude <= east,
      )
      .take(LABELLED_TOWNS)
      .map(({ name, latitude, longitude }) => ({ label: name, latitude, longitude }))
      .toArray(),
  );
  host.handle(mapApi.places, () => listPlaces(node.registry));
  host.handle(mapApi.namePlace, async (place, { signer }) => void (await namePlace(node.registry, signer, place)));
  host.handle(mapApi.removePlace, ({ id }, { signer }) => removePlace(node.registry, signer, id));
  host.handle(mapApi.streets, () => streets.describe());
  host.handle(mapApi.setStreets, ({ file }) => streets.choose(file));
  host.handleGet('tiles/:zoom/:x/:y', 'volunteer', async (request, reply) => {
    const { zoom, x, y } = request.params as Record<'zoom' | 'x' | 'y', string>;
    const tile = await streets.tile(Number(zoom), Number(x), Number(y));
    return tile ? reply.type('application/octet-stream').send(tile) : reply.code(204).send();
  });
}
