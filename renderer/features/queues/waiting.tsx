import { Table, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { COMPARED_DIGITS, groupedFingerprint } from '../../../shared/api/certificates.ts';
import { queuesApi } from '../../../shared/api/queues.ts';
import { useCall } from '../../api/hooks.ts';
import { TimeAgo } from '../../components/time-ago.tsx';
import { useFormat } from '../../i18n/format.ts';
import { useMessages } from '../../i18n/translate.ts';
import { messages } from './messages.ts';
import { QueueTable, QueueView } from './parts.tsx';

export function Waiting(): ReactNode {
  const t = useMessages(messages);
  const format = useFormat();
  return (
    <QueueView query={useCall(queuesApi.waiting, undefined)} empty={t('waitingEmpty')}>
      {(items) => (
        <QueueTable columns={[t('waitsFor'), t('entries'), t('arrived'), t('from')]}>
          {items.map(({ waitsFor, id, entries, since, from }) => (
            <Table.Tr key={id}>
              <Table.Td maw={420}>
                {t(waitsFor === 'person' ? 'forPerson' : 'forCertificate')}
                <Text size="xs" c="dimmed" ff="monospace" truncate>
                  <bdi dir="ltr">{waitsFor === 'person' ? id : groupedFingerprint(id.slice(0, COMPARED_DIGITS))}</bdi>
                </Text>
              </Table.Td>
              <Table.Td>{format.number(entries)}</Table.Td>
              <Table.Td>
                <TimeAgo at={since} />
              </Table.Td>
              <Table.Td maw={260}>
                <Text size="sm" truncate>
                  <bdi>{from}</bdi>
                </Text>
              </Table.Td>
            </Table.Tr>
          ))}
        </QueueTable>
      )}
    </QueueView>
  );
}
