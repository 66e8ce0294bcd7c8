import { FileDown } from 'lucide-react';
import { phrase } from '../../i18n/catalogue.ts';
import { type Feature, lazyScreen } from '../../shell/feature.ts';
import { ExportButton } from './export-button.tsx';
import { messages } from './messages.ts';

export const feature: Feature = {
  routes: [
    { path: '/export', screen: lazyScreen(() => import('./export-screen.tsx'), 'ExportScreen'), role: 'caseworker' },
  ],
  nav: [
    {
      path: '/export',
      label: phrase(messages, 'title'),
      icon: FileDown,
      group: 'exchange',
      order: 30,
      role: 'caseworker',
    },
  ],
  slots: { peopleActions: [{ component: ExportButton, order: 60, role: 'caseworker' }] },
};
