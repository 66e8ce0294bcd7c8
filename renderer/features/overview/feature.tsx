import { House } from 'lucide-react';
import { phrase } from '../../i18n/catalogue.ts';
import type { Feature } from '../../shell/feature.ts';
import { messages } from './messages.ts';
import { OverviewScreen } from './overview-screen.tsx';

export const feature: Feature = {
  routes: [{ path: '/', screen: OverviewScreen }],
  nav: [{ path: '/', label: phrase(messages, 'title'), icon: House, group: 'main', order: 10 }],
};
