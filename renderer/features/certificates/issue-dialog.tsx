import { FileInput, NativeSelect, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { MAX_STAFF_NAME_LENGTH } from '../../../shared/api/accounts.ts';
import { certificatesApi } from '../../../shared/api/certificates.ts';
import { callApi, downloadFile, uploadFile } from '../../api/client.ts';
import { refreshLiveQueries } from '../../api/query-client.ts';
import { ConfirmDialog } from '../../components/confirm-dialog.tsx';
import { notifyDone } from '../../components/notify.tsx';
import { useMessages } from '../../i18n/translate.ts';
import { useNewPassphrase } from '../accounts/passphrase-fields.tsx';
import { messages } from './messages.ts';
import { useTerms } from './terms-fields.tsx';

const WAYS = ['here', 'keyFile', 'request'] as const;
type Way = (typeof WAYS)[number];

export interface NewAccount {
  name: string;
  recoveryCode: string;
}

export function IssueDialog({
  onAccount,
  onClose,
}: {
  onAccount(account: NewAccount): void;
  onClose(): void;
}): ReactNode {
  const t = useMessages(messages);
  const [name, setName] = useState('');
  const [way, setWay] = useState<Way>('here');
  const [request, setRequest] = useState<File | null>(null);
  const { fields: termsFields, ...terms } = useTerms('volunteer');
  const { passphrase, fields: passphraseFields } = useNewPassphrase(t('theirPassphrase'));

  async function issue(): Promise<void> {
    if (way === 'here')
      return onAccount({
        name,
        ...(await callApi(certificatesApi.addAccount, { ...terms, name, passphrase }).finally(
          () => void refreshLiveQueries('own-change'),
        )),
      });
    if (way === 'keyFile') await downloadFile(certificatesApi.issueKeyFile, { ...terms, name, passphrase });
    else
      await downloadFile(
        certificatesApi.chain,
        await uploadFile(certificatesApi.issueFromRequest, { ...terms, name }, request as File),
      );
    notifyDone(t('issued', { name }));
  }

  return (
    <ConfirmDialog
      opened
      title={t('add')}
      confirmLabel={t(`${way}Confirm`)}
      disabled={!name.trim() || !(way === 'request' ? request : passphrase)}
      onConfirm={issue}
      onClose={onClose}
    >
      <TextInput
        data-autofocus
        dir="auto"
        label={t('fullName')}
        maxLength={MAX_STAFF_NAME_LENGTH}
        value={name}
        onChange={(event) => setName(event.target.value)}
      />
      {termsFields}
      <NativeSelect
        label={t('way')}
        description={t(`${way}Help`)}
        inputWrapperOrder={['label', 'input', 'description']}
        data={WAYS.map((value) => ({ value, label: t(value) }))}
        value={way}
        onChange={(event) => setWay(event.target.value as Way)}
      />
      {way === 'request' ? (
        <FileInput label={t('requestFile')} placeholder={t('chooseFile')} value={request} onChange={setRequest} />
      ) : (
        passphraseFields
      )}
    </ConfirmDialog>
  );
}
