import { Button, Modal, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { backupsApi } from '../../../shared/api/backups.ts';
import { useCall } from '../../api/hooks.ts';
import { useWatched, watched } from '../../api/watched.ts';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { ProgressBar } from '../../components/job-progress.tsx';
import { useMessages } from '../../i18n/translate.ts';
import { messages } from './messages.ts';

const POLL_MS = 500;

export const restoreStartedAt = watched<number | undefined>(undefined);

/** Stands over the gate while the engine is away. It ends in a reload, since nothing the window remembers still holds. */
export function RestoreProgress(): ReactNode {
  const t = useMessages(messages);
  const startedAt = useWatched(restoreStartedAt);
  const latest = useCall(backupsApi.lastRestore, undefined, {
    enabled: startedAt !== undefined,
    refreshEveryMs: POLL_MS,
  }).data;
  if (startedAt === undefined) return null;
  const outcome = latest?.at === startedAt ? latest : undefined;
  const reload = (): void => location.reload();
  return (
    <Modal
      opened
      centered
      title={t(!outcome ? 'restoring' : outcome.failure ? 'notRestored' : 'restored')}
      withCloseButton={false}
      closeOnEscape={false}
      closeOnClickOutside={false}
      onClose={reload}
    >
      {outcome ? (
        <Stack>
          {outcome.failure ? (
            <FailureAlert error={outcome.failure} />
          ) : (
            <Text size="sm" role="status">
              {t('restoredHelp')}
            </Text>
          )}
          <Button autoFocus onClick={reload}>
            {t('continue')}
          </Button>
        </Stack>
      ) : (
        <ProgressBar label={t('restoringHelp')} />
      )}
    </Modal>
  );
}
