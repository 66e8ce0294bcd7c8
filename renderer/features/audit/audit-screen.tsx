import { Button, Group, NativeSelect, Paper, Table } from '@mantine/core';
import { Download, ScrollText } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useSearchParams } from 'wouter';
import { AUDIT_TOPICS, type AuditFilter, auditApi } from '../../../shared/api/audit.ts';
import { certificatesApi } from '../../../shared/api/certificates.ts';
import { downloadFile } from '../../api/client.ts';
import { useCall } from '../../api/hooks.ts';
import { EmptyState } from '../../components/empty-state.tsx';
import { Loaded } from '../../components/loaded.tsx';
import { notifyFailure } from '../../components/notify.tsx';
import { Page } from '../../components/page.tsx';
import { useMessages } from '../../i18n/translate.ts';
import { EventRow } from './event-row.tsx';
import { messages } from './messages.ts';

function Events({ filter }: { filter: AuditFilter }): ReactNode {
  const t = useMessages(messages);
  const [starts, setStarts] = useState<string[]>([]);
  const page = useCall(auditApi.page, { ...filter, before: starts.at(-1) }, { keepPrevious: true });
  return (
    <Loaded query={page}>
      {({ events, next }) =>
        events.length === 0 ? (
          <EmptyState icon={ScrollText} title={t('empty')} />
        ) : (
          <>
            <Paper withBorder>
              <Table horizontalSpacing="md" layout="fixed">
                <Table.Thead>
                  <Table.Tr>
                    <Table.Th w={190}>{t('when')}</Table.Th>
                    {(['who', 'what', 'about'] as const).map((column) => (
                      <Table.Th key={column}>{t(column)}</Table.Th>
                    ))}
                  </Table.Tr>
                </Table.Thead>
                <Table.Tbody>
                  {events.map((event) => (
                    <EventRow key={`${event.position} ${event.action}`} event={event} />
                  ))}
                </Table.Tbody>
              </Table>
            </Paper>
            <Group justify="center" gap="xs">
              {starts.length > 0 && (
                <Button variant="default" onClick={() => setStarts(starts.slice(0, -1))}>
                  {t('newer')}
                </Button>
              )}
              {next && (
                <Button
                  variant="default"
                  disabled={page.isPlaceholderData}
                  onClick={() => setStarts([...starts, next])}
                >
                  {t('older')}
                </Button>
              )}
            </Group>
          </>
        )
      }
    </Loaded>
  );
}

export function AuditScreen(): ReactNode {
  const t = useMessages(messages);
  const [search, setSearch] = useSearchParams();
  const keys = useCall(certificatesApi.list, undefined).data ?? [];
  const filter = {
    topic: AUDIT_TOPICS.find((topic) => topic === search.get('topic')),
    actor: search.get('actor') || undefined,
  };
  const choose = (name: keyof typeof filter, value: string): void =>
    setSearch({ ...Object.fromEntries(search), [name]: value }, { replace: true });
  const save = (
    <Button
      variant="default"
      leftSection={<Download size={16} />}
      onClick={() => downloadFile(auditApi.save, filter).catch(notifyFailure)}
    >
      {t('save')}
    </Button>
  );
  return (
    <Page title={t('title')} description={t('help')} actions={save}>
      <Group gap="xs">
        <NativeSelect
          w={280}
          label={t('what')}
          data={[{ value: '', label: t('everything') }, ...AUDIT_TOPICS.map((value) => ({ value, label: t(value) }))]}
          value={filter.topic ?? ''}
          onChange={(event) => choose('topic', event.target.value)}
        />
        <NativeSelect
          w={280}
          label={t('who')}
          data={[
            { value: '', label: t('everyone') },
            ...keys.map(({ fingerprint, name }) => ({ value: fingerprint, label: name })),
          ]}
          value={filter.actor ?? ''}
          onChange={(event) => choose('actor', event.target.value)}
        />
      </Group>
      <Events key={String(search)} filter={filter} />
    </Page>
  );
}
