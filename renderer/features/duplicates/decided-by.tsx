import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Decision } from '../../../shared/case.ts';
import { useFormat } from '../../i18n/format.ts';
import { useMessages } from '../../i18n/translate.ts';
import { messages } from './messages.ts';

/** Who decided, when and why. */
export function DecidedBy({ decision: { by, at, reason } }: { decision: Decision }): ReactNode {
  const t = useMessages(messages);
  const format = useFormat();
  return (
    <div>
      <Text size="xs" c="dimmed">
        {t('decidedBy', { name: by.name, centre: by.centre, date: format.dateTime(at) })}
      </Text>
      {reason && (
        <Text size="xs" className="as-typed">
          {reason}
        </Text>
      )}
    </div>
  );
}
