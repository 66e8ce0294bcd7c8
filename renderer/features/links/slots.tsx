import { Alert, Anchor, Group, Text, ThemeIcon } from '@mantine/core';
import { Cloud, CloudAlert, CloudCheck, CloudUpload } from 'lucide-react';
import { Fragment, type ReactNode } from 'react';
import { Link } from 'wouter';
import { linksApi, linksChanged } from '../../../shared/api/links.ts';
import type { Case } from '../../../shared/case.ts';
import { useCall } from '../../api/hooks.ts';
import { FailureText } from '../../components/failure-alert.tsx';
import { FirstStep } from '../../components/first-step.tsx';
import { Section } from '../../components/page.tsx';
import { StatusBarButton } from '../../components/status-bar-button.tsx';
import { useFormat } from '../../i18n/format.ts';
import { useMessages } from '../../i18n/translate.ts';
import { navigate } from '../../shell/location.ts';
import { ClockWarning, FACES, faceOf, LINKS_PATH, useLinks } from './link-state.tsx';
import { messages } from './messages.ts';

/** With several servers it shows the best link, since one is enough for news to travel. */
export function LinkStatus(): ReactNode {
  const t = useMessages(messages);
  const format = useFormat();
  const links = useLinks().data ?? [];
  const [best] = Object.keys(FACES).flatMap((face) => links.filter((link) => faceOf(link) === face));
  if (!best) return null;
  const face = faceOf(best);
  return (
    <StatusBarButton icon={FACES[face].icon} onClick={() => navigate(LINKS_PATH)}>
      {format.facts([
        t('statusBar', { state: t(face) }),
        best.waiting > 0 && t('statusBarWaiting', { count: best.waiting }),
      ])}
    </StatusBarButton>
  );
}

export function LinkAlerts(): ReactNode {
  const t = useMessages(messages);
  return useLinks().data?.map((link) => (
    <Fragment key={link.fingerprint}>
      {link.state === 'refused' && (
        <Alert color="red" icon={<CloudAlert size={20} />} title={t('refusedTitle')}>
          <FailureText error={link.problem} />
          <Anchor
            component={Link}
            href={LINKS_PATH}
            size="sm"
            display="block"
            w="fit-content"
            underline="always"
            c="inherit"
          >
            {t('openLinks')}
          </Anchor>
        </Alert>
      )}
      <ClockWarning link={link} />
    </Fragment>
  ));
}

export function JoinStep(): ReactNode {
  const t = useMessages(messages);
  if (useLinks().data?.length !== 0) return null;
  return (
    <FirstStep icon={Cloud} title={t('stepTitle')} description={t('stepText')} href={LINKS_PATH} action={t('join')} />
  );
}

export function DeliveryCard({ found }: { found: Case }): ReactNode {
  const t = useMessages(messages);
  const deliveries = useCall(linksApi.delivery, { personId: found.id }, { refreshOn: linksChanged }).data ?? [];
  if (deliveries.length === 0) return null;
  return (
    <div className="no-print">
      <Section title={t('title')}>
        {deliveries.map(({ fingerprint, server, complete }) => (
          <Group key={fingerprint} gap="sm" wrap="nowrap" align="flex-start">
            <ThemeIcon variant="light" color={complete ? 'green' : 'yellow'}>
              {complete ? <CloudCheck size={16} /> : <CloudUpload size={16} />}
            </ThemeIcon>
            <div>
              <Text size="sm">{t(complete ? 'delivered' : 'undelivered')}</Text>
              <Text size="xs" c="dimmed">
                <bdi>{server}</bdi>
              </Text>
            </div>
          </Group>
        ))}
      </Section>
    </div>
  );
}
