import { Users } from 'lucide-react';
import { phrase } from '../../i18n/catalogue.ts';
import type { Feature } from '../../shell/feature.ts';
import { messages } from './messages.ts';
import { PeopleScreen } from './people-screen.tsx';

export const feature: Feature = {
  routes: [{ path: '/people', screen: PeopleScreen }],
  nav: [
    {
      path: '/people',
      label: phrase(messages, 'title'),
      icon: Users,
      group: 'main',
      order: 20,
      alsoAt: ['/person', '/edit'],
    },
  ],
};
