import { Settings } from 'lucide-react';
import { phrase } from '../../i18n/catalogue.ts';
import { type Feature, lazyScreen } from '../../shell/feature.ts';
import { messages } from './messages.ts';

export const feature: Feature = {
  routes: [{ path: '/settings', screen: lazyScreen(() => import('./settings-screen.tsx'), 'SettingsScreen') }],
  nav: [{ path: '/settings', label: phrase(messages, 'title'), icon: Settings, group: 'centre', order: 90 }],
};
