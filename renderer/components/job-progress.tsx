import { Button, Group, Progress, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { FollowedJob } from '../api/hooks.ts';
import { common } from '../i18n/common-messages.ts';
import { useFormat } from '../i18n/format.ts';
import { useMessages } from '../i18n/translate.ts';
import { FailureAlert } from './failure-alert.tsx';

interface ProgressBarProps {
  label: string;
  /** Of one; absent while the size of the work is unknown. */
  fraction?: number;
  onCancel?(): void;
}

export function ProgressBar({ label, fraction, onCancel }: ProgressBarProps): ReactNode {
  const t = useMessages(common);
  const format = useFormat();
  return (
    <Group wrap="nowrap" align="flex-end">
      <Stack gap={6} flex={1}>
        <Group justify="space-between" wrap="nowrap">
          <Text size="sm">{label}</Text>
          {fraction !== undefined && (
            <Text size="sm" c="dimmed">
              {format.percent(fraction)}
            </Text>
          )}
        </Group>
        <Progress value={(fraction ?? 1) * 100} animated={fraction === undefined} aria-label={label} />
      </Stack>
      {onCancel && (
        <Button variant="default" size="xs" onClick={onCancel}>
          {t('cancel')}
        </Button>
      )}
    </Group>
  );
}

/** A running, failed or cancelled job. Showing the result is left to the screen. */
export function JobProgress({
  job: { status, cancel },
  label,
}: {
  job: FollowedJob<unknown>;
  label: string;
}): ReactNode {
  const t = useMessages(common);
  if (status?.state === 'failed') return <FailureAlert error={status.failure} />;
  if (status?.state === 'cancelled')
    return (
      <Text size="sm" role="status">
        {t('cancelled')}
      </Text>
    );
  if (status?.state !== 'running') return null;
  const { done, total } = status.progress;
  return <ProgressBar label={label} fraction={total ? Math.min(done / total, 1) : undefined} onCancel={cancel} />;
}
