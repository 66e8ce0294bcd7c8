import { Button, Table, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { type Conflict, queuesApi } from '../../../shared/api/queues.ts';
import { useAction, useCall } from '../../api/hooks.ts';
import { hasMessage } from '../../i18n/catalogue.ts';
import { fieldMessages } from '../../i18n/field-messages.ts';
import { useFieldValue } from '../../i18n/field-value.ts';
import { useFormat } from '../../i18n/format.ts';
import { useMessages } from '../../i18n/translate.ts';
import { messages } from './messages.ts';
import { QueueCard, QueueView, UserText } from './parts.tsx';

function ConflictCard({ conflict: { id, person, copies } }: { conflict: Conflict }): ReactNode {
  const t = useMessages(messages);
  const format = useFormat();
  const label = useMessages(fieldMessages);
  const textOf = useFieldValue();
  const labelOf = (field: string): string =>
    field === 'source_date' ? t('written') : hasMessage(fieldMessages, field) ? label(field) : field;
  const settle = useAction(queuesApi.settle);
  const fields = [...new Set(copies.flatMap(({ values }) => Object.keys(values)))];
  return (
    <QueueCard
      person={person}
      actions={
        <Button variant="default" size="xs" loading={settle.isPending} onClick={() => settle.mutate({ id })}>
          {t('settle')}
        </Button>
      }
    >
      <Table layout="fixed">
        <Table.Thead>
          <Table.Tr>
            <Table.Th w={180}>{t('differsIn')}</Table.Th>
            {copies.map(({ entry, receivedAt, source }, position) => (
              <Table.Th key={entry}>
                {t(position === 0 ? 'standing' : 'otherCopy')}
                <Text size="xs" c="dimmed" truncate>
                  {format.facts([format.dateTime(receivedAt), source])}
                </Text>
              </Table.Th>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {fields.map((field) => (
            <Table.Tr key={field}>
              <Table.Th scope="row" fw={400} c="dimmed">
                {labelOf(field)}
              </Table.Th>
              {copies.map(({ entry, values }) => (
                <Table.Td key={entry}>
                  <UserText>{textOf(field, values[field] ?? '–')}</UserText>
                </Table.Td>
              ))}
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
    </QueueCard>
  );
}

export function Conflicts(): ReactNode {
  const t = useMessages(messages);
  return (
    <QueueView query={useCall(queuesApi.conflicts, undefined)} empty={t('conflictsEmpty')}>
      {(items) => items.map((conflict) => <ConflictCard key={conflict.id} conflict={conflict} />)}
    </QueueView>
  );
}
