import { NativeSelect } from '@mantine/core';
import { type ReactNode, useEffect } from 'react';
import { accountsApi } from '../../../shared/api/accounts.ts';
import { appApi } from '../../../shared/api/app.ts';
import { MINUTE, SECOND } from '../../../shared/time.ts';
import { callApi } from '../../api/client.ts';
import { sessionToken } from '../../api/credentials.ts';
import { useAction, useCall } from '../../api/hooks.ts';
import { lockScreen } from '../../api/session.ts';
import { notifyDone } from '../../components/notify.tsx';
import { Section } from '../../components/page.tsx';
import { common } from '../../i18n/common-messages.ts';
import { useMessages } from '../../i18n/translate.ts';
import { messages } from './messages.ts';

const ACTIVITY = ['keydown', 'input', 'pointerdown', 'pointermove', 'wheel'] as const;
const CHECK_EVERY = 5 * SECOND;
/** Well inside the grace that the engine gives. */
const REPORT_EVERY = 20 * SECOND;
const IDLE_CHOICES = [2, 5, 10, 15, 30, 60, 120];

/** Should the engine not hear this, it ends the session by itself when the idle time is up. */
export function lock(): void {
  const token = sessionToken.get();
  lockScreen();
  callApi(accountsApi.lock, undefined, { token }).catch(() => undefined);
}

export function IdleLock(): null {
  const minutes = useCall(accountsApi.gate, undefined).data?.idleMinutes;
  const isDemo = useCall(appApi.info, undefined).data?.demo;
  useEffect(() => {
    if (minutes === undefined || isDemo) return;
    // The wall clock, since the page's own timer stands still while the laptop sleeps.
    let activeAt = Date.now();
    let reportedAt = 0;
    const isIdle = (): boolean => Math.abs(Date.now() - activeAt) >= minutes * MINUTE;
    function onActivity(): void {
      if (isIdle()) {
        lock();
        return;
      }
      activeAt = Date.now();
      if (Math.abs(activeAt - reportedAt) < REPORT_EVERY) return;
      reportedAt = activeAt;
      callApi(accountsApi.touch, undefined).catch(() => undefined);
    }
    const listening = new AbortController();
    for (const type of ACTIVITY)
      addEventListener(type, onActivity, { capture: true, passive: true, signal: listening.signal });
    const timer = setInterval(() => isIdle() && lock(), CHECK_EVERY);
    return () => {
      listening.abort();
      clearInterval(timer);
    };
  }, [minutes, isDemo]);
  return null;
}

export function IdleSetting(): ReactNode {
  const t = useMessages(messages);
  const word = useMessages(common);
  const current = useCall(accountsApi.gate, undefined).data?.idleMinutes;
  const save = useAction(accountsApi.setIdleMinutes, { onSuccess: () => notifyDone(word('saved')) });
  if (current === undefined) return null;
  const choices = [...new Set([...IDLE_CHOICES, current])].sort((a, b) => a - b);
  return (
    <Section title={t('idleTitle')} description={t('idleHelp')}>
      <NativeSelect
        w={280}
        label={t('idleAfter')}
        data={choices.map((minutes) => ({ value: String(minutes), label: t('minutes', { minutes }) }))}
        value={String(current)}
        onChange={(event) => save.mutate(Number(event.target.value))}
      />
    </Section>
  );
}
