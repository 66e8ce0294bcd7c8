import { Button, Group, Stack } from '@mantine/core';
import { ChevronDown, MapPin, MessageSquarePlus, UserX } from 'lucide-react';
import { type ReactNode, use } from 'react';
import { Link } from 'wouter';
import { personApi } from '../../../shared/api/person.ts';
import type { Case, CaseRecord } from '../../../shared/case.ts';
import { summarise } from '../../../shared/person-summary.ts';
import { useCall } from '../../api/hooks.ts';
import { EmptyState } from '../../components/empty-state.tsx';
import { Loaded } from '../../components/loaded.tsx';
import { Page } from '../../components/page.tsx';
import { useSexAndAge } from '../../components/person-line.tsx';
import { StatusBadge } from '../../components/status-badge.tsx';
import { RestrictedBadge, TrustBadge } from '../../components/trust-badge.tsx';
import { common } from '../../i18n/common-messages.ts';
import { useFormat } from '../../i18n/format.ts';
import { isolated, useMessages } from '../../i18n/translate.ts';
import { useQueryParameter } from '../../shell/location.ts';
import { Slot } from '../../shell/slot.tsx';
import { ActionMenu, useRecordChoices } from './action-menu.tsx';
import { Ask, WithDialogs } from './actions.tsx';
import { Alerts } from './alerts.tsx';
import { Details } from './details.tsx';
import { messages } from './messages.ts';
import { Records } from './records.tsx';
import { Timeline } from './timeline.tsx';

/** Where records are merged, each has its own menu among the records instead. */
function RecordMenu({ record }: { record: CaseRecord }): ReactNode {
  const t = useMessages(messages);
  return (
    <ActionMenu choices={useRecordChoices(record)}>
      <Button variant="default" rightSection={<ChevronDown size={16} />}>
        {t('more')}
      </Button>
    </ActionMenu>
  );
}

function PersonPage({ found, name }: { found: Case; name: string }): ReactNode {
  const t = useMessages(messages);
  const ask = use(Ask);
  const sexAndAge = useSexAndAge();
  const format = useFormat();
  const summary = summarise(found, Date.now());
  const [leading, ...merged] = found.records;
  const isLive = found.records.some(({ hidden }) => !hidden);
  const glance = (
    <Group gap="xs" mt={4} style={{ rowGap: 4 }}>
      <StatusBadge status={found.status} />
      <TrustBadge trust={summary.trust} />
      {found.restricted && <RestrictedBadge />}
      <span>{format.facts([...summary.otherNames.slice(0, 2).map(isolated), sexAndAge(summary), summary.home])}</span>
      {summary.location && (
        <Group gap={4} wrap="nowrap">
          <MapPin size={14} /> <bdi>{summary.location}</bdi>
        </Group>
      )}
    </Group>
  );
  const actions = isLive && (
    <>
      <Slot name="personActions" props={{ found }} />
      {leading && merged.length === 0 && <RecordMenu record={leading} />}
      <Button leftSection={<MessageSquarePlus size={16} />} onClick={() => ask({ action: 'addNote' })}>
        {t('addNote')}
      </Button>
    </>
  );
  return (
    <Page
      title={<bdi>{name}</bdi>}
      description={glance}
      back={{ href: '/people', label: t('people') }}
      actions={actions}
    >
      <Alerts found={found} />
      {isLive && <Slot name="personAlerts" props={{ found }} />}
      <div className="two-columns">
        <Stack>
          <Timeline found={found} />
          {isLive && <Slot name="personCards" props={{ found }} />}
        </Stack>
        <Stack>
          <Details found={found} name={name} isLive={isLive} />
          <Records found={found} />
        </Stack>
      </div>
    </Page>
  );
}

export function PersonScreen(): ReactNode {
  const t = useMessages(messages);
  const word = useMessages(common);
  const id = useQueryParameter('id') ?? '';
  return (
    <Loaded query={useCall(personApi.get, { id })}>
      {(found) => {
        if (!found) {
          return (
            <EmptyState icon={UserX} title={t('notFound')} description={t('notFoundHelp')} headingLevel={1}>
              <Button component={Link} href="/people">
                {t('people')}
              </Button>
            </EmptyState>
          );
        }
        const name = summarise(found, Date.now()).name || word('noName');
        // Keyed, so that a note begun about one person can never be saved about the next.
        return (
          <WithDialogs key={id} found={found} name={name}>
            <PersonPage found={found} name={name} />
          </WithDialogs>
        );
      }}
    </Loaded>
  );
}
