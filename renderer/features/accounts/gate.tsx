import { Button, Group, Paper, Stack, Text, Title } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { type Account, accountsApi, type NewSession } from '../../../shared/api/accounts.ts';
import { appApi } from '../../../shared/api/app.ts';
import { useCall } from '../../api/hooks.ts';
import { beginSession } from '../../api/session.ts';
import { LanguageMenu, ThemeButton } from '../../components/appearance.tsx';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { Loaded } from '../../components/loaded.tsx';
import { useMessages } from '../../i18n/translate.ts';
import icon from '../../icon.svg';
import { Slot } from '../../shell/slot.tsx';
import { FirstRun, LoadKeyFile, Recover } from './gate-forms.tsx';
import { messages } from './messages.ts';
import { RecoveryCode } from './recovery-code.tsx';
import { SignIn } from './sign-in.tsx';

declare module '../../shell/slot-props.ts' {
  interface SlotProps {
    /** Other ways to begin, under the first-run form. */
    firstRun: Record<never, never>;
  }
}

type Step =
  | { name: 'start' }
  | { name: 'key-file' }
  | { name: 'recover'; account: Account }
  | { name: 'code'; session: NewSession };

export function Gate(): ReactNode {
  const t = useMessages(messages);
  const gate = useCall(accountsApi.gate, undefined);
  const centreName = useCall(appApi.info, undefined).data?.centreName;
  const [step, setStep] = useState<Step>({ name: 'start' });
  const [error, setError] = useState<unknown>();
  const back = (): void => setStep({ name: 'start' });
  const showCode = (session: NewSession): void => setStep({ name: 'code', session });

  function enter({ token }: NewSession): void {
    beginSession(token).catch((failure: unknown) => {
      setError(failure);
      back();
    });
  }

  return (
    <Stack w={440} maw="100%" p="md" gap="sm">
      <Group gap="sm" wrap="nowrap">
        <img src={icon} alt="" width={40} height={40} />
        <div>
          <Text fw={700} size="lg" lh={1.2}>
            People Finder
          </Text>
          {gate.data?.needsSetup === false && (
            <Text size="sm" c="dimmed">
              <bdi>{centreName}</bdi>
            </Text>
          )}
        </div>
      </Group>
      <FailureAlert error={error} />
      <Paper withBorder p="lg" shadow="xs">
        {step.name === 'code' && (
          <Stack gap={4}>
            <Title order={1}>{t('codeTitle')}</Title>
            <RecoveryCode code={step.session.recoveryCode} onDone={() => enter(step.session)} />
          </Stack>
        )}
        {step.name === 'key-file' && <LoadKeyFile onDone={showCode} onBack={back} />}
        {step.name === 'recover' && <Recover account={step.account} onDone={showCode} onBack={back} />}
        {step.name === 'start' && (
          <Loaded query={gate}>
            {({ needsSetup, accounts }) =>
              needsSetup ? (
                <FirstRun onDone={showCode} />
              ) : (
                <SignIn accounts={accounts} onForgot={(account) => setStep({ name: 'recover', account })} />
              )
            }
          </Loaded>
        )}
      </Paper>
      <Group justify="space-between" gap={4}>
        <Group gap={4}>
          {step.name === 'start' && (
            <Button variant="subtle" size="compact-xs" h={24} onClick={() => setStep({ name: 'key-file' })}>
              {t('haveKeyFile')}
            </Button>
          )}
          {step.name === 'start' && gate.data?.needsSetup && <Slot name="firstRun" props={{}} />}
        </Group>
        <Group gap={4}>
          <LanguageMenu />
          <ThemeButton />
        </Group>
      </Group>
    </Stack>
  );
}
