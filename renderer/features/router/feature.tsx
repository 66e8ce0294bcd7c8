import { Truck } from 'lucide-react';
import { phrase } from '../../i18n/catalogue.ts';
import { type Feature, lazyScreen } from '../../shell/feature.ts';
import { failureMessages } from './failure-messages.ts';
import { messages } from './messages.ts';
import { RouterAlerts, RouterCard, RouterFirstStep, RouterStatusButton } from './summaries.tsx';

export const feature: Feature = {
  routes: [{ path: '/router', screen: lazyScreen(() => import('./router-screen.tsx'), 'RouterScreen') }],
  nav: [{ path: '/router', label: phrase(messages, 'title'), icon: Truck, group: 'exchange', order: 10 }],
  slots: {
    statusBar: [{ component: RouterStatusButton, order: 10 }],
    overviewAlerts: [{ component: RouterAlerts }],
    overviewCards: [{ component: RouterCard, order: 10 }],
    firstSteps: [{ component: RouterFirstStep, order: 10 }],
  },
  failures: failureMessages,
};
