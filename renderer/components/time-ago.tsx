import { useForceUpdate, useInterval } from '@mantine/hooks';
import type { ReactNode } from 'react';
import { type Moment, useFormat } from '../i18n/format.ts';

const REFRESH_MS = 30_000;

/** "5 minutes ago", kept current, with the exact time on hover. */
export function TimeAgo({ at }: { at: Moment }): ReactNode {
  const format = useFormat();
  useInterval(useForceUpdate(), REFRESH_MS, { autoInvoke: true });
  return <span title={format.dateTime(at)}>{format.relative(at)}</span>;
}
