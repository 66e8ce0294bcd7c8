import type { Point } from 'geojson';
import type { GeoJSONSource } from 'maplibre-gl';
import { type ReactNode, useEffect, useState } from 'react';
import { STATUSES } from '../../../pfif/model.ts';
import type { Spot } from '../../../shared/api/map.ts';
import type { Coordinates } from '../../../shared/places.ts';
import { STATUS_LOOKS } from '../../components/status-badge.tsx';
import { statusMessages } from '../../i18n/common-messages.ts';
import { useFormat } from '../../i18n/format.ts';
import { useMessages } from '../../i18n/translate.ts';
import { Pin, useMap } from './base-map.tsx';
import classes from './map.module.css';
import { NOTHING, pointsOf } from './map-style.ts';
import { messages } from './messages.ts';

const SOURCE = 'people';
export const SHOWN_STATUSES = [...STATUSES, 'none'] as const;
type Counts = Record<(typeof SHOWN_STATUSES)[number] | 'total', number>;

/** One spot, or several that are too close to tell apart at this zoom. */
interface Cluster extends Coordinates, Counts {
  cluster_id?: number;
  key?: string;
  label?: string;
  guess?: boolean;
}

export function colourOf(status: (typeof SHOWN_STATUSES)[number]): string {
  return `var(--mantine-color-${STATUS_LOOKS[status].color}-5)`;
}

function ringOf(counts: Counts): string {
  let turned = 0;
  const slices = SHOWN_STATUSES.map((status) => {
    const from = turned;
    turned += counts[status] / counts.total;
    return `${colourOf(status)} ${from}turn ${turned}turn`;
  });
  return `conic-gradient(${slices.join()})`;
}

function useClusters(spots: readonly Spot[]): Cluster[] {
  const map = useMap();
  const [clusters, setClusters] = useState<Cluster[]>([]);

  useEffect(() => {
    const sums = [...SHOWN_STATUSES, 'total'].map((name) => [name, ['+', ['get', name]]]);
    if (!map.getSource(SOURCE)) {
      map.addSource(SOURCE, {
        type: 'geojson',
        data: NOTHING,
        cluster: true,
        clusterRadius: 56,
        clusterMaxZoom: 17,
        clusterProperties: Object.fromEntries(sums),
      });
      // A source is only clustered while a layer uses it. The clusters are drawn as buttons, so that a keyboard reaches them.
      map.addLayer({ id: SOURCE, type: 'circle', source: SOURCE, paint: { 'circle-radius': 0 } });
    }
    let last = '';
    function collect(): void {
      if (!map.isSourceLoaded(SOURCE)) return;
      const found = new Map<unknown, Cluster>();
      for (const { geometry, properties } of map.querySourceFeatures(SOURCE)) {
        const [longitude = 0, latitude = 0] = (geometry as Point).coordinates;
        if (map.getBounds().contains([longitude, latitude]))
          found.set(properties.cluster_id ?? properties.key, { ...(properties as Counts), longitude, latitude });
      }
      const written = JSON.stringify([...found.values()]);
      if (written !== last) setClusters([...found.values()]);
      last = written;
    }
    map.on('render', collect);
    return () => void map.off('render', collect);
  }, [map]);

  useEffect(() => {
    const none = Object.fromEntries(SHOWN_STATUSES.map((status) => [status, 0]));
    void map
      .getSource<GeoJSONSource>(SOURCE)
      ?.setData(
        pointsOf(spots, ({ key, label, guess, total, counts }) => ({ key, label, guess, total, ...none, ...counts })),
      );
  }, [map, spots]);
  return clusters;
}

interface ClustersProps {
  spots: readonly Spot[];
  chosen: string | undefined;
  onChoose(key: string): void;
}

export function Clusters({ spots, chosen, onChoose }: ClustersProps): ReactNode {
  const t = useMessages(messages);
  const statusName = useMessages(statusMessages);
  const format = useFormat();
  const map = useMap();

  async function open({ key, cluster_id: id = 0, longitude, latitude }: Cluster): Promise<void> {
    if (key) return onChoose(key);
    const zoom = await map.getSource<GeoJSONSource>(SOURCE)?.getClusterExpansionZoom(id);
    map.easeTo({ center: [longitude, latitude], zoom });
  }

  function describe(cluster: Cluster): string {
    const { label = t('severalPlaces'), guess } = cluster;
    const counts = SHOWN_STATUSES.filter((status) => cluster[status] > 0).map(
      (status) => `${statusName(status)}: ${format.number(cluster[status])}`,
    );
    return [
      format.facts([format.number(cluster.total), guess ? t('perhaps', { place: label }) : label]),
      ...counts,
    ].join('\n');
  }

  return useClusters(spots).map((cluster) => (
    <Pin key={cluster.cluster_id ?? cluster.key} at={cluster}>
      <button
        type="button"
        className={classes.cluster}
        style={{ background: ringOf(cluster), width: 30 + 7 * Math.log10(cluster.total) }}
        title={describe(cluster)}
        aria-label={describe(cluster)}
        data-guess={cluster.guess || undefined}
        data-chosen={(cluster.key && cluster.key === chosen) || undefined}
        onClick={() => void open(cluster)}
      >
        <span>
          {format.number(cluster.total)}
          {cluster.guess && '?'}
        </span>
      </button>
    </Pin>
  ));
}
