import { Badge, Stack, Table, Text, TextInput } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { BellRing, Search } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { personApi } from '../../../shared/api/person.ts';
import { queuesApi } from '../../../shared/api/queues.ts';
import { useAction, useCall } from '../../api/hooks.ts';
import { notifyDone } from '../../components/notify.tsx';
import { TimeAgo } from '../../components/time-ago.tsx';
import { useMessages } from '../../i18n/translate.ts';
import { messages } from './messages.ts';
import { DecisionButton, QueuedPerson, QueueTable, QueueView } from './parts.tsx';

export function Hidden(): ReactNode {
  const t = useMessages(messages);
  const [typed, setTyped] = useState('');
  const [name] = useDebouncedValue(typed, 200);
  const hidden = useCall(queuesApi.hidden, { name }, { keepPrevious: true });
  const restore = useAction(personApi.restore, { inlineError: true, onSuccess: () => notifyDone(t('restored')) });
  return (
    <Stack gap="sm">
      {Boolean(typed || name || hidden.data?.total) && (
        <TextInput
          w={320}
          dir="auto"
          aria-label={t('findName')}
          placeholder={t('findName')}
          maxLength={200}
          leftSection={<Search size={16} />}
          value={typed}
          onChange={(event) => setTyped(event.target.value)}
        />
      )}
      <QueueView query={hidden} empty={t(name ? 'noSuchName' : 'hiddenEmpty')}>
        {(items) => (
          <QueueTable columns={[t('person'), t('whyHidden'), t('erased'), '']}>
            {items.map(({ person, reason, by, why, erasedAt, canRestore, hasLateNews }) => (
              <Table.Tr key={person.id}>
                <Table.Td>
                  <QueuedPerson person={person} />
                </Table.Td>
                <Table.Td maw={360}>
                  {t(reason)}
                  {hasLateNews && (
                    <Badge color="orange" display="flex" leftSection={<BellRing size={13} />}>
                      {t('lateNews')}
                    </Badge>
                  )}
                  <Text size="xs" c="dimmed" lineClamp={2}>
                    <bdi>{by}</bdi>
                    {by && why && ' · '}
                    <bdi>{why}</bdi>
                  </Text>
                </Table.Td>
                <Table.Td>
                  <TimeAgo at={erasedAt} />
                </Table.Td>
                <Table.Td ta="end">
                  {canRestore ? (
                    <DecisionButton
                      label={t('restore')}
                      help={t('restoreHelp')}
                      person={person}
                      onConfirm={() => restore.mutateAsync({ id: person.id })}
                    />
                  ) : (
                    <Text size="xs" c="dimmed">
                      {t('whoRestores', { reason: reason.replace('-', '') })}
                    </Text>
                  )}
                </Table.Td>
              </Table.Tr>
            ))}
          </QueueTable>
        )}
      </QueueView>
    </Stack>
  );
}
