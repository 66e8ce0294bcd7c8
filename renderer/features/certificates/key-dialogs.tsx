import { Radio, Stack, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { type CertifiedKey, certificatesApi } from '../../../shared/api/certificates.ts';
import { isStaffRole } from '../../../shared/roles.ts';
import { callApi } from '../../api/client.ts';
import { ConfirmDialog } from '../../components/confirm-dialog.tsx';
import { notifyDone } from '../../components/notify.tsx';
import { common } from '../../i18n/common-messages.ts';
import { useMessages } from '../../i18n/translate.ts';
import { messages } from './messages.ts';
import { useTerms } from './terms-fields.tsx';

export interface KeyDialogProps {
  of: CertifiedKey;
  onClose(): void;
}

export function RenewDialog({ of: { serial, name, role: held }, onClose }: KeyDialogProps): ReactNode {
  const t = useMessages(messages);
  const { fields, role, days } = useTerms(isStaffRole(held) ? held : 'volunteer');
  const renew = (): Promise<void> =>
    callApi(certificatesApi.renew, { serial, days, role }).then(() => notifyDone(t('renewed', { name })));
  return (
    <ConfirmDialog
      opened
      title={t('renewTitle', { name })}
      confirmLabel={t('renew')}
      onConfirm={renew}
      onClose={onClose}
    >
      {t('renewHelp')}
      {fields}
    </ConfirmDialog>
  );
}

export function RevokeDialog({ of: { serial, name }, onClose }: KeyDialogProps): ReactNode {
  const t = useMessages(messages);
  const word = useMessages(common);
  const [cause, setCause] = useState('left');
  const [since, setSince] = useState('');
  const distrustSince = cause === 'stolen' ? new Date(since).getTime() : undefined;
  const revoke = (reason: string): Promise<void> =>
    callApi(certificatesApi.revoke, { serial, reason, distrustSince }).then(() =>
      notifyDone(t('wasRevoked', { name })),
    );
  return (
    <ConfirmDialog
      opened
      danger
      title={t('revokeTitle', { name })}
      confirmLabel={t('revoke')}
      reasonLabel={word('reason')}
      disabled={distrustSince !== undefined && !(distrustSince >= 0)}
      onConfirm={revoke}
      onClose={onClose}
    >
      {t('revokeHelp')}
      <Radio.Group label={t('whatHappened')} value={cause} onChange={setCause}>
        <Stack gap="xs" mt={6}>
          <Radio value="left" label={t('left')} description={t('leftHelp')} />
          <Radio value="stolen" label={t('stolen')} description={t('stolenHelp')} />
        </Stack>
      </Radio.Group>
      {cause === 'stolen' && (
        <TextInput
          type="datetime-local"
          required
          label={t('stolenSince')}
          value={since}
          onChange={(event) => setSince(event.target.value)}
        />
      )}
    </ConfirmDialog>
  );
}

export function AdoptDialog({ of: { serial, name, distrusted: count }, onClose }: KeyDialogProps): ReactNode {
  const t = useMessages(messages);
  const adopt = (): Promise<void> => callApi(certificatesApi.adopt, { serial }).then(() => notifyDone(t('adopted')));
  return (
    <ConfirmDialog
      opened
      title={t('adoptTitle', { name })}
      confirmLabel={t('adopt')}
      onConfirm={adopt}
      onClose={onClose}
    >
      {t('adoptHelp', { count })}
    </ConfirmDialog>
  );
}
