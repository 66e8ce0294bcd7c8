import { Cloud } from 'lucide-react';
import { phrase } from '../../i18n/catalogue.ts';
import { type Feature, lazyScreen } from '../../shell/feature.ts';
import { failureMessages } from './failure-messages.ts';
import { LINKS_PATH } from './link-state.tsx';
import { messages } from './messages.ts';
import { DeliveryCard, JoinStep, LinkAlerts, LinkStatus } from './slots.tsx';

export const feature: Feature = {
  routes: [{ path: LINKS_PATH, screen: lazyScreen(() => import('./links-screen.tsx'), 'LinksScreen') }],
  nav: [{ path: LINKS_PATH, label: phrase(messages, 'title'), icon: Cloud, group: 'exchange', order: 40 }],
  slots: {
    statusBar: [{ component: LinkStatus, order: 20 }],
    overviewAlerts: [{ component: LinkAlerts }],
    firstSteps: [{ component: JoinStep, order: 30, role: 'coordinator' }],
    personCards: [{ component: DeliveryCard, order: 80 }],
  },
  failures: failureMessages,
};
