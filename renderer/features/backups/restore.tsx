import { Button, FileInput, MantineThemeProvider, Table } from '@mantine/core';
import { type ReactNode, useRef, useState } from 'react';
import { type BackupSummary, backupsApi, type RestorePlan } from '../../../shared/api/backups.ts';
import { callApi, uploadFile } from '../../api/client.ts';
import { lockScreen } from '../../api/session.ts';
import { ConfirmDialog } from '../../components/confirm-dialog.tsx';
import { common } from '../../i18n/common-messages.ts';
import { useFormat } from '../../i18n/format.ts';
import { useMessages } from '../../i18n/translate.ts';
import { PassphraseInput } from '../accounts/passphrase-fields.tsx';
import { messages } from './messages.ts';
import { restoreStartedAt } from './restore-progress.tsx';

export function ConfirmRestore({
  plan: { backup, current },
  onClose,
}: {
  plan: RestorePlan;
  onClose(): void;
}): ReactNode {
  const t = useMessages(messages);
  const format = useFormat();
  const rows: [string, (summary: BackupSummary) => string][] = [
    [t('centre'), ({ centre }) => centre],
    [t('asOf'), ({ createdAt }) => format.dateTime(createdAt)],
    [t('people'), ({ persons }) => format.number(persons)],
    [t('notes'), ({ notes }) => format.number(notes)],
  ];
  async function restore(): Promise<void> {
    const { at } = await callApi(backupsApi.restore, undefined);
    restoreStartedAt.set(at);
    lockScreen();
  }
  function close(): void {
    callApi(backupsApi.discardOpened, undefined).catch(() => undefined);
    onClose();
  }
  return (
    <ConfirmDialog
      opened
      danger
      title={t('confirmTitle')}
      confirmLabel={t('restore')}
      onConfirm={restore}
      onClose={close}
    >
      <Table>
        <Table.Thead>
          <Table.Tr>
            <Table.Td />
            <Table.Th>{t('inBackup')}</Table.Th>
            <Table.Th>{t('hereNow')}</Table.Th>
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {rows.map(([label, cell]) => (
            <Table.Tr key={label}>
              <Table.Th scope="row" fw={400} c="dimmed">
                {label}
              </Table.Th>
              <Table.Td>
                <bdi>{cell(backup)}</bdi>
              </Table.Td>
              <Table.Td>
                <bdi>{cell(current)}</bdi>
              </Table.Td>
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
      {t('confirmHelp')}
    </ConfirmDialog>
  );
}

export function RestoreFile({ onClose }: { onClose(): void }): ReactNode {
  const t = useMessages(messages);
  const [file, setFile] = useState<File | null>(null);
  const [passphrase, setPassphrase] = useState('');
  const [plan, setPlan] = useState<RestorePlan>();
  const hasOpened = useRef(false);
  async function open(): Promise<void> {
    setPlan(await uploadFile(backupsApi.openFile, { passphrase }, file as File));
    hasOpened.current = true;
  }
  if (plan) return <ConfirmRestore plan={plan} onClose={onClose} />;
  return (
    <ConfirmDialog
      opened
      title={t('restoreFile')}
      confirmLabel={t('open')}
      disabled={!file}
      onConfirm={open}
      onClose={() => hasOpened.current || onClose()}
    >
      {t('openHelp')}
      <FileInput data-autofocus label={t('file')} placeholder={t('chooseFile')} value={file} onChange={setFile} />
      <PassphraseInput label={t('passphrase')} value={passphrase} onValue={setPassphrase} />
    </ConfirmDialog>
  );
}

export function FirstRunRestore(): ReactNode {
  const t = useMessages(messages);
  const word = useMessages(common);
  const [opened, setOpened] = useState(false);
  // The gate lies outside the workspace, which labels its own dialogs' close buttons.
  const closable = { components: { Modal: { defaultProps: { closeButtonProps: { 'aria-label': word('close') } } } } };
  return (
    <>
      <Button variant="subtle" size="compact-xs" h={24} onClick={() => setOpened(true)}>
        {t('haveBackup')}
      </Button>
      <MantineThemeProvider theme={closable}>
        {opened && <RestoreFile onClose={() => setOpened(false)} />}
      </MantineThemeProvider>
    </>
  );
}
