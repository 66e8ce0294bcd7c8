import { Box, Button, ColorSwatch, Group, Paper, Tabs, Text } from '@mantine/core';
import { useHotkeys } from '@mantine/hooks';
import { MapIcon, MapPinPlus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { mapApi, type PeopleOnMap } from '../../../shared/api/map.ts';
import type { PeopleFilter } from '../../../shared/people-filter.ts';
import { type Coordinates, kilometresBetween, type OwnPlace } from '../../../shared/places.ts';
import { useCall } from '../../api/hooks.ts';
import { useHasRole } from '../../api/session.ts';
import { EmptyState } from '../../components/empty-state.tsx';
import { Loaded } from '../../components/loaded.tsx';
import { Page } from '../../components/page.tsx';
import { common, statusMessages } from '../../i18n/common-messages.ts';
import { useMessages } from '../../i18n/translate.ts';
import { Filters } from '../people/filters.tsx';
import { useListState } from '../people/list-state.ts';
import { BaseMap } from './base-map.tsx';
import { Clusters, colourOf, SHOWN_STATUSES } from './clusters.tsx';
import classes from './map.module.css';
import { messages } from './messages.ts';
import { NewPlaceDialog, PlaceList, PlacePins, PointPicker } from './own-places.tsx';
import { SpotList } from './spot-list.tsx';

/** Placing everyone reads every row, so the map does not follow each change. */
const REFRESH_MS = 30_000;
const OPENING_VIEW_KM = 200;

type Adding = { step: 'picking' } | { step: 'naming'; at?: Coordinates } | undefined;

export function MapScreen(): ReactNode {
  const t = useMessages(messages);
  const { filter } = useListState();
  const people = useCall(mapApi.people, filter, { live: false, keepPrevious: true, refreshEveryMs: REFRESH_MS });
  const places = useCall(mapApi.places, undefined).data;
  const [adding, setAdding] = useState<Adding>();
  useHotkeys([['Escape', () => setAdding(undefined)]]);
  const actions = (
    <>
      <Filters filter={filter} />
      {useHasRole('caseworker') && (
        <Button leftSection={<MapPinPlus size={16} />} onClick={() => setAdding({ step: 'picking' })}>
          {t('addPlace')}
        </Button>
      )}
    </>
  );
  return (
    <Page
      fill
      title={t('title')}
      actions={actions}
      description={people.data && t('summary', { placed: people.data.placed, unplaced: people.data.unplaced })}
    >
      <Loaded query={people}>
        {(found) =>
          places && <MapAndList people={found} places={places} filter={filter} adding={adding} setAdding={setAdding} />
        }
      </Loaded>
      {adding?.step === 'naming' && (
        <NewPlaceDialog
          at={adding.at}
          onClose={() => {
            setAdding(undefined);
            void people.refetch();
          }}
        />
      )}
    </Page>
  );
}

/** The disaster area, without the few relatives who live far away. */
function openingView({ spots }: PeopleOnMap, places: readonly OwnPlace[]): Coordinates[] {
  const all = [...spots, ...places];
  const middle = places[0] ?? spots[0];
  return middle ? all.filter((point) => kilometresBetween(point, middle) < OPENING_VIEW_KM) : [];
}

interface MapAndListProps {
  people: PeopleOnMap;
  places: OwnPlace[];
  filter: PeopleFilter;
  adding: Adding;
  setAdding(adding: Adding): void;
}

function MapAndList({ people, places, filter, adding, setAdding }: MapAndListProps): ReactNode {
  const t = useMessages(messages);
  const word = useMessages(common);
  const [fit, setFit] = useState(() => openingView(people, places));
  const [chosen, setChosen] = useState<string>();
  const [tab, setTab] = useState<string | null>('people');

  function showOnMap(key: string | undefined): void {
    const spot = people.spots.find((each) => each.key === key);
    setChosen(key);
    setFit(spot ? [spot] : openingView(people, places));
  }

  function showInList(key: string): void {
    setChosen(key);
    setTab('people');
  }

  return (
    <Group flex={1} mih={0} align="stretch" wrap="nowrap">
      <Box flex={1} miw={0} pos="relative">
        <BaseMap fit={fit} fallback={<EmptyState icon={MapIcon} title={t('noWebGl')} description={t('useTheList')} />}>
          <PlacePins places={places} />
          <Clusters spots={people.spots} chosen={chosen} onChoose={showInList} />
          {adding?.step === 'picking' && <PointPicker onPick={(at) => setAdding({ step: 'naming', at })} />}
        </BaseMap>
        <Paper withBorder shadow="sm" p="xs" className={classes.overlay}>
          {adding?.step === 'picking' ? (
            <Group gap="xs" role="status">
              <Text size="sm" fw={600}>
                {t('clickTheMap')}
              </Text>
              <Button size="xs" variant="default" autoFocus onClick={() => setAdding({ step: 'naming' })}>
                {t('typeCoordinates')}
              </Button>
              <Button size="xs" variant="subtle" onClick={() => setAdding(undefined)}>
                {word('cancel')}
              </Button>
            </Group>
          ) : (
            <Legend />
          )}
        </Paper>
      </Box>
      <Paper withBorder w={330} flex="none">
        <Tabs value={tab} onChange={setTab} className={classes.side}>
          <Tabs.List grow>
            <Tabs.Tab value="people">{t('people')}</Tabs.Tab>
            <Tabs.Tab value="places">{t('ownPlaces')}</Tabs.Tab>
          </Tabs.List>
          <Tabs.Panel value="people" tabIndex={0}>
            <SpotList people={people} filter={filter} chosen={chosen} onChoose={showOnMap} />
            {people.placed + people.unplaced === 0 && (
              <Text size="sm" c="dimmed" p="sm">
                {t('noOne')}
              </Text>
            )}
          </Tabs.Panel>
          <Tabs.Panel value="places" tabIndex={0}>
            <PlaceList places={places} />
          </Tabs.Panel>
        </Tabs>
      </Paper>
    </Group>
  );
}

function Legend(): ReactNode {
  const statusName = useMessages(statusMessages);
  // Someone who wrote their own note shares the colour of those believed alive.
  return SHOWN_STATUSES.filter((status) => status !== 'is_note_author').map((status) => (
    <Group key={status} gap={6} wrap="nowrap">
      <ColorSwatch color={colourOf(status)} size={10} withShadow={false} />
      <Text size="xs">{statusName(status)}</Text>
    </Group>
  ));
}
