import { useComputedColorScheme } from '@mantine/core';
import {
  type GeoJSONSource,
  LngLatBounds,
  MapLibreMap,
  Marker,
  NavigationControl,
  ScaleControl,
  setWorkerUrl,
} from 'maplibre-gl';
import 'maplibre-gl/dist/maplibre-gl.css';
import workerUrl from 'maplibre-gl/dist/maplibre-gl-worker.mjs?worker&url';
import { createContext, type ReactNode, use, useEffect, useEffectEvent, useRef, useState } from 'react';
import { createPortal } from 'react-dom';
import { mapApi } from '../../../shared/api/map.ts';
import type { Coordinates } from '../../../shared/places.ts';
import { callApi } from '../../api/client.ts';
import { authHeaders } from '../../api/credentials.ts';
import { useCall } from '../../api/hooks.ts';
import { useMessages } from '../../i18n/translate.ts';
import classes from './map.module.css';
import { mapStyle, pointsOf } from './map-style.ts';
import { messages } from './messages.ts';
import { loadWorldOutline } from './world-outline.ts';

setWorkerUrl(workerUrl);

const MapContext = createContext<MapLibreMap | undefined>(undefined);
const CLOSEST_FIT = 11;

/** For the children of a `BaseMap`, which are mounted once it has loaded. */
export function useMap(): MapLibreMap {
  const map = use(MapContext);
  if (!map) throw new Error('useMap needs a BaseMap around it.');
  return map;
}

async function labelTowns(map: MapLibreMap): Promise<void> {
  const bounds = map.getBounds();
  const box = { west: bounds.getWest(), south: bounds.getSouth(), east: bounds.getEast(), north: bounds.getNorth() };
  const towns = await callApi(mapApi.towns, box);
  await map.getSource<GeoJSONSource>('towns')?.setData(pointsOf(towns, ({ label }) => ({ label })));
}

interface BaseMapProps {
  /** The map moves to show these whenever the list is another one. */
  fit: readonly Coordinates[];
  /** Shown instead where the computer cannot draw a map. */
  fallback: ReactNode;
  /** Within a scrolling page, the wheel scrolls rather than zooms. */
  inline?: boolean;
  children?: ReactNode;
}

/** The world's outline, towns and optional streets, all from this computer. It fills its parent. */
export function BaseMap({ fit, fallback, inline, children }: BaseMapProps): ReactNode {
  const t = useMessages(messages);
  const container = useRef<HTMLDivElement>(null);
  const scheme = useComputedColorScheme('light');
  const streets = useCall(mapApi.streets, undefined, { live: false });
  const tiles = streets.data?.tiles;
  const [map, setMap] = useState<MapLibreMap>();
  const [isUnsupported, setUnsupported] = useState(false);
  const wording = useEffectEvent(() => ({
    'Map.Title': t('title'),
    'NavigationControl.ZoomIn': t('zoomIn'),
    'NavigationControl.ZoomOut': t('zoomOut'),
  }));

  useEffect(() => {
    if (!container.current || streets.isPending) return;
    let made: MapLibreMap;
    try {
      made = new MapLibreMap({
        container: container.current,
        style: mapStyle(scheme, tiles),
        locale: wording(),
        maxZoom: 18,
        renderWorldCopies: false,
        scrollZoom: !inline,
        dragRotate: false,
        attributionControl: { compact: false },
        transformRequest: (url) => ({ url, headers: authHeaders() }),
      });
      made
        .addControl(new NavigationControl({ showCompass: false }))
        .addControl(new ScaleControl(), inline ? 'top-left' : 'bottom-left');
    } catch {
      setUnsupported(true);
      return;
    }
    // A label or outline that fails to load leaves the points on a plainer map.
    const ignore = (): void => undefined;
    made.on('moveend', () => labelTowns(made).catch(ignore));
    made.once('style.load', () => {
      setMap(made);
      loadWorldOutline(inline ? 'coarse' : 'fine')
        .then((world) => made.getSource<GeoJSONSource>('world')?.setData(world))
        .catch(ignore);
    });
    return () => {
      setMap(undefined);
      made.remove();
    };
  }, [scheme, tiles, inline, streets.isPending]);

  useEffect(() => {
    const bounds = new LngLatBounds();
    for (const { longitude, latitude } of fit) bounds.extend([longitude, latitude]);
    if (fit.length > 0) map?.fitBounds(bounds, { padding: 56, maxZoom: CLOSEST_FIT, animate: false });
    else map?.jumpTo({ center: [10, 20], zoom: 1 });
  }, [map, fit]);

  if (isUnsupported) return fallback;
  return (
    <div ref={container} className={classes.map} dir="ltr">
      {map && <MapContext value={map}>{children}</MapContext>}
    </div>
  );
}

/** Stands its children on a point, so that the town's name below stays readable. */
export function Pin({
  at: { latitude, longitude },
  offset = 0,
  children,
}: {
  at: Coordinates;
  offset?: number;
  children: ReactNode;
}): ReactNode {
  const map = useMap();
  const [element] = useState(() => document.createElement('div'));
  useEffect(() => {
    const marker = new Marker({ element, anchor: 'bottom', offset: [offset, 3] })
      .setLngLat([longitude, latitude])
      .addTo(map);
    // The children say what they are, and may be buttons themselves.
    for (const attribute of ['role', 'aria-label', 'tabindex']) element.removeAttribute(attribute);
    return () => void marker.remove();
  }, [map, element, latitude, longitude, offset]);
  return createPortal(children, element);
}
