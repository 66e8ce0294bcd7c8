import type { FeatureCollection, MultiPolygon, Polygon, Position } from 'geojson';
import { feature } from 'topojson-client';
import fineUrl from 'world-atlas/countries-10m.json?url';
import coarseUrl from 'world-atlas/countries-50m.json?url';

type Topology = Parameters<typeof feature>[0];
type Countries = FeatureCollection<Polygon | MultiPolygon, { name: string }>;

const loading: { fine?: Promise<Countries>; coarse?: Promise<Countries> } = {};

/** Natural Earth's countries. The coarse outline draws at once, which matters more in a small map that is made often. */
export function loadWorldOutline(detail: 'fine' | 'coarse'): Promise<Countries> {
  loading[detail] ??= fetch(detail === 'fine' ? fineUrl : coarseUrl)
    .then((response) => response.json() as Promise<Topology>)
    .then(countriesOf);
  return loading[detail];
}

function countriesOf(world: Topology): Countries {
  const { features } = feature(world, world.objects.countries as never) as unknown as Countries;
  const drawable = features.filter(({ properties, geometry }) => geometry && properties.name !== 'Antarctica');
  for (const { geometry } of drawable) {
    for (const ring of geometry.type === 'Polygon' ? geometry.coordinates : geometry.coordinates.flat()) unwrap(ring);
  }
  return { type: 'FeatureCollection', features: drawable };
}

/** A ring that crosses 180° would be drawn as a band around the world. */
function unwrap(ring: Position[]): void {
  let previous = ring[0]?.[0] ?? 0;
  for (const position of ring) {
    const [longitude = 0] = position;
    previous = longitude + 360 * Math.round((previous - longitude) / 360);
    position[0] = previous;
  }
}
