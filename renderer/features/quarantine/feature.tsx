import { PackageOpen } from 'lucide-react';
import { quarantineApi } from '../../../shared/api/quarantine.ts';
import { useCall } from '../../api/hooks.ts';
import { phrase } from '../../i18n/catalogue.ts';
import { type Feature, lazyScreen } from '../../shell/feature.ts';
import { messages } from './messages.ts';

export const feature: Feature = {
  routes: [
    {
      path: '/quarantine',
      screen: lazyScreen(() => import('./quarantine-screen.tsx'), 'QuarantineScreen'),
      role: 'caseworker',
    },
  ],
  nav: [
    {
      path: '/quarantine',
      label: phrase(messages, 'title'),
      icon: PackageOpen,
      group: 'review',
      order: 40,
      role: 'caseworker',
      useCount: () => useCall(quarantineApi.count, undefined).data,
      waiting: phrase(messages, 'waiting'),
    },
  ],
};
