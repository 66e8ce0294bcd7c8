import { Badge, Tabs, Text } from '@mantine/core';
import { type ComponentType, type ReactNode, useState } from 'react';
import { useSearchParams } from 'wouter';
import { QUEUE_NAMES, type QueueCounts, type QueueName, queuesApi } from '../../../shared/api/queues.ts';
import { useCall } from '../../api/hooks.ts';
import { useHasRole } from '../../api/session.ts';
import { Loaded } from '../../components/loaded.tsx';
import { Page } from '../../components/page.tsx';
import { useFormat } from '../../i18n/format.ts';
import { useMessages } from '../../i18n/translate.ts';
import { Conflicts } from './conflicts.tsx';
import { Deaths } from './deaths.tsx';
import { Expiring } from './expiring.tsx';
import { Hidden } from './hidden.tsx';
import { messages } from './messages.ts';
import { Requests } from './requests.tsx';
import { Waiting } from './waiting.tsx';

const PANELS: Record<QueueName, ComponentType> = {
  deaths: Deaths,
  requests: Requests,
  conflicts: Conflicts,
  expiring: Expiring,
  hidden: Hidden,
  waiting: Waiting,
};

function QueueTabs({ counts }: { counts: QueueCounts }): ReactNode {
  const t = useMessages(messages);
  const format = useFormat();
  const [search, setSearch] = useSearchParams();
  const isCoordinator = useHasRole('coordinator');
  const offered = QUEUE_NAMES.filter((name) => isCoordinator || (name !== 'deaths' && name !== 'requests'));
  // Chosen once, so that the tab does not change under someone's hands when its queue empties.
  const [first] = useState(counts.lateNews > 0 ? 'hidden' : (offered.find((name) => counts[name] > 0) ?? offered[0]));
  return (
    <Tabs
      value={offered.find((name) => name === search.get('tab')) ?? first}
      onChange={(tab) => setSearch({ tab: String(tab) }, { replace: true })}
      keepMounted={false}
    >
      <Tabs.List>
        {offered.map((name) => (
          <Tabs.Tab
            key={name}
            value={name}
            rightSection={
              counts[name] > 0 && (
                <Badge size="sm" color={name === 'hidden' && counts.lateNews > 0 ? 'orange' : 'gray'}>
                  {format.number(counts[name])}
                </Badge>
              )
            }
          >
            {t(name)}
          </Tabs.Tab>
        ))}
      </Tabs.List>
      {offered.map((name) => {
        const Panel = PANELS[name];
        return (
          <Tabs.Panel key={name} value={name}>
            <Text size="sm" c="dimmed" my="md" maw={820}>
              {t(`${name}Help`)}
            </Text>
            <Panel />
          </Tabs.Panel>
        );
      })}
    </Tabs>
  );
}

export function QueuesScreen(): ReactNode {
  const t = useMessages(messages);
  return (
    <Page title={t('title')}>
      <Loaded query={useCall(queuesApi.counts, undefined)}>{(counts) => <QueueTabs counts={counts} />}</Loaded>
    </Page>
  );
}
