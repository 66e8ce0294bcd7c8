import { Alert, Anchor } from '@mantine/core';
import { TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { backupsApi } from '../../../shared/api/backups.ts';
import { MINUTE } from '../../../shared/time.ts';
import { useCall } from '../../api/hooks.ts';
import { useMessages } from '../../i18n/translate.ts';
import { messages } from './messages.ts';

export function BackupAlert(): ReactNode {
  const t = useMessages(messages);
  const state = useCall(backupsApi.state, undefined, { live: false, refreshEveryMs: MINUTE }).data;
  if (!state?.failure && !state?.secondCopy?.failure) return null;
  return (
    <Alert
      color={state.failure ? 'red' : 'yellow'}
      icon={<TriangleAlert size={20} />}
      title={t(state.failure ? 'failing' : 'secondFailing')}
    >
      <Anchor component={Link} href="/backups" size="sm" underline="always">
        {t('seeWhy')}
      </Anchor>
    </Alert>
  );
}
