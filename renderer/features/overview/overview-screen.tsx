import { Button, SimpleGrid, Stack } from '@mantine/core';
import { Search, UserPlus } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { type Overview, peopleApi } from '../../../shared/api/people.ts';
import { useCall } from '../../api/hooks.ts';
import { FirstStep } from '../../components/first-step.tsx';
import { Loaded } from '../../components/loaded.tsx';
import { Page } from '../../components/page.tsx';
import { useMessages } from '../../i18n/translate.ts';
import { Slot } from '../../shell/slot.tsx';
import { Arrivals } from './arrivals.tsx';
import { messages } from './messages.ts';
import { StatusTiles } from './status-tiles.tsx';
import { Waiting } from './waiting.tsx';

function Welcome({ overview }: { overview: Overview }): ReactNode {
  const t = useMessages(messages);
  return (
    <Page title={t('welcome')} description={t('welcomeHelp')}>
      <Slot name="overviewAlerts" props={{}} />
      <SimpleGrid minColWidth="15rem" autoFlow="auto-fit">
        <FirstStep
          icon={UserPlus}
          title={t('register')}
          description={t('registerHelp')}
          href="/register"
          action={t('openForm')}
        />
        <Slot name="firstSteps" props={{}} />
      </SimpleGrid>
      <Waiting waiting={overview.waiting} />
    </Page>
  );
}

function Dashboard({ overview }: { overview: Overview }): ReactNode {
  const t = useMessages(messages);
  const actions = (
    <>
      <Button component={Link} href="/people" variant="default" leftSection={<Search size={16} />}>
        {t('find')}
      </Button>
      <Button component={Link} href="/register" leftSection={<UserPlus size={16} />}>
        {t('register')}
      </Button>
    </>
  );
  return (
    <Page title={t('title')} actions={actions}>
      <Slot name="overviewAlerts" props={{}} />
      <StatusTiles byStatus={overview.byStatus} />
      <div className="two-columns">
        <Arrivals people={overview.arrivals} />
        <Stack>
          <Waiting waiting={overview.waiting} />
          <Slot name="overviewCards" props={{}} />
        </Stack>
      </div>
    </Page>
  );
}

export function OverviewScreen(): ReactNode {
  return (
    <Loaded query={useCall(peopleApi.overview, undefined)}>
      {(overview) =>
        overview.arrivals.length === 0 ? <Welcome overview={overview} /> : <Dashboard overview={overview} />
      }
    </Loaded>
  );
}
