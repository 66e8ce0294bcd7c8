import { Button } from '@mantine/core';
import { Printer } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { type Case, isSought } from '../../../shared/case.ts';
import { phrase } from '../../i18n/catalogue.ts';
import { useMessages } from '../../i18n/translate.ts';
import { type Feature, lazyScreen } from '../../shell/feature.ts';
import { navigate } from '../../shell/location.ts';
import type { PeopleChoice } from '../../shell/slot-props.ts';
import { chosenPeople } from './chosen-people.ts';
import { messages } from './messages.ts';

function PrintButton(choice: PeopleChoice): ReactNode {
  const t = useMessages(messages);
  function open(): void {
    chosenPeople.set(choice);
    navigate('/print?chosen=1');
  }
  return (
    <Button variant="default" leftSection={<Printer size={16} />} disabled={choice.count === 0} onClick={open}>
      {t('title')}
    </Button>
  );
}

function PosterButton({ found }: { found: Case }): ReactNode {
  const t = useMessages(messages);
  if (found.restricted || (found.status && !isSought(found.status))) return null;
  return (
    <Button
      variant="default"
      leftSection={<Printer size={16} />}
      component={Link}
      href={`/print?${new URLSearchParams({ tab: 'poster', id: found.id })}`}
    >
      {t('posterShort')}
    </Button>
  );
}

export const feature: Feature = {
  routes: [{ path: '/print', screen: lazyScreen(() => import('./print-screen.tsx'), 'PrintScreen') }],
  nav: [{ path: '/print', label: phrase(messages, 'title'), icon: Printer, group: 'main', order: 60 }],
  slots: {
    peopleActions: [{ component: PrintButton, order: 50 }],
    personActions: [{ component: PosterButton, order: 40 }],
  },
};
