import { Group, Table, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { PreviewPerson } from '../../../shared/lists.ts';
import { Section } from '../../components/page.tsx';
import { StatusBadge } from '../../components/status-badge.tsx';
import { RestrictedBadge } from '../../components/trust-badge.tsx';
import { common } from '../../i18n/common-messages.ts';
import { useMessages } from '../../i18n/translate.ts';
import { fieldMessages } from './field-messages.ts';
import { messages } from './messages.ts';

const HEADINGS = ['full_name', 'sex', 'age', 'date_of_birth', 'home_city', 'status', 'last_known_location'] as const;

export function PeoplePreview({ people }: { people: PreviewPerson[] }): ReactNode {
  const t = useMessages(messages);
  const label = useMessages(fieldMessages);
  const word = useMessages(common);
  return (
    <Section title={t('firstPeople')} description={t('firstPeopleHelp')}>
      {people.length === 0 ? (
        <Text size="sm">{t('noPeopleToShow')}</Text>
      ) : (
        <Table fz="sm" style={{ overflowWrap: 'anywhere' }}>
          <Table.Thead>
            <Table.Tr>
              {HEADINGS.map((field) => (
                <Table.Th key={field}>{label(field)}</Table.Th>
              ))}
            </Table.Tr>
          </Table.Thead>
          <Table.Tbody>
            {people.map((person) => (
              <Table.Tr key={person.where}>
                <Table.Td fw={600}>
                  <Group gap="xs">
                    <bdi>{person.name || word('noName')}</bdi>
                    {person.isRestricted && <RestrictedBadge />}
                  </Group>
                </Table.Td>
                <Table.Td>{person.sex && word(person.sex)}</Table.Td>
                <Table.Td>
                  <bdi>{person.age}</bdi>
                </Table.Td>
                <Table.Td>
                  <bdi>{person.born}</bdi>
                </Table.Td>
                <Table.Td>
                  <bdi>{person.home}</bdi>
                </Table.Td>
                <Table.Td>{person.status && <StatusBadge status={person.status} />}</Table.Td>
                <Table.Td>
                  <bdi>{person.place}</bdi>
                </Table.Td>
              </Table.Tr>
            ))}
          </Table.Tbody>
        </Table>
      )}
    </Section>
  );
}
