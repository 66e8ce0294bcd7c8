import { Button, Code, Group, Table, Text } from '@mantine/core';
import { Check, Download, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { MarkedRecord } from '../../../pfif/model.ts';
import { type QuarantineItem, quarantineApi } from '../../../shared/api/quarantine.ts';
import { downloadFile } from '../../api/client.ts';
import { useAction } from '../../api/hooks.ts';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { notifyDone, notifyFailure } from '../../components/notify.tsx';
import { Section } from '../../components/page.tsx';
import { TimeAgo } from '../../components/time-ago.tsx';
import { hasMessage } from '../../i18n/catalogue.ts';
import { common } from '../../i18n/common-messages.ts';
import { useFieldValue } from '../../i18n/field-value.ts';
import { useMessages } from '../../i18n/translate.ts';
import { fieldMessages } from '../import/field-messages.ts';
import { messages } from './messages.ts';

export function QuarantineCard({ item, onDiscard }: { item: QuarantineItem; onDiscard(): void }): ReactNode {
  const t = useMessages(messages);
  const word = useMessages(common);
  const { id, at, source, place, reason, record, text } = item;
  const accept = useAction(quarantineApi.accept, {
    onSuccess: ({ accepted }) => accepted > 0 && notifyDone(t('accepted')),
  });
  const stillRefused = accept.data?.reasons[0];
  const title = !record ? t('unreadable') : 'note' in record ? t('aNote') : record.person.full_name || word('noName');
  const origin = (
    <span style={{ overflowWrap: 'anywhere' }}>
      <bdi>{source}</bdi> – <bdi>{place}</bdi> – <TimeAgo at={at} />
    </span>
  );
  return (
    <Section title={<bdi>{title}</bdi>} description={origin}>
      <Text size="sm" lang="en" fw={600} style={{ overflowWrap: 'anywhere' }}>
        <bdi dir="ltr">{reason}</bdi>
      </Text>
      {record && <RecordFields record={record} />}
      {text && (
        <Code block mah={160} dir="auto" tabIndex={0} style={{ whiteSpace: 'pre-wrap', overflowWrap: 'anywhere' }}>
          {text}
        </Code>
      )}
      <FailureAlert error={stillRefused && { code: 'refused', message: `${t('stillRefused')} ${stillRefused}` }} />
      <Group gap="xs">
        <Text size="xs" c="dimmed" flex="1 1 12rem">
          {t(record ? 'acceptHelp' : 'unreadableHelp')}
        </Text>
        {record ? (
          <Button
            variant="light"
            size="xs"
            leftSection={<Check size={16} />}
            loading={accept.isPending}
            onClick={() => accept.mutate({ ids: [id] })}
          >
            {t('accept')}
          </Button>
        ) : (
          <Button
            variant="default"
            size="xs"
            leftSection={<Download size={16} />}
            onClick={() => downloadFile(quarantineApi.save, { id }).catch(notifyFailure)}
          >
            {t('save')}
          </Button>
        )}
        <Button variant="default" size="xs" leftSection={<Trash2 size={16} />} onClick={onDiscard}>
          {t('discard')}
        </Button>
      </Group>
    </Section>
  );
}

function RecordFields({ record }: { record: MarkedRecord }): ReactNode {
  const label = useMessages(fieldMessages);
  const word = useMessages(common);
  const inWords = useFieldValue();
  const fields = 'person' in record ? record.person : record.note;
  const labelOf = (field: string): string => (hasMessage(fieldMessages, field) ? label(field) : field);
  const filled = Object.entries({ ...fields, remarks: record.remarks, [word('restricted')]: record.restricted }).filter(
    ([, value]) => value,
  );
  return (
    <Table fz="sm" verticalSpacing={2} withRowBorders={false} layout="fixed" style={{ overflowWrap: 'anywhere' }}>
      <Table.Tbody>
        {filled.map(([field, value]) => (
          <Table.Tr key={field}>
            <Table.Th scope="row" w="30%" fw={400} c="dimmed" ps={0}>
              {labelOf(field)}
            </Table.Th>
            <Table.Td>
              <bdi>{inWords(field, String(value))}</bdi>
            </Table.Td>
          </Table.Tr>
        ))}
      </Table.Tbody>
    </Table>
  );
}
