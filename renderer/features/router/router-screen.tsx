import { Button, Tabs } from '@mantine/core';
import { RefreshCw } from 'lucide-react';
import type { ReactNode } from 'react';
import { useSearchParams } from 'wouter';
import { routerApi } from '../../../shared/api/router.ts';
import { useAction } from '../../api/hooks.ts';
import { useHasRole } from '../../api/session.ts';
import { Loaded } from '../../components/loaded.tsx';
import { Page } from '../../components/page.tsx';
import { useMessages } from '../../i18n/translate.ts';
import { navigate } from '../../shell/location.ts';
import { stateOfNetwork, useNetworkStatus } from './link-state.ts';
import { messages } from './messages.ts';
import { RouterSettingsTab } from './settings-tab.tsx';
import { SourcesTab } from './sources-tab.tsx';
import { VisitTab } from './visit-tab.tsx';

const TABS = ['visit', 'settings', 'sources'] as const;

export function RouterScreen(): ReactNode {
  const t = useMessages(messages);
  const query = useNetworkStatus();
  const isCoordinator = useHasRole('coordinator');
  const [parameters] = useSearchParams();
  const exchange = useAction(routerApi.exchangeNow);
  const tab = TABS.find((name) => name === parameters.get('tab')) ?? 'visit';
  const exchangeNow = query.data && stateOfNetwork(query.data) !== 'unset' && (
    <Button
      variant="default"
      leftSection={<RefreshCw size={16} />}
      loading={exchange.isPending}
      onClick={() => exchange.mutate(undefined)}
    >
      {t('exchangeNow')}
    </Button>
  );
  return (
    <Page title={t('title')} description={t('titleHelp')} actions={exchangeNow}>
      <Loaded query={query}>
        {(status) =>
          isCoordinator ? (
            <Tabs value={tab} onChange={(chosen) => navigate(`/router?tab=${chosen}`)} keepMounted={false}>
              <Tabs.List mb="md">
                {TABS.map((name) => (
                  <Tabs.Tab key={name} value={name}>
                    {t(name)}
                  </Tabs.Tab>
                ))}
              </Tabs.List>
              <Tabs.Panel value="visit">
                <VisitTab status={status} />
              </Tabs.Panel>
              <Tabs.Panel value="settings">
                <RouterSettingsTab status={status} />
              </Tabs.Panel>
              <Tabs.Panel value="sources">
                <SourcesTab />
              </Tabs.Panel>
            </Tabs>
          ) : (
            <VisitTab status={status} />
          )
        }
      </Loaded>
    </Page>
  );
}
