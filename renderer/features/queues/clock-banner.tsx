import { Alert, Button, Group, Text } from '@mantine/core';
import { ClockAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { queuesApi } from '../../../shared/api/queues.ts';
import { MINUTE } from '../../../shared/time.ts';
import { useAction, useCall } from '../../api/hooks.ts';
import { useHasRole } from '../../api/session.ts';
import { useFormat } from '../../i18n/format.ts';
import { useMessages } from '../../i18n/translate.ts';
import { messages } from './messages.ts';

export function ClockBanner(): ReactNode {
  const t = useMessages(messages);
  const format = useFormat();
  const isCoordinator = useHasRole('coordinator');
  const doubt = useCall(queuesApi.clockDoubt, undefined, { refreshEveryMs: MINUTE }).data;
  const confirm = useAction(queuesApi.confirmClock);
  if (!doubt) return null;
  return (
    <Alert
      color="yellow"
      radius={0}
      py="xs"
      className="no-print"
      icon={<ClockAlert size={18} />}
      title={t('clockTitle')}
    >
      <Group justify="space-between" wrap="nowrap">
        <Text size="sm">
          {t('clockHelp', { now: format.dateTime(doubt.now), expected: format.dateTime(doubt.expected) })}{' '}
          {doubt.couldBeRight && !isCoordinator && t('clockAsk')}
        </Text>
        {doubt.couldBeRight && isCoordinator && (
          <Button
            variant="default"
            size="xs"
            flex="none"
            loading={confirm.isPending}
            onClick={() => confirm.mutate(undefined)}
          >
            {t('clockConfirm')}
          </Button>
        )}
      </Group>
    </Alert>
  );
}
