import { Anchor, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { PersonSummary } from '../../../shared/api/people.ts';
import { Section } from '../../components/page.tsx';
import { PersonLine, useSexAndAge } from '../../components/person-line.tsx';
import { StatusBadge } from '../../components/status-badge.tsx';
import { TimeAgo } from '../../components/time-ago.tsx';
import { originMessages } from '../../i18n/common-messages.ts';
import { useFormat } from '../../i18n/format.ts';
import { useMessages } from '../../i18n/translate.ts';
import { messages } from './messages.ts';
import classes from './overview.module.css';

export function Arrivals({ people }: { people: PersonSummary[] }): ReactNode {
  const t = useMessages(messages);
  const origin = useMessages(originMessages);
  const sexAndAge = useSexAndAge();
  const format = useFormat();
  const seeAll = (
    <Anchor component={Link} href="/people?order=recent" size="sm">
      {t('seeAll')}
    </Anchor>
  );
  return (
    <Section title={t('arrivals')} description={t('arrivalsHelp')} actions={seeAll}>
      <div>
        {people.map((person) => (
          <div key={person.id} className={classes.arrival}>
            <PersonLine person={person}>{format.facts([sexAndAge(person), person.home])}</PersonLine>
            <StatusBadge status={person.status} />
            <Text size="xs" c="dimmed" ta="end">
              <TimeAgo at={person.updatedAt} />
              <br />
              {origin(person.updatedFrom)}
            </Text>
          </div>
        ))}
      </div>
    </Section>
  );
}
