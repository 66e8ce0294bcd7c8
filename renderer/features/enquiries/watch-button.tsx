import { Button } from '@mantine/core';
import { Bell, BellOff } from 'lucide-react';
import type { ReactNode } from 'react';
import { enquiriesApi, enquiriesChanged } from '../../../shared/api/search.ts';
import { useAction, useCall } from '../../api/hooks.ts';
import { notifyDone } from '../../components/notify.tsx';
import { useMessages } from '../../i18n/translate.ts';
import type { SlotProps } from '../../shell/slot-props.ts';
import { messages } from './messages.ts';

export function WatchButton({ found }: SlotProps['personActions']): ReactNode {
  const t = useMessages(messages);
  const personId = found.id;
  const { data: isWatched } = useCall(enquiriesApi.isWatched, { personId }, { refreshOn: enquiriesChanged });
  const set = useAction(enquiriesApi.setWatched, {
    onSuccess: (_, { watched }) => watched && notifyDone(t('nowWatched')),
  });
  if (found.records[0]?.hidden) return null;
  return (
    <Button
      variant="default"
      leftSection={isWatched ? <BellOff size={16} /> : <Bell size={16} />}
      loading={set.isPending}
      onClick={() => set.mutate({ personId, watched: !isWatched })}
    >
      {t(isWatched ? 'unwatch' : 'watch')}
    </Button>
  );
}
