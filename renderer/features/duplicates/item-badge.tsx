import { Badge, type BadgeProps } from '@mantine/core';
import { CircleQuestionMark, CopyCheck, HeartHandshake, type LucideIcon, Ribbon, Scale } from 'lucide-react';
import type { ReactNode } from 'react';
import type { QueueItem } from '../../../shared/api/duplicates.ts';
import type { Band, News } from '../../../shared/duplicates.ts';
import { useMessages } from '../../i18n/translate.ts';
import { messages } from './messages.ts';

type Kind = Exclude<News, 'none'> | Band | 'contradiction';

export const LOOKS: Record<Kind, { color: string; icon: LucideIcon }> = {
  reunion: { color: 'green', icon: HeartHandshake },
  death: { color: 'violet', icon: Ribbon },
  contradiction: { color: 'orange', icon: Scale },
  likely: { color: 'blue', icon: CopyCheck },
  possible: { color: 'gray', icon: CircleQuestionMark },
};

export function kindOf({ isContradiction, news, proposal }: QueueItem): Kind {
  if (isContradiction) return 'contradiction';
  return news === 'none' ? (proposal?.band ?? 'possible') : news;
}

/** An estimate is never shown as certainty. */
export function shownScore(score: number): number {
  return Math.min(0.99, Math.max(0.01, score));
}

export function ItemBadge({ item, variant }: { item: QueueItem; variant?: BadgeProps['variant'] }): ReactNode {
  const t = useMessages(messages);
  const kind = kindOf(item);
  const { color, icon: Icon } = LOOKS[kind];
  return (
    <Badge color={color} variant={variant} leftSection={<Icon size={13} />} flex="none">
      {t(kind)}
    </Badge>
  );
}
