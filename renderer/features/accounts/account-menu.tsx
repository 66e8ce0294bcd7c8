import { Menu } from '@mantine/core';
import { useHotkeys } from '@mantine/hooks';
import { CircleUserRound, KeyRound, Lock } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { accountsApi } from '../../../shared/api/accounts.ts';
import { callApi } from '../../api/client.ts';
import { useStaff } from '../../api/session.ts';
import { ConfirmDialog } from '../../components/confirm-dialog.tsx';
import { StatusBarButton } from '../../components/status-bar-button.tsx';
import { common } from '../../i18n/common-messages.ts';
import { useMessages } from '../../i18n/translate.ts';
import { lock } from './idle-lock.tsx';
import { messages } from './messages.ts';
import { PassphraseInput, useNewPassphrase } from './passphrase-fields.tsx';
import { RecoveryCodeDialog } from './recovery-code.tsx';

function ChangePassphrase({ onChanged, onClose }: { onChanged(code: string): void; onClose(): void }): ReactNode {
  const t = useMessages(messages);
  const [current, setCurrent] = useState('');
  const { passphrase, fields } = useNewPassphrase();
  return (
    <ConfirmDialog
      opened
      title={t('change')}
      confirmLabel={t('change')}
      disabled={!current || !passphrase}
      onConfirm={async () =>
        onChanged((await callApi(accountsApi.changePassphrase, { current, passphrase })).recoveryCode)
      }
      onClose={onClose}
    >
      {t('changeHelp')}
      <PassphraseInput data-autofocus label={t('currentPassphrase')} value={current} onValue={setCurrent} />
      {fields}
    </ConfirmDialog>
  );
}

export function AccountMenu(): ReactNode {
  const t = useMessages(messages);
  const word = useMessages(common);
  const { name, role } = useStaff();
  const [isChanging, setIsChanging] = useState(false);
  const [code, setCode] = useState('');
  useHotkeys([['mod+KeyL', lock, { usePhysicalKeys: true }]], []);
  return (
    <>
      <Menu position="top-end" withInitialFocusPlaceholder={false}>
        <Menu.Target>
          <StatusBarButton icon={CircleUserRound} maw={240}>
            <bdi>{name}</bdi>
          </StatusBarButton>
        </Menu.Target>
        <Menu.Dropdown>
          <Menu.Label>{word(role)}</Menu.Label>
          <Menu.Item leftSection={<KeyRound size={16} />} onClick={() => setIsChanging(true)}>
            {t('change')}
          </Menu.Item>
          <Menu.Item leftSection={<Lock size={16} />} onClick={lock}>
            {t('switchUser')}
          </Menu.Item>
        </Menu.Dropdown>
      </Menu>
      <StatusBarButton icon={Lock} onClick={lock}>
        {t('lock')}
      </StatusBarButton>
      {isChanging && <ChangePassphrase onChanged={setCode} onClose={() => setIsChanging(false)} />}
      {code && <RecoveryCodeDialog name={name} code={code} onDone={() => setCode('')} />}
    </>
  );
}
