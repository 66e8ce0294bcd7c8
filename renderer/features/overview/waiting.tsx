import { Group, Text } from '@mantine/core';
import { Check, ChevronRight, Hourglass } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Overview } from '../../../shared/api/people.ts';
import { Section } from '../../components/page.tsx';
import { useMessages, usePhrase } from '../../i18n/translate.ts';
import type { NavItem } from '../../shell/feature.ts';
import { useNavItems } from '../../shell/slot.tsx';
import { messages } from './messages.ts';
import classes from './overview.module.css';

type Queue = NavItem & Required<Pick<NavItem, 'useCount' | 'waiting'>>;

function Task({ queue: { useCount, waiting, path, icon: Icon } }: { queue: Queue }): ReactNode {
  const say = usePhrase();
  const count = useCount();
  if (!count) return null;
  return (
    <Link href={path} className={classes.task}>
      <Icon size={17} color="var(--mantine-color-brand-text)" />
      <span style={{ flex: 1 }}>{say(waiting, { count })}</span>
      <ChevronRight size={16} className="mirror-in-rtl" />
    </Link>
  );
}

export function Waiting({ waiting }: Pick<Overview, 'waiting'>): ReactNode {
  const t = useMessages(messages);
  const queues = useNavItems().filter(
    (item): item is Queue => item.useCount !== undefined && item.waiting !== undefined,
  );
  const stillComing = [
    { key: 'notesWait', count: waiting.forPerson },
    { key: 'entriesWait', count: waiting.forCertificate },
  ] as const;
  return (
    <Section title={t('waiting')}>
      <div>
        {queues.map((queue) => (
          <Task key={queue.path} queue={queue} />
        ))}
        <div className={classes.allClear}>
          <Group gap="xs" c="dimmed" fz="sm" wrap="nowrap">
            <Check size={17} /> {t('nothingWaits')}
          </Group>
        </div>
      </div>
      {stillComing
        .filter(({ count }) => count > 0)
        .map(({ key, count }) => (
          <Group key={key} gap="xs" c="dimmed" wrap="nowrap">
            <Hourglass size={17} />
            <Text size="xs">{t(key, { count })}</Text>
          </Group>
        ))}
    </Section>
  );
}
