import { Alert, Anchor, Group, Text, ThemeIcon } from '@mantine/core';
import { Clock, TriangleAlert, Truck } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { hasWrongClock, NEAR_CEILING, ROUTER_CEILING, sumOf, type VisitReport } from '../../../shared/router-visit.ts';
import { DAY } from '../../../shared/time.ts';
import { FirstStep } from '../../components/first-step.tsx';
import { Section } from '../../components/page.tsx';
import { StatusBarButton } from '../../components/status-bar-button.tsx';
import { TimeAgo } from '../../components/time-ago.tsx';
import { useMessages } from '../../i18n/translate.ts';
import { navigate } from '../../shell/location.ts';
import { LINK_LOOKS, stateOfNetwork, useNetworkStatus } from './link-state.ts';
import { messages } from './messages.ts';

export function RouterStatusButton(): ReactNode {
  const t = useMessages(messages);
  const status = useNetworkStatus().data;
  if (!status) return null;
  const state = stateOfNetwork(status);
  const { icon, color } = LINK_LOOKS[state];
  return (
    <StatusBarButton icon={icon} color={color} onClick={() => navigate('/router')}>
      {state === 'unset' || state === 'looking' ? t(state) : t('routerIs', { state: t(state) })}
    </StatusBarButton>
  );
}

export function RouterCard(): ReactNode {
  const t = useMessages(messages);
  const status = useNetworkStatus().data;
  if (!status) return null;
  const state = stateOfNetwork(status);
  const { icon: Icon, color } = LINK_LOOKS[state];
  const visit = status.visits[0] ?? status.pastVisits[0];
  const details = (
    <Anchor component={Link} href="/router" size="sm">
      {t(state === 'unset' ? 'setUp' : 'details')}
    </Anchor>
  );
  return (
    <Section title={t('title')} actions={details}>
      <Group wrap="nowrap" gap="sm">
        <ThemeIcon variant="light" color={color} size={36} radius="xl">
          <Icon size={19} />
        </ThemeIcon>
        <div>
          <Text size="sm" fw={600}>
            {t(state)}
          </Text>
          <Text size="xs" c="dimmed">
            {!visit && t('noContact')}
            {visit?.endedAt !== undefined && (
              <>
                {t('lastContact')} <TimeAgo at={visit.endedAt} />
                <br />
              </>
            )}
            {visit &&
              t('inAndOut', {
                records: visit.received.persons + visit.received.notes,
                bundles: sumOf(visit.handedOver),
              })}
          </Text>
        </div>
      </Group>
    </Section>
  );
}

export function VisitWarnings({ visit }: { visit: VisitReport }): ReactNode {
  const t = useMessages(messages);
  const counts = { count: visit.routerBundles, ceiling: ROUTER_CEILING };
  return (
    <>
      {visit.routerBundles >= NEAR_CEILING && (
        <Alert
          color="orange"
          icon={<TriangleAlert size={20} />}
          title={t(visit.routerBundles > ROUTER_CEILING ? 'overCeiling' : 'nearCeiling')}
        >
          {t('ceilingHelp', counts)}
        </Alert>
      )}
      {hasWrongClock(visit) && (
        <Alert color="yellow" icon={<Clock size={20} />}>
          {t('wrongClock', { days: Math.round(Math.abs(visit.clockSkew) / DAY) })}
        </Alert>
      )}
    </>
  );
}

export function RouterAlerts(): ReactNode {
  const status = useNetworkStatus().data;
  const visits = status?.visits.length ? status.visits : (status?.pastVisits.slice(0, 1) ?? []);
  const [fullest] = [...visits].sort((a, b) => b.routerBundles - a.routerBundles);
  return fullest ? <VisitWarnings visit={fullest} /> : null;
}

export function RouterFirstStep(): ReactNode {
  const t = useMessages(messages);
  return (
    <FirstStep icon={Truck} title={t('connect')} description={t('connectHelp')} href="/router" action={t('setUp')} />
  );
}
