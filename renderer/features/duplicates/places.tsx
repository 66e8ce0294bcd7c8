import { Text } from '@mantine/core';
import { type ReactNode, useMemo } from 'react';
import type { ComparedPlace } from '../../../shared/api/duplicates.ts';
import { kilometresBetween } from '../../../shared/places.ts';
import { useFormat } from '../../i18n/format.ts';
import { localeOf, useLanguage } from '../../i18n/language.ts';
import { useMessages } from '../../i18n/translate.ts';
import { type MapPoint, PlacesMap } from '../map/places-map.tsx';
import { EvidencePart } from './evidence.tsx';
import { messages } from './messages.ts';

const MAP_HEIGHT = 210;
const SAME_SPOT_KM = 0.05;

/** How far apart the furthest two of these are. */
function Distance({ places, of }: { places: ComparedPlace[]; of: 'homes' | 'lastKnown' }): ReactNode {
  const t = useMessages(messages);
  const locale = localeOf(useLanguage());
  if (places.length < 2) return null;
  const kilometres = Math.max(...places.flatMap((place) => places.map((other) => kilometresBetween(place, other))));
  const distance = kilometres.toLocaleString(locale, {
    style: 'unit',
    unit: 'kilometer',
    maximumFractionDigits: kilometres < 10 ? 1 : 0,
  });
  const isTogether = kilometres < SAME_SPOT_KM;
  const said = isTogether ? t(`${of}Together`) : t(`${of}Apart`, { distance });
  return (
    <Text size="sm" lh={1.3}>
      {!isTogether && places.some(({ guess }) => guess) ? t('guessed', { said }) : said}
    </Text>
  );
}

/** Records that share a spot share a marker, so that a large group does not cover the map. */
function pointsOf(places: ComparedPlace[], numeral: (value: number) => string): MapPoint[] {
  const points = new Map<string, MapPoint>();
  for (const place of places) {
    const spot = `${place.kind} ${place.latitude} ${place.longitude}`;
    const marker = [points.get(spot)?.marker, numeral(place.caseIndex + 1)].filter(Boolean).join(' ');
    points.set(spot, { ...place, marker });
  }
  return [...points.values()];
}

export function Places({ places }: { places: ComparedPlace[] }): ReactNode {
  const t = useMessages(messages);
  const format = useFormat();
  const points = useMemo(() => pointsOf(places, format.number), [places, format]);
  return (
    <EvidencePart title={t('places')}>
      <Distance of="homes" places={places.filter(({ kind }) => kind === 'home')} />
      <Distance of="lastKnown" places={places.filter(({ kind }) => kind === 'last-known')} />
      {places.length > 0 ? (
        <PlacesMap points={points} height={MAP_HEIGHT} />
      ) : (
        <Text size="sm" c="dimmed">
          {t('noPlaces')}
        </Text>
      )}
    </EvidencePart>
  );
}
