import { Group, Paper, Text, ThemeIcon } from '@mantine/core';
import { Users } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { STATUSES } from '../../../pfif/model.ts';
import type { Overview } from '../../../shared/api/people.ts';
import { isFoundAlive, isSought } from '../../../shared/case.ts';
import { STATUS_LOOKS } from '../../components/status-badge.tsx';
import { useFormat } from '../../i18n/format.ts';
import { useMessages } from '../../i18n/translate.ts';
import { messages } from './messages.ts';
import classes from './overview.module.css';

const TILES = [
  { label: 'everyone', statuses: [...STATUSES, 'none'], color: 'brand', icon: Users },
  { label: 'sought', statuses: STATUSES.filter(isSought), ...STATUS_LOOKS.believed_missing },
  { label: 'alive', statuses: STATUSES.filter(isFoundAlive), ...STATUS_LOOKS.believed_alive },
  { label: 'dead', statuses: ['believed_dead'], ...STATUS_LOOKS.believed_dead },
  { label: 'noNews', statuses: ['none'], ...STATUS_LOOKS.none },
] as const;

export function StatusTiles({ byStatus }: Pick<Overview, 'byStatus'>): ReactNode {
  const t = useMessages(messages);
  const format = useFormat();
  return (
    <div className={classes.tiles}>
      {TILES.map(({ label, statuses, color, icon: Icon }) => (
        <Paper
          key={label}
          component={Link}
          href={`/people?status=${label === 'everyone' ? '' : statuses.join()}`}
          withBorder
          px="md"
          py="sm"
          className={classes.tile}
        >
          <Group justify="space-between" wrap="nowrap">
            <Text fz="1.75rem" fw={650} lh={1.3}>
              {format.number([...statuses].reduce((sum, status) => sum + (byStatus[status] ?? 0), 0))}
            </Text>
            <ThemeIcon variant="light" color={color} size={32} radius="xl">
              <Icon size={17} />
            </ThemeIcon>
          </Group>
          <Text size="sm" c="dimmed">
            {t(label)}
          </Text>
        </Paper>
      ))}
    </div>
  );
}
