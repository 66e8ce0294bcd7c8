import { FileUp } from 'lucide-react';
import type { ReactNode } from 'react';
import { FirstStep } from '../../components/first-step.tsx';
import { phrase } from '../../i18n/catalogue.ts';
import { useMessages } from '../../i18n/translate.ts';
import { type Feature, lazyScreen } from '../../shell/feature.ts';
import { failureMessages } from './failure-messages.ts';
import { messages } from './messages.ts';

function ImportStep(): ReactNode {
  const t = useMessages(messages);
  return (
    <FirstStep
      icon={FileUp}
      title={t('firstStep')}
      description={t('description')}
      href="/import"
      action={t('chooseFiles')}
    />
  );
}

export const feature: Feature = {
  routes: [
    { path: '/import', screen: lazyScreen(() => import('./import-screen.tsx'), 'ImportScreen'), role: 'caseworker' },
  ],
  nav: [
    {
      path: '/import',
      label: phrase(messages, 'title'),
      icon: FileUp,
      group: 'exchange',
      order: 20,
      role: 'caseworker',
    },
  ],
  slots: { firstSteps: [{ component: ImportStep, order: 20, role: 'caseworker' }] },
  failures: failureMessages,
};
