import { Alert } from '@mantine/core';
import { CalendarClock } from 'lucide-react';
import type { ReactNode } from 'react';
import { accountsApi } from '../../../shared/api/accounts.ts';
import { certificatesApi, EXPIRY_WARNING_DAYS } from '../../../shared/api/certificates.ts';
import { DAY } from '../../../shared/time.ts';
import { useCall } from '../../api/hooks.ts';
import { useStaff } from '../../api/session.ts';
import { useFormat } from '../../i18n/format.ts';
import { useMessages } from '../../i18n/translate.ts';
import { messages } from './messages.ts';

export function useExpiringCount(): number | undefined {
  return useCall(certificatesApi.list, undefined).data?.filter(
    ({ state, issuedHere }) => issuedHere && state === 'expiring',
  ).length;
}

export function OwnExpiryBanner(): ReactNode {
  const t = useMessages(messages);
  const format = useFormat();
  const { fingerprint } = useStaff();
  const own = useCall(accountsApi.gate, undefined).data?.accounts.find(
    (account) => account.fingerprint === fingerprint,
  );
  if (!own || own.expiresAt - Date.now() > EXPIRY_WARNING_DAYS * DAY) return null;
  return (
    <Alert color="yellow" radius={0} py="xs" role="status" className="no-print" icon={<CalendarClock size={18} />}>
      {t('ownExpiring', { when: format.dateTime(own.expiresAt) })}
    </Alert>
  );
}
