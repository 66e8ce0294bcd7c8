import { Alert } from '@mantine/core';
import type { UseQueryResult } from '@tanstack/react-query';
import { ClockAlert, CloudAlert, CloudCheck, CloudOff, type LucideIcon, RefreshCw } from 'lucide-react';
import type { ReactNode } from 'react';
import { CLOCK_TOLERANCE_MS, type LinkSummary, linksApi, linksChanged } from '../../../shared/api/links.ts';
import { DAY, HOUR, MINUTE } from '../../../shared/time.ts';
import { useCall } from '../../api/hooks.ts';
import { useMessages } from '../../i18n/translate.ts';
import { messages } from './messages.ts';

export const LINKS_PATH = '/links';

/** Best first. */
export const FACES = {
  current: { icon: CloudCheck, color: 'green' },
  syncing: { icon: RefreshCw, color: 'blue' },
  connecting: { icon: RefreshCw, color: 'gray' },
  offline: { icon: CloudOff, color: 'gray' },
  refused: { icon: CloudAlert, color: 'red' },
} satisfies Record<string, { icon: LucideIcon; color: string }>;

export function faceOf({ state, waiting, incoming }: LinkSummary): keyof typeof FACES {
  if (state !== 'connected') return state;
  return waiting + incoming > 0 ? 'syncing' : 'current';
}

export function useLinks(): UseQueryResult<LinkSummary[]> {
  return useCall(linksApi.list, undefined, { refreshOn: linksChanged });
}

/** Nothing while the two clocks agree. */
export function ClockWarning({ link }: { link: LinkSummary }): ReactNode {
  const t = useMessages(messages);
  const gap = Math.abs(link.clockOffsetMs);
  if (gap <= CLOCK_TOLERANCE_MS) return null;
  const [unit, length] =
    gap >= 2 * DAY
      ? (['days', DAY] as const)
      : gap >= 2 * HOUR
        ? (['hours', HOUR] as const)
        : (['minutes', MINUTE] as const);
  const title = t(link.clockOffsetMs > 0 ? 'clockBehind' : 'clockAhead', {
    gap: t(unit, { count: Math.round(gap / length) }),
  });
  return (
    <Alert color="yellow" icon={<ClockAlert size={20} />} title={title}>
      {t('clockAdvice')}
    </Alert>
  );
}
