import { Anchor, Button, Group, Stack, Text, UnstyledButton } from '@mantine/core';
import { ArrowLeft } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { mapApi, type PeopleOnMap, UNPLACED } from '../../../shared/api/map.ts';
import type { PeopleFilter } from '../../../shared/people-filter.ts';
import { useCall } from '../../api/hooks.ts';
import { Loaded } from '../../components/loaded.tsx';
import { StatusBadge } from '../../components/status-badge.tsx';
import { common } from '../../i18n/common-messages.ts';
import { useFormat } from '../../i18n/format.ts';
import { useMessages } from '../../i18n/translate.ts';
import { personPath } from '../../shell/location.ts';
import classes from './map.module.css';
import { messages } from './messages.ts';

const LISTED_SPOTS = 200;

interface SpotListProps {
  people: PeopleOnMap;
  filter: PeopleFilter;
  chosen: string | undefined;
  onChoose(key: string | undefined): void;
}

/** The map as a list: the places, fullest first, or the people at the chosen one. */
export function SpotList({ people, filter, chosen, onChoose }: SpotListProps): ReactNode {
  const t = useMessages(messages);
  const format = useFormat();
  const rows = [
    ...(people.unplaced > 0 ? [{ key: UNPLACED, name: t('unplaced'), total: people.unplaced, atHome: 0 }] : []),
    ...people.spots.map((spot) => ({ ...spot, name: spot.guess ? t('perhaps', { place: spot.label }) : spot.label })),
  ];
  const row = rows.find(({ key }) => key === chosen);
  if (row) return <PeopleHere spot={row} filter={filter} onBack={() => onChoose(undefined)} />;
  return rows.slice(0, LISTED_SPOTS).map(({ key, name, total }) => (
    <UnstyledButton key={key} className={classes.row} w="100%" onClick={() => onChoose(key)}>
      <Group justify="space-between" wrap="nowrap" component="span">
        <Text span size="sm" truncate fs={key === UNPLACED ? 'italic' : undefined}>
          <bdi>{name}</bdi>
        </Text>
        <Text span size="sm" fw={600}>
          {format.number(total)}
        </Text>
      </Group>
    </UnstyledButton>
  ));
}

interface PeopleHereProps {
  spot: { key: string; name: string; total: number; atHome: number };
  filter: PeopleFilter;
  onBack(): void;
}

function PeopleHere({ spot, filter, onBack }: PeopleHereProps): ReactNode {
  const t = useMessages(messages);
  const word = useMessages(common);
  const people = useCall(mapApi.peopleAt, { filter, key: spot.key }, { live: false });
  return (
    <>
      <Stack gap={2} className={classes.row} align="flex-start">
        <Button
          variant="subtle"
          size="compact-sm"
          px={0}
          autoFocus
          leftSection={<ArrowLeft size={14} className="mirror-in-rtl" />}
          onClick={onBack}
        >
          {t('allPlaces')}
        </Button>
        <Text fw={650}>
          <bdi>{spot.name}</bdi>
        </Text>
        <Text size="xs" c="dimmed">
          {t('peopleCount', { count: spot.total })} {spot.atHome > 0 && t('atHome', { count: spot.atHome })}
        </Text>
      </Stack>
      <Loaded query={people}>
        {(found) => (
          <>
            {found.map(({ id, name, status, whereabouts }) => (
              <Group key={id} justify="space-between" gap="xs" wrap="nowrap" className={classes.row}>
                <Stack gap={0} miw={0}>
                  <Anchor component={Link} href={personPath(id)} size="sm" c="inherit" fw={600} lh="24px" truncate>
                    <bdi>{name || word('noName')}</bdi>
                  </Anchor>
                  <Text size="xs" c="dimmed" truncate>
                    <bdi>{whereabouts}</bdi>
                  </Text>
                </Stack>
                <StatusBadge status={status} size="sm" />
              </Group>
            ))}
            {found.length < spot.total && (
              <Text size="xs" c="dimmed" p="sm">
                {t('firstOnly', { count: found.length })}
              </Text>
            )}
          </>
        )}
      </Loaded>
    </>
  );
}
