import { Badge, Button, Group, NumberInput, Progress, Stack, Switch, Text, TextInput } from '@mantine/core';
import { type FormEvent, type ReactNode, useState } from 'react';
import { type NetworkStatus, routerApi } from '../../../shared/api/router.ts';
import { STOCK_ROUTER_HOST, TCPCL_PORT } from '../../../shared/router-address.ts';
import { LARGEST_BUDGET, MOST_ROUTERS, type RouterSettings } from '../../../shared/router-settings.ts';
import { useAction, useCall } from '../../api/hooks.ts';
import { FailureAlert, FailureText } from '../../components/failure-alert.tsx';
import { Loaded } from '../../components/loaded.tsx';
import { notifyDone } from '../../components/notify.tsx';
import { Section } from '../../components/page.tsx';
import { common } from '../../i18n/common-messages.ts';
import { useMessages } from '../../i18n/translate.ts';
import { settingsMessages } from './settings-messages.ts';

interface Props {
  status: NetworkStatus;
  settings: RouterSettings;
}

function Addresses({ status, settings: { addresses } }: Props): ReactNode {
  const t = useMessages(settingsMessages);
  const word = useMessages(common);
  const [typed, setTyped] = useState('');
  const add = useAction(routerApi.saveSettings, { inlineError: true, onSuccess: () => setTyped('') });
  const remove = useAction(routerApi.saveSettings);
  function submit(event: FormEvent): void {
    event.preventDefault();
    add.mutate({ addresses: [...addresses, typed] });
  }
  return (
    <Section title={t('routers')} description={t('routersHelp')}>
      {status.routers.map(({ url, isLinked, isFixed, failure }) => (
        <Group key={url} justify="space-between" wrap="nowrap" align="flex-start">
          <div>
            <Group gap="xs">
              <Text size="sm" fw={600} style={{ overflowWrap: 'anywhere' }}>
                <bdi>{url}</bdi>
              </Text>
              <Badge color={isLinked ? 'green' : 'gray'}>{t(isLinked ? 'linked' : 'notLinked')}</Badge>
            </Group>
            <Text size="xs" c="dimmed" component="div">
              {isFixed && <div>{t('fixed')}</div>}
              {failure && <FailureText error={failure} />}
            </Text>
          </div>
          {!isFixed && (
            <Button
              variant="default"
              size="xs"
              flex="none"
              aria-label={`${word('remove')}: ${url}`}
              onClick={() => remove.mutate({ addresses: addresses.filter((kept) => kept !== url) })}
            >
              {word('remove')}
            </Button>
          )}
        </Group>
      ))}
      <Group component="form" onSubmit={submit} align="flex-end" gap="xs" wrap="nowrap">
        <TextInput
          flex={1}
          label={t('address')}
          description={t('addressHelp', { address: STOCK_ROUTER_HOST })}
          dir="ltr"
          maxLength={1000}
          value={typed}
          onChange={(event) => setTyped(event.target.value)}
        />
        <Button type="submit" loading={add.isPending} disabled={!typed.trim() || addresses.length >= MOST_ROUTERS}>
          {t('add')}
        </Button>
      </Group>
      <FailureAlert error={add.error} />
    </Section>
  );
}

interface NumberFormProps {
  label: string;
  saved: number;
  min: number;
  max: number;
  changesOf(value: number): Partial<RouterSettings>;
}

function NumberForm({ label, saved, min, max, changesOf }: NumberFormProps): ReactNode {
  const word = useMessages(common);
  const [value, setValue] = useState<number | string>(saved);
  const save = useAction(routerApi.saveSettings, { onSuccess: () => notifyDone(word('saved')) });
  function submit(event: FormEvent): void {
    event.preventDefault();
    save.mutate(changesOf(Number(value)));
  }
  return (
    <Group component="form" onSubmit={submit} align="flex-end" gap="xs">
      <NumberInput
        w="14rem"
        label={label}
        min={min}
        max={max}
        allowDecimal={false}
        hideControls
        value={value}
        onChange={setValue}
      />
      <Button type="submit" variant="default" loading={save.isPending} disabled={value === '' || value === saved}>
        {word('save')}
      </Button>
    </Group>
  );
}

function Budget({ status: { budget } }: Props): ReactNode {
  const t = useMessages(settingsMessages);
  return (
    <Section title={t('budget')} description={t('budgetHelp')}>
      <Stack gap={4}>
        <Text size="sm">{t('budgetUsed', budget)}</Text>
        <Progress value={Math.min(100, (100 * budget.used) / Math.max(1, budget.total))} aria-label={t('budget')} />
      </Stack>
      <NumberForm
        label={t('mostBundles')}
        saved={budget.total}
        min={0}
        max={LARGEST_BUDGET}
        changesOf={(total) => ({ budget: total })}
      />
    </Section>
  );
}

function Relay({ status: { listening } }: Props): ReactNode {
  const t = useMessages(settingsMessages);
  const save = useAction(routerApi.saveSettings);
  return (
    <Section title={t('relay')} description={t('relayHelp')}>
      <Switch
        label={t('accept')}
        description={listening?.isFixed ? t('fixed') : undefined}
        checked={listening !== undefined}
        disabled={listening?.isFixed}
        onChange={(event) => save.mutate({ listenPort: event.target.checked ? TCPCL_PORT : null })}
      />
      {listening && !listening.isFixed && (
        <NumberForm
          label={t('port')}
          saved={listening.port}
          min={1}
          max={65_535}
          changesOf={(listenPort) => ({ listenPort })}
        />
      )}
      <FailureAlert error={listening?.failure} />
    </Section>
  );
}

export function RouterSettingsTab({ status }: Pick<Props, 'status'>): ReactNode {
  return (
    <Loaded query={useCall(routerApi.settings, undefined)}>
      {(settings) => (
        <div className="two-columns">
          <Addresses status={status} settings={settings} />
          <Stack>
            <Budget status={status} settings={settings} />
            <Relay status={status} settings={settings} />
          </Stack>
        </div>
      )}
    </Loaded>
  );
}
