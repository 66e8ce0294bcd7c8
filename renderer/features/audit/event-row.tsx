import { Anchor, Badge, Table, Text } from '@mantine/core';
import { Ban } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { AuditEvent } from '../../../shared/api/audit.ts';
import { hasMessage } from '../../i18n/catalogue.ts';
import { useFormat } from '../../i18n/format.ts';
import { useMessages } from '../../i18n/translate.ts';
import { personPath } from '../../shell/location.ts';
import { shortName } from '../router/link-state.ts';
import { actionMessages } from './action-messages.ts';
import { messages } from './messages.ts';

export function EventRow({
  event: { at, actor, centre, action, count, subject, detail, distrusted },
}: {
  event: AuditEvent;
}): ReactNode {
  const t = useMessages(messages);
  const say = useMessages(actionMessages);
  const format = useFormat();
  const label = <bdi>{subject?.name || subject?.id}</bdi>;
  return (
    <Table.Tr style={{ verticalAlign: 'top', overflowWrap: 'anywhere' }}>
      <Table.Td>{format.dateTime(at)}</Table.Td>
      <Table.Td>
        <bdi>{actor}</bdi>
        {centre && (
          <Text size="xs" c="dimmed">
            <bdi>{centre}</bdi>
          </Text>
        )}
      </Table.Td>
      <Table.Td>
        {hasMessage(actionMessages, action) ? say(action) : action}
        {distrusted && (
          <Badge color="red" display="flex" leftSection={<Ban size={13} />}>
            {t('distrusted')}
          </Badge>
        )}
      </Table.Td>
      <Table.Td>
        {subject?.personId ? (
          <Anchor component={Link} href={personPath(subject.personId)} size="sm" underline="always">
            {label}
          </Anchor>
        ) : (
          label
        )}
        {count > 1 && ` ${t('andMore', { count: count - 1 })}`}
        {detail && (
          <Text size="xs" c="dimmed" lineClamp={2}>
            <bdi title={detail}>{shortName(detail)}</bdi>
          </Text>
        )}
      </Table.Td>
    </Table.Tr>
  );
}
