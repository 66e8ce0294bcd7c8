import { Alert, Anchor, Button, Group, Text } from '@mantine/core';
import { notifications } from '@mantine/notifications';
import { HeartHandshake } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { reunionsFound } from '../../../shared/api/duplicates.ts';
import { useEvent } from '../../api/events.ts';
import { common } from '../../i18n/common-messages.ts';
import { useMessages } from '../../i18n/translate.ts';
import { useFragmentPath } from '../../shell/location.ts';
import { messages } from './messages.ts';
import { REVIEW_PATH, useQueueSummary } from './queue.ts';

export function ReunionAlert(): ReactNode {
  const t = useMessages(messages);
  const count = useQueueSummary()?.counts.reunions;
  if (!count) return null;
  return (
    <Alert color="green" py="xs" role="status">
      <Group gap="sm">
        <HeartHandshake size={20} />
        <Text fw={600} size="sm" flex={1}>
          {t('reunionsWait', { count })}
        </Text>
        <Button component={Link} href={REVIEW_PATH} variant="default" size="xs">
          {t('review')}
        </Button>
      </Group>
    </Alert>
  );
}

export function ReunionNotifier(): ReactNode {
  const t = useMessages(messages);
  const word = useMessages(common);
  const [path] = useFragmentPath();
  useEvent(reunionsFound, ({ count }) => {
    if (path === REVIEW_PATH) return;
    notifications.show({
      title: t('newReunions', { count }),
      message: (
        <Anchor href={`#${REVIEW_PATH}`} size="sm">
          {t('review')}
        </Anchor>
      ),
      color: 'green',
      icon: <HeartHandshake size={18} />,
      autoClose: 15_000,
      withBorder: true,
      closeButtonProps: { 'aria-label': word('close') },
    });
  });
  return null;
}
