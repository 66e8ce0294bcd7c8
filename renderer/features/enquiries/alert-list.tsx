import { Button, Divider, Group, Stack, Text } from '@mantine/core';
import { Check, Undo2 } from 'lucide-react';
import { Fragment, type ReactNode } from 'react';
import { type Alert, enquiriesApi } from '../../../shared/api/search.ts';
import { useAction } from '../../api/hooks.ts';
import { PersonWithStatus } from '../../components/person-with-status.tsx';
import { TimeAgo } from '../../components/time-ago.tsx';
import { statusMessages } from '../../i18n/common-messages.ts';
import { useMessages } from '../../i18n/translate.ts';
import { messages } from './messages.ts';

function AlertItem({ alert: { id, at, person, cause, handledBy } }: { alert: Alert }): ReactNode {
  const t = useMessages(messages);
  const status = useMessages(statusMessages);
  const handle = useAction(enquiriesApi.setHandled);
  const isHandled = handledBy !== undefined;
  return (
    <Stack gap={6}>
      <Text size="sm" fw={600}>
        {cause.kind === 'match'
          ? t('mayMatch', { query: cause.enquiry.query })
          : t('statusChanged', { before: status(cause.before ?? 'none'), after: status(cause.after ?? 'none') })}
        <Text span inherit c="dimmed" fw={400}>
          {' – '}
          <TimeAgo at={at} />
          {isHandled && ` – ${t('handledBy', { name: handledBy })}`}
        </Text>
      </Text>
      <Group wrap="nowrap" gap="sm">
        <PersonWithStatus person={person} />
        <Button
          variant="default"
          size="xs"
          flex="none"
          leftSection={isHandled ? <Undo2 size={14} /> : <Check size={14} />}
          loading={handle.isPending}
          onClick={() => handle.mutate({ id, handled: !isHandled })}
        >
          {t(isHandled ? 'reopen' : 'handle')}
        </Button>
      </Group>
      {cause.kind === 'match' && cause.enquiry.contact && (
        <Text size="sm" style={{ overflowWrap: 'anywhere' }}>
          <Text span inherit c="dimmed">
            {t('askedBy')}
          </Text>{' '}
          <bdi>{cause.enquiry.contact}</bdi>
        </Text>
      )}
    </Stack>
  );
}

export function AlertList({ alerts }: { alerts: Alert[] }): ReactNode {
  return alerts.map((alert) => (
    <Fragment key={alert.id}>
      <Divider color="var(--app-line)" />
      <AlertItem alert={alert} />
    </Fragment>
  ));
}
