import { Alert, Anchor, NativeSelect, Text } from '@mantine/core';
import { Hourglass, TriangleAlert } from 'lucide-react';
import { type ReactNode, useRef, useState } from 'react';
import { type Account, accountsApi, DEMO_PASSPHRASE } from '../../../shared/api/accounts.ts';
import { appApi } from '../../../shared/api/app.ts';
import { SECOND } from '../../../shared/time.ts';
import { callApi } from '../../api/client.ts';
import { useCall } from '../../api/hooks.ts';
import { beginSession, useLastStaff } from '../../api/session.ts';
import { common } from '../../i18n/common-messages.ts';
import { isolated, useMessages } from '../../i18n/translate.ts';
import { GateForm } from './gate-form.tsx';
import { messages } from './messages.ts';
import { PassphraseInput } from './passphrase-fields.tsx';

const LAST_ACCOUNT = 'people-finder.account';

export function SignIn({ accounts, onForgot }: { accounts: Account[]; onForgot(account: Account): void }): ReactNode {
  const t = useMessages(messages);
  const word = useMessages(common);
  const locked = useLastStaff();
  const isDemo = useCall(appApi.info, undefined).data?.demo;
  const [chosen, setChosen] = useState(locked?.fingerprint ?? localStorage.getItem(LAST_ACCOUNT));
  const [passphrase, setPassphrase] = useState('');
  const field = useRef<HTMLInputElement>(null);
  const offered = accounts.filter(({ state }) => state !== 'revoked');
  const account = offered.find(({ fingerprint }) => fingerprint === chosen) ?? offered[0];
  const gate = useCall(accountsApi.gate, undefined, { refreshEveryMs: account?.waitMs ? SECOND : undefined });
  if (!account) return <Text size="sm">{t('noAccounts')}</Text>;

  async function signIn({ fingerprint }: Account): Promise<void> {
    try {
      const { token } = await callApi(accountsApi.signIn, {
        fingerprint,
        passphrase: isDemo ? DEMO_PASSPHRASE : passphrase,
      });
      localStorage.setItem(LAST_ACCOUNT, fingerprint);
      await beginSession(token);
    } catch (error) {
      await gate.refetch();
      field.current?.select();
      throw error;
    }
  }

  const isReturning = locked?.fingerprint === account.fingerprint;
  return (
    <GateForm
      title={t(locked ? 'lockedTitle' : 'signIn')}
      help={t(isDemo ? 'demoHelp' : isReturning ? 'lockedHelp' : 'signInHelp')}
      submitLabel={t(isReturning ? 'unlock' : 'signIn')}
      isReady={Boolean(isDemo || passphrase) && account.state === 'valid' && account.waitMs === 0}
      onSubmit={() => signIn(account)}
    >
      <NativeSelect
        label={t('who')}
        data={offered.map(({ fingerprint, name, role }) => ({
          value: fingerprint,
          label: `${isolated(name)} · ${word(role)}`,
        }))}
        value={account.fingerprint}
        onChange={(event) => setChosen(event.target.value)}
      />
      {!isDemo && (
        <>
          <PassphraseInput ref={field} autoFocus value={passphrase} onValue={setPassphrase} />
          <Anchor component="button" type="button" size="sm" w="fit-content" py={2} onClick={() => onForgot(account)}>
            {t('forgot')}
          </Anchor>
        </>
      )}
      {locked && !isReturning && (
        <Alert color="yellow" icon={<TriangleAlert size={18} />}>
          {t('unsavedWork', { name: locked.name })}
        </Alert>
      )}
      {account.state === 'expired' && (
        <Alert color="yellow" icon={<TriangleAlert size={18} />}>
          {t('expired')}
        </Alert>
      )}
      {account.waitMs > 0 && (
        <Alert color="yellow" role="timer" icon={<Hourglass size={18} />}>
          {t('wait', { seconds: Math.ceil(account.waitMs / SECOND) })}
        </Alert>
      )}
    </GateForm>
  );
}
