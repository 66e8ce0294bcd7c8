import { ActionIcon, Checkbox, Group, Text, TextInput } from '@mantine/core';
import { Flag, Tent, Trash2 } from 'lucide-react';
import type { MapMouseEvent } from 'maplibre-gl';
import { type ReactNode, useEffect, useEffectEvent, useState } from 'react';
import { mapApi } from '../../../shared/api/map.ts';
import { type Coordinates, coordinatesIn, coordinatesText, type OwnPlace } from '../../../shared/places.ts';
import { useAction } from '../../api/hooks.ts';
import { useHasRole } from '../../api/session.ts';
import { ConfirmDialog } from '../../components/confirm-dialog.tsx';
import { common } from '../../i18n/common-messages.ts';
import { useMessages } from '../../i18n/translate.ts';
import { Pin, useMap } from './base-map.tsx';
import classes from './map.module.css';
import { messages } from './messages.ts';

function PlaceIcon({ place }: { place: OwnPlace }): ReactNode {
  return place.shelter ? <Tent size={14} /> : <Flag size={14} />;
}

export function PlacePins({ places }: { places: readonly OwnPlace[] }): ReactNode {
  return places.map((place) => (
    <Pin key={place.id} at={place}>
      <span role="img" aria-label={place.name} title={place.name} className={classes.place}>
        <PlaceIcon place={place} />
      </span>
    </Pin>
  ));
}

/** Mounted while the user is choosing where a new place is. */
export function PointPicker({ onPick }: { onPick(at: Coordinates): void }): ReactNode {
  const map = useMap();
  const pick = useEffectEvent(({ lngLat }: MapMouseEvent) =>
    onPick({ latitude: lngLat.lat, longitude: lngLat.wrap().lng }),
  );
  useEffect(() => {
    const { unsubscribe } = map.on('click', (event) => pick(event));
    map.getContainer().toggleAttribute('data-picking', true);
    return () => {
      unsubscribe();
      map.getContainer().toggleAttribute('data-picking', false);
    };
  }, [map]);
  return null;
}

/** The coordinates can be typed too, so this works by keyboard and without WebGL. */
export function NewPlaceDialog({ at, onClose }: { at: Coordinates | undefined; onClose(): void }): ReactNode {
  const t = useMessages(messages);
  const word = useMessages(common);
  const [name, setName] = useState('');
  const [shelter, setShelter] = useState(true);
  const [typed, setTyped] = useState(at ? coordinatesText(at) : '');
  const save = useAction(mapApi.namePlace, { inlineError: true });
  const position = coordinatesIn(typed);
  return (
    <ConfirmDialog
      opened
      title={t('addPlace')}
      confirmLabel={word('save')}
      disabled={!name.trim() || !position}
      onConfirm={() => position && save.mutateAsync({ name, shelter, ...position })}
      onClose={onClose}
    >
      <TextInput
        label={t('placeName')}
        description={t('placeNameHelp')}
        required
        data-autofocus
        dir="auto"
        maxLength={200}
        value={name}
        onChange={(event) => setName(event.target.value)}
      />
      <TextInput
        label={t('coordinates')}
        description={t('coordinatesHelp')}
        required
        dir="ltr"
        value={typed}
        onChange={(event) => setTyped(event.target.value)}
      />
      <Checkbox label={t('isShelter')} checked={shelter} onChange={(event) => setShelter(event.target.checked)} />
    </ConfirmDialog>
  );
}

export function PlaceList({ places }: { places: readonly OwnPlace[] }): ReactNode {
  const t = useMessages(messages);
  const word = useMessages(common);
  const mayRemove = useHasRole('caseworker');
  const [doomed, setDoomed] = useState<OwnPlace>();
  const remove = useAction(mapApi.removePlace, { inlineError: true });
  return (
    <>
      {places.length === 0 && (
        <Text size="sm" c="dimmed" p="sm">
          {t('noOwnPlaces')}
        </Text>
      )}
      {places.map((place) => (
        <Group key={place.id} gap="xs" wrap="nowrap" className={classes.row}>
          <PlaceIcon place={place} />
          <Text size="sm" flex={1} truncate>
            <bdi>{place.name}</bdi>
          </Text>
          {mayRemove && (
            <ActionIcon
              variant="subtle"
              color="gray"
              aria-label={t('removePlace', { place: place.name })}
              onClick={() => setDoomed(place)}
            >
              <Trash2 size={15} />
            </ActionIcon>
          )}
        </Group>
      ))}
      {doomed && (
        <ConfirmDialog
          opened
          danger
          title={t('removePlace', { place: doomed.name })}
          confirmLabel={word('remove')}
          onConfirm={() => remove.mutateAsync({ id: doomed.id })}
          onClose={() => setDoomed(undefined)}
        >
          {t('removeHelp')}
        </ConfirmDialog>
      )}
    </>
  );
}
