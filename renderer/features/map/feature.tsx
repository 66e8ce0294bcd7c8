import { MapIcon } from 'lucide-react';
import { phrase } from '../../i18n/catalogue.ts';
import { type Feature, lazyScreen } from '../../shell/feature.ts';
import { failureMessages, messages } from './messages.ts';

export const feature: Feature = {
  routes: [{ path: '/map', screen: lazyScreen(() => import('./map-screen.tsx'), 'MapScreen') }],
  nav: [{ path: '/map', label: phrase(messages, 'title'), icon: MapIcon, group: 'main', order: 50 }],
  slots: {
    settings: [
      {
        component: lazyScreen(() => import('./streets-setting.tsx'), 'StreetsSetting'),
        role: 'coordinator',
        order: 70,
      },
    ],
  },
  failures: failureMessages,
};
