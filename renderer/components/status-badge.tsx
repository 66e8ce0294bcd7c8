import { Badge, type MantineSize } from '@mantine/core';
import {
  CircleCheck,
  CircleDashed,
  CircleMinus,
  type LucideIcon,
  Search,
  TriangleAlert,
  UserCheck,
} from 'lucide-react';
import type { ReactNode } from 'react';
import type { Status } from '../../pfif/model.ts';
import { statusMessages } from '../i18n/common-messages.ts';
import { useMessages } from '../i18n/translate.ts';

export const STATUS_LOOKS: Record<Status | 'none', { color: string; icon: LucideIcon }> = {
  information_sought: { color: 'blue', icon: Search },
  believed_missing: { color: 'orange', icon: TriangleAlert },
  believed_alive: { color: 'green', icon: CircleCheck },
  is_note_author: { color: 'green', icon: UserCheck },
  believed_dead: { color: 'violet', icon: CircleMinus },
  none: { color: 'gray', icon: CircleDashed },
};

export function StatusBadge({ status, size }: { status: Status | null | undefined; size?: MantineSize }): ReactNode {
  const t = useMessages(statusMessages);
  const { color, icon: Icon } = STATUS_LOOKS[status ?? 'none'];
  return (
    <Badge color={color} size={size} leftSection={<Icon size={13} />} flex="none">
      {t(status ?? 'none')}
    </Badge>
  );
}
