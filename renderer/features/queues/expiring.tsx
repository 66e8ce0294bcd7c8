import { Button, Checkbox, Group, NativeSelect, Table, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { type ExpiringPerson, queuesApi } from '../../../shared/api/queues.ts';
import { useAction, useCall } from '../../api/hooks.ts';
import { notifyDone } from '../../components/notify.tsx';
import { StatusBadge } from '../../components/status-badge.tsx';
import { TimeAgo } from '../../components/time-ago.tsx';
import { useMessages } from '../../i18n/translate.ts';
import { messages } from './messages.ts';
import { QueuedPerson, QueueTable, QueueView } from './parts.tsx';

const DAY_CHOICES = [30, 90, 180, 365];

function ExpiringList({ items }: { items: ExpiringPerson[] }): ReactNode {
  const t = useMessages(messages);
  const [ticked, setTicked] = useState<string[]>([]);
  const [days, setDays] = useState(180);
  const extend = useAction(queuesApi.extend, {
    onSuccess: ({ extended }) => notifyDone(t('extended', { count: extended })),
  });
  const ids = ticked.filter((id) => items.some(({ person }) => person.id === id));
  const toggle = (id: string): void => setTicked(ids.includes(id) ? ids.filter((other) => other !== id) : [...ids, id]);
  return (
    <>
      <Group align="flex-end" gap="xs">
        <NativeSelect
          label={t('keepFor')}
          data={DAY_CHOICES.map((count) => ({ value: String(count), label: t('daysFromToday', { count }) }))}
          value={String(days)}
          onChange={(event) => setDays(Number(event.target.value))}
        />
        <Button
          loading={extend.isPending}
          disabled={!items.some(({ canExtend }) => canExtend)}
          onClick={() => extend.mutate({ ids: ids.length > 0 ? ids : 'all', days })}
        >
          {ids.length > 0 ? t('extendTicked', { count: ids.length }) : t('extendAll')}
        </Button>
      </Group>
      <QueueTable columns={[t('person'), t('status'), t('expires')]}>
        {items.map(({ person, expiresAt, canExtend }) => (
          <Table.Tr key={person.id}>
            <Table.Td>
              <Group wrap="nowrap">
                <Checkbox
                  aria-label={person.name}
                  disabled={!canExtend}
                  checked={ids.includes(person.id)}
                  onChange={() => toggle(person.id)}
                />
                <QueuedPerson person={person} />
              </Group>
            </Table.Td>
            <Table.Td>
              <StatusBadge status={person.status} />
            </Table.Td>
            <Table.Td>
              <TimeAgo at={expiresAt} />
              {!canExtend && (
                <Text size="xs" c="dimmed">
                  {t('cloneExpiry')}
                </Text>
              )}
            </Table.Td>
          </Table.Tr>
        ))}
      </QueueTable>
    </>
  );
}

export function Expiring(): ReactNode {
  const t = useMessages(messages);
  return (
    <QueueView query={useCall(queuesApi.expiring, undefined)} empty={t('expiringEmpty')}>
      {(items) => <ExpiringList items={items} />}
    </QueueView>
  );
}
