import { Group } from '@mantine/core';
import type { ReactNode } from 'react';
import type { PersonSummary } from '../../shared/api/people.ts';
import { useFormat } from '../i18n/format.ts';
import { isolated } from '../i18n/translate.ts';
import { PersonLine, useSexAndAge } from './person-line.tsx';
import { StatusBadge } from './status-badge.tsx';

/** A person in a short list: what tells namesakes apart, and their status. */
export function PersonWithStatus({ person }: { person: PersonSummary }): ReactNode {
  const format = useFormat();
  const sexAndAge = useSexAndAge()(person);
  return (
    <Group justify="space-between" wrap="nowrap" gap="xs" flex={1} miw={0}>
      <PersonLine person={person}>{format.facts([sexAndAge, person.home && isolated(person.home)])}</PersonLine>
      <StatusBadge status={person.status} />
    </Group>
  );
}
