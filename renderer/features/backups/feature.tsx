import { DatabaseBackup } from 'lucide-react';
import { phrase } from '../../i18n/catalogue.ts';
import { type Feature, lazyScreen } from '../../shell/feature.ts';
import { BackupAlert } from './backup-alert.tsx';
import { failureMessages } from './failure-messages.ts';
import { messages } from './messages.ts';
import { RestoreProgress } from './restore-progress.tsx';

export const feature: Feature = {
  routes: [
    {
      path: '/backups',
      screen: lazyScreen(() => import('./backups-screen.tsx'), 'BackupsScreen'),
      role: 'coordinator',
    },
  ],
  nav: [
    {
      path: '/backups',
      label: phrase(messages, 'title'),
      icon: DatabaseBackup,
      group: 'centre',
      order: 30,
      role: 'coordinator',
    },
  ],
  slots: {
    overviewAlerts: [{ component: BackupAlert, role: 'coordinator' }],
    gate: [{ component: RestoreProgress }],
    firstRun: [{ component: lazyScreen(() => import('./restore.tsx'), 'FirstRunRestore') }],
  },
  failures: failureMessages,
};
