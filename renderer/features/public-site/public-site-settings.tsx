import { Button, Code, Group, NumberInput, Switch, Text } from '@mantine/core';
import { QrCode } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import { DEFAULT_PUBLIC_PORT, publicSiteApi } from '../../../shared/api/public-site.ts';
import { useAction, useCall } from '../../api/hooks.ts';
import { useHasRole } from '../../api/session.ts';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { Section } from '../../components/page.tsx';
import { StatusBarButton } from '../../components/status-bar-button.tsx';
import { useMessages } from '../../i18n/translate.ts';
import { navigate } from '../../shell/location.ts';
import { messages } from './messages.ts';

export function PublicSiteSettings(): ReactNode {
  const t = useMessages(messages);
  const mayChange = useHasRole('coordinator');
  const { data: site } = useCall(publicSiteApi.state, undefined);
  const serve = useAction(publicSiteApi.serve, { inlineError: true });
  const [port, setPort] = useState(DEFAULT_PUBLIC_PORT);
  if (!site) return null;
  const isOn = site.port !== undefined;
  return (
    <Section title={t('title')} description={t('purpose')}>
      <Switch
        label={t('switch')}
        description={!mayChange && t('coordinatorsOnly')}
        checked={isOn}
        disabled={!mayChange}
        onChange={() => serve.mutate({ port: isOn ? undefined : port })}
      />
      {!isOn && mayChange && (
        <NumberInput
          label={t('port')}
          w={120}
          min={1}
          max={65_535}
          allowDecimal={false}
          hideControls
          value={port}
          onChange={(typed) => setPort(Number(typed) || DEFAULT_PUBLIC_PORT)}
        />
      )}
      <FailureAlert error={serve.error} />
      {isOn && (
        <Group justify="space-between">
          <Text size="sm">{site.addresses[0] ? <Code dir="ltr">{site.addresses[0]}</Code> : t('noNetwork')}</Text>
          <Button component={Link} href="/poster" variant="default" leftSection={<QrCode size={16} />}>
            {t('poster')}
          </Button>
        </Group>
      )}
    </Section>
  );
}

/** Staff should always know that the laptop is answering strangers. */
export function PublicSiteStatus(): ReactNode {
  const t = useMessages(messages);
  const { data: site } = useCall(publicSiteApi.state, undefined);
  if (site?.port === undefined) return null;
  return (
    <StatusBarButton icon={QrCode} onClick={() => navigate('/poster')}>
      {t('isOn')}
    </StatusBarButton>
  );
}
