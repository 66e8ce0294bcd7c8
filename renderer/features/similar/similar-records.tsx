import { Alert, Stack, Text } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { Search } from 'lucide-react';
import type { ReactNode } from 'react';
import { searchApi } from '../../../shared/api/search.ts';
import { isSought } from '../../../shared/case.ts';
import { useCall } from '../../api/hooks.ts';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { Section } from '../../components/page.tsx';
import { PersonWithStatus } from '../../components/person-with-status.tsx';
import { useMessages } from '../../i18n/translate.ts';
import type { SlotProps } from '../../shell/slot-props.ts';
import { messages } from './messages.ts';

const TYPING_PAUSE_MS = 150;

export function SimilarRecords({ draft, editing }: SlotProps['similarRecords']): ReactNode {
  const t = useMessages(messages);
  const [settled] = useDebouncedValue(draft, TYPING_PAUSE_MS);
  const { full_name, given_name, family_name, alternate_names, sex, age, date_of_birth, home_city } = settled;
  const isNamed = [full_name, given_name, family_name, alternate_names].some((name) => (name?.trim().length ?? 0) > 1);
  const similar = useCall(
    searchApi.similar,
    {
      full_name,
      given_name,
      family_name,
      alternate_names,
      sex: sex || undefined,
      age,
      date_of_birth,
      home_city,
      except: editing,
    },
    { enabled: isNamed, keepPrevious: true },
  );
  const people = isNamed ? similar.data : undefined;
  return (
    <Section title={t('title')}>
      <FailureAlert error={similar.error} />
      <Text size="sm" c="dimmed" role="status">
        {t(!people ? 'waiting' : people.length === 0 ? 'none' : 'found', { count: people?.length })}
      </Text>
      {isSought(people?.[0]?.status) && (
        <Alert color="blue" icon={<Search size={16} />} py="xs" role="status">
          {t('sought')}
        </Alert>
      )}
      {!!people?.length && (
        <Stack gap="xs">
          {people.map((person) => (
            <PersonWithStatus key={person.id} person={person} />
          ))}
        </Stack>
      )}
    </Section>
  );
}
