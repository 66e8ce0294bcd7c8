import { FileInput, Text, TextInput } from '@mantine/core';
import { FileKey } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import {
  type Account,
  accountsApi,
  MAX_AUTHORITY_NAME_LENGTH,
  MAX_STAFF_NAME_LENGTH,
  type NewSession,
} from '../../../shared/api/accounts.ts';
import { callApi, uploadFile } from '../../api/client.ts';
import { useMessages } from '../../i18n/translate.ts';
import { GateForm } from './gate-form.tsx';
import { messages } from './messages.ts';
import { PassphraseInput, useNewPassphrase } from './passphrase-fields.tsx';

interface StepProps {
  onDone(session: NewSession): void;
  onBack?(): void;
}

export function FirstRun({ onDone }: StepProps): ReactNode {
  const t = useMessages(messages);
  const [centreName, setCentreName] = useState('');
  const [name, setName] = useState('');
  const { passphrase, fields } = useNewPassphrase(t('passphrase'));
  return (
    <GateForm
      title={t('setUpTitle')}
      help={t('setUpHelp')}
      submitLabel={t('setUp')}
      isReady={Boolean(centreName.trim() && name.trim() && passphrase)}
      onSubmit={() => callApi(accountsApi.setUp, { centreName, name, passphrase }).then(onDone)}
    >
      <TextInput
        autoFocus
        dir="auto"
        label={t('centreName')}
        maxLength={MAX_AUTHORITY_NAME_LENGTH}
        value={centreName}
        onChange={(event) => setCentreName(event.target.value)}
      />
      <TextInput
        dir="auto"
        label={t('yourName')}
        maxLength={MAX_STAFF_NAME_LENGTH}
        value={name}
        onChange={(event) => setName(event.target.value)}
      />
      {fields}
    </GateForm>
  );
}

export function Recover({
  account: { fingerprint, name },
  onDone,
  onBack,
}: StepProps & { account: Account }): ReactNode {
  const t = useMessages(messages);
  const [code, setCode] = useState('');
  const { passphrase, fields } = useNewPassphrase();
  return (
    <GateForm
      title={t('recoverTitle')}
      help={t('recoverHelp', { name })}
      submitLabel={t('recover')}
      isReady={Boolean(code.trim() && passphrase)}
      onSubmit={() => callApi(accountsApi.recover, { fingerprint, code, passphrase }).then(onDone)}
      onBack={onBack}
    >
      <TextInput
        autoFocus
        dir="ltr"
        label={t('code')}
        maxLength={100}
        value={code}
        onChange={(event) => setCode(event.target.value)}
      />
      {fields}
      <Text size="xs" c="dimmed">
        {t('noCode')}
      </Text>
    </GateForm>
  );
}

export function LoadKeyFile({ onDone, onBack }: StepProps): ReactNode {
  const t = useMessages(messages);
  const [file, setFile] = useState<File | null>(null);
  const [passphrase, setPassphrase] = useState('');
  return (
    <GateForm
      title={t('keyFileTitle')}
      help={t('keyFileHelp')}
      submitLabel={t('signIn')}
      isReady={Boolean(file && passphrase)}
      onSubmit={() => uploadFile(accountsApi.loadKeyFile, { passphrase }, file as File).then(onDone)}
      onBack={onBack}
    >
      <FileInput
        autoFocus
        label={t('keyFile')}
        placeholder={t('chooseFile')}
        accept=".p12,.pfx"
        leftSection={<FileKey size={16} />}
        leftSectionPointerEvents="none"
        value={file}
        onChange={setFile}
      />
      <PassphraseInput value={passphrase} onValue={setPassphrase} />
    </GateForm>
  );
}
