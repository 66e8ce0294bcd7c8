import { House, MapPin } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import { coordinatesText } from '../../../shared/places.ts';
import { BaseMap, Pin } from './base-map.tsx';
import classes from './map.module.css';
import type { MapPoint } from './places-map.tsx';

const PIN_WIDTH = 46;

interface PointsMapProps {
  points: readonly MapPoint[];
  describe(point: MapPoint): string;
  fallback: ReactNode;
}

export function PointsMap({ points, describe, fallback }: PointsMapProps): ReactNode {
  // The same points in a new list must not move the map.
  const written = JSON.stringify(points);
  const fit = useMemo(() => JSON.parse(written) as MapPoint[], [written]);
  return (
    <BaseMap fit={fit} fallback={fallback} inline>
      {fit.map((point) => {
        const together = fit.filter((other) => coordinatesText(other) === coordinatesText(point));
        const Icon = point.kind === 'home' ? House : MapPin;
        return (
          <Pin
            key={describe(point)}
            at={point}
            offset={(together.indexOf(point) - (together.length - 1) / 2) * PIN_WIDTH}
          >
            <span
              role="img"
              aria-label={describe(point)}
              title={describe(point)}
              className={classes.pin}
              data-kind={point.kind}
              data-guess={point.guess || undefined}
            >
              <Icon size={13} />
              {point.marker}
              {point.guess && '?'}
            </span>
          </Pin>
        );
      })}
    </BaseMap>
  );
}
