import { Group } from '@mantine/core';
import type { ReactNode } from 'react';
import type { PersonSummary } from '../../shared/api/people.ts';
import { PersonLine, useSexAndAge } from './person-line.tsx';
import { StatusBadge } from './status-badge.tsx';

/** A person in a short list: what tells namesakes apart, and their status. */
export function PersonWithStatus({ person }: { person: PersonSummary }): ReactNode {
  const sexAndAge = useSexAndAge()(person);
  return (
    <Group justify="space-between" wrap="nowrap" gap="xs" flex={1} miw={0}>
      <PersonLine person={person}>
        {sexAndAge}
        {sexAndAge && person.home && ' · '}
        <bdi>{person.home}</bdi>
      </PersonLine>
      <StatusBadge status={person.status} />
    </Group>
  );
}
