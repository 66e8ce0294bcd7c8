import { CopyCheck } from 'lucide-react';
import { phrase } from '../../i18n/catalogue.ts';
import { type Feature, lazyScreen } from '../../shell/feature.ts';
import { AutoMergeSetting } from './auto-merge-setting.tsx';
import { MergeWithButton } from './merge-with.tsx';
import { messages } from './messages.ts';
import { IdentityCard, ProposalAlerts } from './person-slots.tsx';
import { REVIEW_PATH, useQueueSummary } from './queue.ts';
import { ReunionAlert, ReunionNotifier } from './reunion-alerts.tsx';

const role = 'caseworker';

export const feature: Feature = {
  routes: [{ path: REVIEW_PATH, screen: lazyScreen(() => import('./review-screen.tsx'), 'ReviewScreen'), role }],
  nav: [
    {
      path: REVIEW_PATH,
      label: phrase(messages, 'title'),
      icon: CopyCheck,
      group: 'review',
      order: 10,
      role,
      useCount: () => useQueueSummary()?.counts.all,
      waiting: phrase(messages, 'waiting'),
    },
  ],
  slots: {
    background: [{ component: ReunionNotifier, role }],
    overviewAlerts: [{ component: ReunionAlert, role, order: 20 }],
    personActions: [{ component: MergeWithButton, role }],
    personAlerts: [{ component: ProposalAlerts, role }],
    personCards: [{ component: IdentityCard, role }],
    settings: [{ component: AutoMergeSetting, role }],
  },
};
