import { Usb } from 'lucide-react';
import { phrase } from '../../i18n/catalogue.ts';
import { type Feature, lazyScreen } from '../../shell/feature.ts';
import { failureMessages, messages } from './messages.ts';

export const feature: Feature = {
  routes: [
    { path: '/courier', screen: lazyScreen(() => import('./courier-screen.tsx'), 'CourierScreen'), role: 'caseworker' },
  ],
  nav: [
    { path: '/courier', label: phrase(messages, 'title'), icon: Usb, group: 'exchange', order: 50, role: 'caseworker' },
  ],
  failures: failureMessages,
};
