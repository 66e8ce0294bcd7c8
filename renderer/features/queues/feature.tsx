import { Inbox } from 'lucide-react';
import { queuesApi } from '../../../shared/api/queues.ts';
import { useCall } from '../../api/hooks.ts';
import { phrase } from '../../i18n/catalogue.ts';
import { type Feature, lazyScreen } from '../../shell/feature.ts';
import { ClockBanner } from './clock-banner.tsx';
import { messages } from './messages.ts';

function useDecisionCount(): number | undefined {
  const counts = useCall(queuesApi.decisions, undefined).data;
  return counts && counts.deaths + counts.requests + counts.conflicts + counts.expiring + counts.lateNews;
}

export const feature: Feature = {
  routes: [
    { path: '/queues', screen: lazyScreen(() => import('./queues-screen.tsx'), 'QueuesScreen'), role: 'caseworker' },
  ],
  nav: [
    {
      path: '/queues',
      label: phrase(messages, 'title'),
      icon: Inbox,
      group: 'review',
      order: 30,
      role: 'caseworker',
      useCount: useDecisionCount,
      waiting: phrase(messages, 'toDecide'),
    },
  ],
  slots: { banner: [{ component: ClockBanner, order: 10 }] },
};
