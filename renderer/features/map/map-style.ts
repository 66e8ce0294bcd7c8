import type { FeatureCollection } from 'geojson';
import type { LayerSpecification, StyleSpecification } from 'maplibre-gl';
import type { Streets } from '../../../shared/api/map.ts';
import type { Coordinates } from '../../../shared/places.ts';

const PALETTES = {
  light: { sea: '#cfe2ee', land: '#f6f4ee', border: '#b3aea1', road: '#cdc6b6', building: '#e4dfd3', label: '#4d5560' },
  dark: { sea: '#14212c', land: '#2b3038', border: '#5b6470', road: '#505966', building: '#39404a', label: '#c4cbd4' },
};
type Palette = (typeof PALETTES)['light'];

// With no `glyphs` address, MapLibre draws labels with the computer's own fonts, in any script.
const FONT = ['Segoe UI', 'Helvetica Neue', 'Noto Sans', 'sans-serif'];

export const NOTHING: FeatureCollection = { type: 'FeatureCollection', features: [] };

export function pointsOf<Point extends Coordinates>(
  points: readonly Point[],
  properties: (point: Point) => object,
): FeatureCollection {
  return {
    type: 'FeatureCollection',
    features: points.map((point) => ({
      type: 'Feature',
      geometry: { type: 'Point', coordinates: [point.longitude, point.latitude] },
      properties: properties(point),
    })),
  };
}

/** Knows the layer names of the Protomaps, OpenMapTiles and Shortbread schemas. */
function streetLayers({ kind, layers }: NonNullable<Streets['tiles']>, palette: Palette): LayerSpecification[] {
  if (kind === 'raster') return [{ id: 'streets', type: 'raster', source: 'streets' }];
  const from = (...names: string[]): { id: string; source: string; 'source-layer': string }[] =>
    names
      .filter((name) => layers.includes(name))
      .map((name) => ({ id: `streets ${name}`, source: 'streets', 'source-layer': name }));
  const area =
    (colour: string) =>
    (layer: ReturnType<typeof from>[number]): LayerSpecification => ({
      ...layer,
      type: 'fill',
      filter: ['==', ['geometry-type'], 'Polygon'],
      paint: { 'fill-color': colour },
    });
  const line =
    (colour: string) =>
    (layer: ReturnType<typeof from>[number]): LayerSpecification => ({
      ...layer,
      type: 'line',
      paint: { 'line-color': colour, 'line-width': ['interpolate', ['linear'], ['zoom'], 8, 0.6, 17, 5] },
    });
  return [
    ...from('earth').map(area(palette.land)),
    ...from('water', 'ocean', 'water_polygons').map(area(palette.sea)),
    ...from('waterway', 'water_lines').map(line(palette.sea)),
    ...from('buildings', 'building').map(area(palette.building)),
    ...from('roads', 'transportation', 'streets').map(line(palette.road)),
    ...from('roads', 'transportation_name', 'street_labels').map(
      (layer): LayerSpecification => ({
        ...layer,
        id: `${layer.id} names`,
        type: 'symbol',
        minzoom: 13,
        layout: { 'symbol-placement': 'line', 'text-field': ['get', 'name'], 'text-font': FONT, 'text-size': 11 },
        paint: { 'text-color': palette.label, 'text-halo-color': palette.land, 'text-halo-width': 1.5 },
      }),
    ),
  ];
}

export function mapStyle(scheme: 'light' | 'dark', tiles: Streets['tiles']): StyleSpecification {
  const palette = PALETTES[scheme];
  const address = `${location.origin}/api/files/tiles/{z}/{x}/{y}`;
  return {
    version: 8,
    sources: {
      world: { type: 'geojson', data: NOTHING, maxzoom: 9, attribution: 'Natural Earth · GeoNames (CC BY 4.0)' },
      towns: { type: 'geojson', data: NOTHING },
      ...(tiles && {
        streets: {
          type: tiles.kind,
          tiles: [address],
          minzoom: tiles.minZoom,
          maxzoom: tiles.maxZoom,
          attribution: '© OpenStreetMap',
          ...(tiles.kind === 'raster' && { tileSize: 256 }),
        },
      }),
    },
    layers: [
      { id: 'sea', type: 'background', paint: { 'background-color': palette.sea } },
      { id: 'land', type: 'fill', source: 'world', paint: { 'fill-color': palette.land } },
      { id: 'borders', type: 'line', source: 'world', paint: { 'line-color': palette.border, 'line-width': 0.8 } },
      ...(tiles ? streetLayers(tiles, palette) : []),
      {
        id: 'town dots',
        type: 'circle',
        source: 'towns',
        paint: { 'circle-radius': 2, 'circle-color': palette.border },
      },
      {
        id: 'town names',
        type: 'symbol',
        source: 'towns',
        layout: {
          'text-field': ['get', 'label'],
          'text-font': FONT,
          'text-size': 12,
          'text-anchor': 'top',
          'text-offset': [0, 0.3],
          'text-padding': 6,
        },
        paint: { 'text-color': palette.label, 'text-halo-color': palette.land, 'text-halo-width': 1.5 },
      },
    ],
  };
}
