import { Box, List, Skeleton, Text } from '@mantine/core';
import { lazy, type ReactNode, Suspense } from 'react';
import type { Placed } from '../../../shared/places.ts';
import { useMessages } from '../../i18n/translate.ts';
import { messages } from './messages.ts';

export interface MapPoint extends Placed {
  /** A character or two, such as the record's number. */
  marker: string;
  kind: 'home' | 'last-known';
}

const PointsMap = lazy(async () => ({ default: (await import('./points-map.tsx')).PointsMap }));

/** A small map of a few points. Without WebGL it lists them. */
export function PlacesMap({ points, height = 260 }: { points: readonly MapPoint[]; height?: number }): ReactNode {
  const t = useMessages(messages);
  const describe = ({ marker, kind, label, guess }: MapPoint): string =>
    `${marker} · ${t(kind)}: ${guess ? t('perhaps', { place: label }) : label}`;
  const listed = (
    <>
      <Text size="sm" c="dimmed">
        {t('noWebGl')}
      </Text>
      <List size="sm">
        {points.map((point) => (
          <List.Item key={describe(point)}>{describe(point)}</List.Item>
        ))}
      </List>
    </>
  );
  return (
    <Box h={height}>
      <Suspense fallback={<Skeleton h="100%" />}>
        <PointsMap points={points} describe={describe} fallback={listed} />
      </Suspense>
    </Box>
  );
}
