import { Group, Text, UnstyledButton } from '@mantine/core';
import { type ReactNode, useEffect, useRef } from 'react';
import type { QueueItem } from '../../../shared/api/duplicates.ts';
import { common } from '../../i18n/common-messages.ts';
import { useFormat } from '../../i18n/format.ts';
import { useMessages } from '../../i18n/translate.ts';
import { ItemBadge, shownScore } from './item-badge.tsx';
import { messages } from './messages.ts';
import classes from './review.module.css';

const SHOWN_NAMES = 2;

interface QueueListProps {
  items: QueueItem[];
  currentKey: string | undefined;
  /** How many more wait beyond those listed. */
  beyond: number;
  onChoose(item: QueueItem): void;
}

export function QueueList({ items, currentKey, beyond, onChoose }: QueueListProps): ReactNode {
  const t = useMessages(messages);
  const word = useMessages(common);
  const format = useFormat();
  const current = useRef<HTMLButtonElement>(null);
  useEffect(() => {
    if (currentKey) current.current?.scrollIntoView({ block: 'nearest' });
  }, [currentKey]);
  return (
    <ul className={classes.list} aria-label={t('queue')}>
      {items.map((item, at) => {
        const isCurrent = item.key === currentKey;
        const isTabStop = isCurrent || (at === 0 && !items.some(({ key }) => key === currentKey));
        return (
          <li key={item.key}>
            <UnstyledButton
              className={classes.item}
              ref={isCurrent ? current : undefined}
              aria-current={isCurrent}
              tabIndex={isTabStop ? 0 : -1}
              onClick={() => onChoose(item)}
            >
              <Group component="span" justify="space-between" gap={4} wrap="nowrap" mb={2}>
                <ItemBadge item={item} />
                <Text span size="xs" c="dimmed">
                  {item.proposal && format.percent(shownScore(item.proposal.score))}
                </Text>
              </Group>
              {item.people.slice(0, SHOWN_NAMES).map(({ id, name }) => (
                <Text key={id} span display="block" size="sm" truncate>
                  <bdi>{name || word('noName')}</bdi>
                </Text>
              ))}
              {item.people.length > SHOWN_NAMES && (
                <Text span size="xs" c="dimmed">
                  {t('more', { count: item.people.length - SHOWN_NAMES })}
                </Text>
              )}
            </UnstyledButton>
          </li>
        );
      })}
      {beyond > 0 && (
        <Text component="li" size="xs" c="dimmed" ta="center" p="sm">
          {t('more', { count: beyond })}
        </Text>
      )}
    </ul>
  );
}
