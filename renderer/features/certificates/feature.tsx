import { BadgeCheck } from 'lucide-react';
import { phrase } from '../../i18n/catalogue.ts';
import { type Feature, lazyScreen } from '../../shell/feature.ts';
import { OwnExpiryBanner, useExpiringCount } from './expiry-warnings.tsx';
import { failureMessages } from './failure-messages.ts';
import { messages } from './messages.ts';

export const feature: Feature = {
  routes: [
    {
      path: '/certificates',
      screen: lazyScreen(() => import('./certificates-screen.tsx'), 'CertificatesScreen'),
      role: 'coordinator',
    },
  ],
  nav: [
    {
      path: '/certificates',
      label: phrase(messages, 'title'),
      icon: BadgeCheck,
      group: 'centre',
      order: 10,
      role: 'coordinator',
      useCount: useExpiringCount,
      waiting: phrase(messages, 'waiting'),
    },
  ],
  slots: { banner: [{ component: OwnExpiryBanner }] },
  failures: failureMessages,
};
