import { Button, Grid, Stack, Table, Text, VisuallyHidden } from '@mantine/core';
import { Download, Upload } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { type BackupState, backupsApi, type RestorePlan } from '../../../shared/api/backups.ts';
import type { Job } from '../../../shared/api/jobs.ts';
import { MINUTE } from '../../../shared/time.ts';
import { downloadFile } from '../../api/client.ts';
import { useAction, useCall, useJob } from '../../api/hooks.ts';
import { ConfirmDialog } from '../../components/confirm-dialog.tsx';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { Loaded } from '../../components/loaded.tsx';
import { notifyDone } from '../../components/notify.tsx';
import { Page, Section } from '../../components/page.tsx';
import { useFormat } from '../../i18n/format.ts';
import { useMessages } from '../../i18n/translate.ts';
import { useNewPassphrase } from '../accounts/passphrase-fields.tsx';
import { messages } from './messages.ts';
import { ConfirmRestore, RestoreFile } from './restore.tsx';
import { SecondCopy } from './second-copy.tsx';

function SaveDialog({ onClose }: { onClose(): void }): ReactNode {
  const t = useMessages(messages);
  const { passphrase, fields } = useNewPassphrase(t('passphrase'));
  return (
    <ConfirmDialog
      opened
      title={t('saveFile')}
      confirmLabel={t('saveFile')}
      disabled={!passphrase}
      onConfirm={() => downloadFile(backupsApi.save, { passphrase })}
      onClose={onClose}
    >
      {t('saveHelp')}
      {fields}
    </ConfirmDialog>
  );
}

function KeptBackups({ state: { kept, failure }, backUpNow }: { state: BackupState; backUpNow: ReactNode }): ReactNode {
  const t = useMessages(messages);
  const format = useFormat();
  const [plan, setPlan] = useState<RestorePlan>();
  const open = useAction(backupsApi.openKept, { onSuccess: setPlan });
  return (
    <Section title={t('keptTitle')} description={t('keptHelp')} actions={backUpNow}>
      <FailureAlert error={failure} />
      {kept.length === 0 ? (
        <Text size="sm" c="dimmed">
          {t('noneYet')}
        </Text>
      ) : (
        <Table>
          <Table.Thead>
            <Table.Tr>
              {(['made', 'kind', 'size'] as const).map((column) => (
                <Table.Th key={column}>{t(column)}</Table.Th>
              ))}
              <Table.Th>
                <VisuallyHidden>{t('restore')}</VisuallyHidden>
              </Table.Th>
            </Table.Tr>
          </Table.Thead>
          <Table.Tbody>
            {kept.map(({ name, kind, at, bytes }) => (
              <Table.Tr key={name}>
                <Table.Th scope="row" fw={400}>
                  {format.dateTime(at)}
                </Table.Th>
                <Table.Td>{t(kind)}</Table.Td>
                <Table.Td>{format.bytes(bytes)}</Table.Td>
                <Table.Td ta="end">
                  {kind !== 'damaged' && (
                    <Button
                      variant="default"
                      size="xs"
                      loading={open.isPending && open.variables.name === name}
                      onClick={() => open.mutate({ name })}
                    >
                      {t('restoreMore')}
                    </Button>
                  )}
                </Table.Td>
              </Table.Tr>
            ))}
          </Table.Tbody>
        </Table>
      )}
      {plan && <ConfirmRestore plan={plan} onClose={() => setPlan(undefined)} />}
    </Section>
  );
}

export function BackupsScreen(): ReactNode {
  const t = useMessages(messages);
  const state = useCall(backupsApi.state, undefined, { refreshEveryMs: MINUTE });
  const [dialog, setDialog] = useState<'save' | 'restore'>();
  const [job, setJob] = useState<Job<null>>();
  const start = useAction(backupsApi.backUpNow, { onSuccess: setJob });
  const { status } = useJob(job, () => notifyDone(t('backedUp')));
  const close = (): void => setDialog(undefined);
  const backUp = (): void => start.mutate(undefined);
  const actions = (
    <>
      <Button variant="default" leftSection={<Upload size={16} />} onClick={() => setDialog('restore')}>
        {t('restoreFile')}
      </Button>
      <Button leftSection={<Download size={16} />} onClick={() => setDialog('save')}>
        {t('saveFile')}
      </Button>
    </>
  );
  return (
    <Page title={t('title')} description={t('help')} actions={actions}>
      <Loaded query={state}>
        {(known) => (
          <Stack>
            {status?.state === 'failed' && !known.failure && !known.secondCopy?.failure && (
              <FailureAlert error={status.failure} />
            )}
            <Grid>
              <Grid.Col span={{ base: 12, md: 7.5 }}>
                <KeptBackups
                  state={known}
                  backUpNow={
                    <Button variant="default" loading={status?.state === 'running'} onClick={backUp}>
                      {t('backUpNow')}
                    </Button>
                  }
                />
              </Grid.Col>
              <Grid.Col span={{ base: 12, md: 4.5 }}>
                <SecondCopy copy={known.secondCopy} onStarted={backUp} />
              </Grid.Col>
            </Grid>
          </Stack>
        )}
      </Loaded>
      {dialog === 'save' && <SaveDialog onClose={close} />}
      {dialog === 'restore' && <RestoreFile onClose={close} />}
    </Page>
  );
}
