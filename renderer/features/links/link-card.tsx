import { Alert, Badge, Button, Divider, Group, SimpleGrid, Switch, Text } from '@mantine/core';
import { CircleAlert, RefreshCw } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { type LinkSummary, linksApi } from '../../../shared/api/links.ts';
import { useAction } from '../../api/hooks.ts';
import { useHasRole } from '../../api/session.ts';
import { ConfirmDialog } from '../../components/confirm-dialog.tsx';
import { FailureText } from '../../components/failure-alert.tsx';
import { Section } from '../../components/page.tsx';
import { TimeAgo } from '../../components/time-ago.tsx';
import { useFormat } from '../../i18n/format.ts';
import { useMessages } from '../../i18n/translate.ts';
import { ClockWarning, FACES, faceOf } from './link-state.tsx';
import { messages } from './messages.ts';

export function LinkCard({ link, missingPhotos }: { link: LinkSummary; missingPhotos: number }): ReactNode {
  const t = useMessages(messages);
  const format = useFormat();
  const face = faceOf(link);
  const { icon: Icon, color } = FACES[face];
  const badge = (
    <Badge role="status" size="lg" variant="light" color={color} leftSection={<Icon size={14} />}>
      {t(face)}
    </Badge>
  );
  return (
    <Section title={<bdi>{link.name}</bdi>} description={<bdi dir="ltr">{link.url}</bdi>} actions={badge}>
      <Problem link={link} />
      <ClockWarning link={link} />
      {link.refused > 0 && (
        <Alert color="red" icon={<CircleAlert size={20} />}>
          {t('damaged')}
        </Alert>
      )}
      <SimpleGrid cols={{ base: 2, sm: 4 }}>
        <Figure label={t('lastContact')}>
          {link.lastContact === null ? t('never') : <TimeAgo at={link.lastContact} />}
        </Figure>
        <Figure label={t('toSend')}>{t('changes', { count: link.waiting })}</Figure>
        <Figure label={t('toReceive')} detail={missingPhotos > 0 && t('photos', { count: missingPhotos })}>
          {link.state === 'connected' || link.state === 'syncing'
            ? t('changes', { count: link.incoming })
            : t('unknown')}
        </Figure>
        <Figure
          label={t('dataUsed')}
          detail={t('sentAndReceived', {
            sent: format.bytes(link.bytesSent),
            received: format.bytes(link.bytesReceived),
          })}
        >
          {format.bytes(link.bytesSent + link.bytesReceived)}
        </Figure>
      </SimpleGrid>
      <Divider />
      <LinkSettings link={link} />
    </Section>
  );
}

function Figure({ label, detail, children }: { label: string; detail?: ReactNode; children: ReactNode }): ReactNode {
  return (
    <div>
      <Text size="xs" c="dimmed">
        {label}
      </Text>
      <Text fw={600}>{children}</Text>
      {detail && (
        <Text size="xs" c="dimmed">
          {detail}
        </Text>
      )}
    </div>
  );
}

function Problem({ link }: { link: LinkSummary }): ReactNode {
  const t = useMessages(messages);
  const retry = useAction(linksApi.retry);
  if (!link.problem) return null;
  const refused = link.state === 'refused';
  return (
    <Alert
      color={refused ? 'red' : 'gray'}
      icon={<CircleAlert size={20} />}
      title={t(refused ? 'refusedTitle' : 'offlineTitle')}
    >
      <FailureText error={link.problem} />
      <Group mt="xs">
        <Button
          variant="default"
          size="xs"
          leftSection={<RefreshCw size={14} />}
          loading={link.state === 'connecting'}
          onClick={() => retry.mutate(undefined)}
        >
          {t('retry')}
        </Button>
      </Group>
    </Alert>
  );
}

function LinkSettings({ link: { fingerprint, textOnly, waiting } }: { link: LinkSummary }): ReactNode {
  const t = useMessages(messages);
  const mayChange = useHasRole('coordinator');
  const setTextOnly = useAction(linksApi.setTextOnly);
  const forget = useAction(linksApi.forget, { inlineError: true });
  const [removing, setRemoving] = useState(false);
  return (
    <Group justify="space-between" wrap="nowrap">
      <Switch
        label={t('textOnly')}
        description={t('textOnlyHint')}
        checked={textOnly}
        disabled={!mayChange}
        onChange={(event) => setTextOnly.mutate({ fingerprint, textOnly: event.target.checked })}
      />
      {mayChange && (
        <Button variant="default" size="xs" flex="none" onClick={() => setRemoving(true)}>
          {t('remove')}
        </Button>
      )}
      <ConfirmDialog
        danger
        opened={removing}
        title={t('removeTitle')}
        confirmLabel={t('remove')}
        onConfirm={() => forget.mutateAsync({ fingerprint })}
        onClose={() => setRemoving(false)}
      >
        <Text size="sm">{t('removeText')}</Text>
        {waiting > 0 && <Alert color="yellow">{t('removeWaiting', { count: waiting })}</Alert>}
      </ConfirmDialog>
    </Group>
  );
}
