import { Alert, Button, Group, Text, TextInput } from '@mantine/core';
import { CircleCheck, TriangleAlert } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { type BackupState, backupsApi } from '../../../shared/api/backups.ts';
import { callApi } from '../../api/client.ts';
import { useAction } from '../../api/hooks.ts';
import { ConfirmDialog } from '../../components/confirm-dialog.tsx';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { Section } from '../../components/page.tsx';
import { pathAsTyped } from '../../components/path-setting.tsx';
import { common } from '../../i18n/common-messages.ts';
import { useFormat } from '../../i18n/format.ts';
import { useMessages } from '../../i18n/translate.ts';
import { useNewPassphrase } from '../accounts/passphrase-fields.tsx';
import { messages } from './messages.ts';

function StartDialog({ onStarted, onClose }: { onStarted(): void; onClose(): void }): ReactNode {
  const t = useMessages(messages);
  const word = useMessages(common);
  const [folder, setFolder] = useState('');
  const { passphrase, fields } = useNewPassphrase(t('passphrase'));
  const start = (): Promise<void> =>
    callApi(backupsApi.setSecondCopy, { folder: pathAsTyped(folder), passphrase }).then(onStarted);
  return (
    <ConfirmDialog
      opened
      title={t('secondStart')}
      confirmLabel={t('secondConfirm')}
      disabled={!folder.trim() || !passphrase}
      onConfirm={start}
      onClose={onClose}
    >
      {t('secondStartHelp')}
      <Group align="flex-end" gap="xs" wrap="nowrap">
        <TextInput
          flex={1}
          data-autofocus
          dir="ltr"
          label={t('folder')}
          description={t('folderHelp', { example: 'E:\\, /Volumes/USB, /media/usb' })}
          value={folder}
          onChange={(event) => setFolder(event.target.value)}
        />
        {window.desktop && (
          <Button
            variant="default"
            onClick={async () => setFolder((await window.desktop?.choosePath('folder')) ?? folder)}
          >
            {word('browse')}
          </Button>
        )}
      </Group>
      {fields}
    </ConfirmDialog>
  );
}

export function SecondCopy({ copy, onStarted }: { copy: BackupState['secondCopy']; onStarted(): void }): ReactNode {
  const t = useMessages(messages);
  const format = useFormat();
  const [dialog, setDialog] = useState<'start' | 'stop'>();
  const stop = useAction(backupsApi.stopSecondCopy, { inlineError: true });
  const close = (): void => setDialog(undefined);
  return (
    <Section title={t('secondTitle')} description={t('secondHelp')}>
      {!copy && (
        <Alert color="yellow" role="note" icon={<TriangleAlert size={18} />}>
          {t('noSecond')}
        </Alert>
      )}
      {copy?.latestAt && !copy.failure && (
        <Alert color="green" role="note" icon={<CircleCheck size={18} />}>
          {t('secondLatest', { when: format.dateTime(copy.latestAt) })}
        </Alert>
      )}
      <FailureAlert error={copy?.failure} />
      {copy && (
        <Text size="xs" c="dimmed" dir="ltr" style={{ overflowWrap: 'anywhere' }}>
          {copy.folder}
        </Text>
      )}
      <Button variant="default" w="fit-content" onClick={() => setDialog(copy ? 'stop' : 'start')}>
        {t(copy ? 'secondStop' : 'secondStart')}
      </Button>
      {dialog === 'start' && <StartDialog onStarted={onStarted} onClose={close} />}
      <ConfirmDialog
        opened={dialog === 'stop'}
        title={t('secondStop')}
        confirmLabel={t('secondStop')}
        onConfirm={() => stop.mutateAsync(undefined)}
        onClose={close}
      >
        {t('secondStopHelp')}
      </ConfirmDialog>
    </Section>
  );
}
