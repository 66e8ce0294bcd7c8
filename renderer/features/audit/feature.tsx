import { ScrollText } from 'lucide-react';
import { phrase } from '../../i18n/catalogue.ts';
import { type Feature, lazyScreen } from '../../shell/feature.ts';
import { messages } from './messages.ts';

export const feature: Feature = {
  routes: [
    { path: '/audit', screen: lazyScreen(() => import('./audit-screen.tsx'), 'AuditScreen'), role: 'coordinator' },
  ],
  nav: [
    {
      path: '/audit',
      label: phrase(messages, 'title'),
      icon: ScrollText,
      group: 'centre',
      order: 20,
      role: 'coordinator',
    },
  ],
};
