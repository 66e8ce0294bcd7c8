import type { FeatureCollection, MultiPolygon, Polygon, Position } from 'geojson';
import { feature } from 'topojson-client';
import outlineUrl from 'world-atlas/countries-10m.json?url';

type Topology = Parameters<typeof feature>[0];
type Countries = FeatureCollection<Polygon | MultiPolygon, { name: string }>;

let loading: Promise<Countries> | undefined;

/** Natural Earth's countries. */
export function loadWorldOutline(): Promise<Countries> {
  loading ??= fetch(outlineUrl)
    .then((response) => response.json() as Promise<Topology>)
    .then(countriesOf);
  return loading;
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
