import { Anchor, Group, Text } from '@mantine/core';
import { Lock } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { PersonSummary } from '../../shared/api/people.ts';
import { common } from '../i18n/common-messages.ts';
import { useFormat } from '../i18n/format.ts';
import { useMessages } from '../i18n/translate.ts';
import { personPath } from '../shell/location.ts';
import { Photo } from './photo.tsx';

/** "Female · Age 34": what tells namesakes apart at a glance. */
export function useSexAndAge(): (person: Pick<PersonSummary, 'sex' | 'age'>) => string {
  const t = useMessages(common);
  const format = useFormat();
  return ({ sex, age }) => format.facts([sex && t(sex), age && t('ageYears', { age: format.digits(age) })]);
}

/** A photo, a name that links to the person, and one line beneath. */
export function PersonLine({ person, children }: { person: PersonSummary; children: ReactNode }): ReactNode {
  const t = useMessages(common);
  return (
    <Group gap="sm" wrap="nowrap" miw={0}>
      <Photo personId={person.id} hash={person.photo} size={36} />
      <div style={{ minWidth: 0 }}>
        <Group gap={6} wrap="nowrap">
          <Anchor component={Link} href={personPath(person.id)} c="inherit" fw={600} size="sm" lh="24px" truncate>
            <bdi>{person.name || t('noName')}</bdi>
          </Anchor>
          {person.restricted && (
            <Text span c="red" size="xs" fw={600} flex="none">
              <Lock size={11} /> {t('restricted')}
            </Text>
          )}
        </Group>
        <Text size="xs" c="dimmed" truncate>
          {children}
        </Text>
      </div>
    </Group>
  );
}
