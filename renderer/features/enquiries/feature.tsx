import { BellRing } from 'lucide-react';
import { enquiriesApi, enquiriesChanged } from '../../../shared/api/search.ts';
import { useCall } from '../../api/hooks.ts';
import { phrase } from '../../i18n/catalogue.ts';
import { type Feature, lazyScreen } from '../../shell/feature.ts';
import { AlertNotifier } from './alert-notifier.tsx';
import { EnquireAfterSearch } from './enquiry-dialog.tsx';
import { failureMessages, messages } from './messages.ts';
import { WatchButton } from './watch-button.tsx';

export const feature: Feature = {
  routes: [{ path: '/enquiries', screen: lazyScreen(() => import('./enquiries-screen.tsx'), 'EnquiriesScreen') }],
  nav: [
    {
      path: '/enquiries',
      label: phrase(messages, 'title'),
      icon: BellRing,
      group: 'main',
      order: 40,
      useCount: () => useCall(enquiriesApi.countAlerts, undefined, { refreshOn: enquiriesChanged }).data,
      waiting: phrase(messages, 'waiting'),
    },
  ],
  slots: {
    background: [{ component: AlertNotifier }],
    peopleActions: [{ component: EnquireAfterSearch, order: 10 }],
    noMatches: [{ component: EnquireAfterSearch }],
    personActions: [{ component: WatchButton, order: 10 }],
  },
  failures: failureMessages,
};
