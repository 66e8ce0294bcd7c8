import { PasswordInput, type PasswordInputProps } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { faultOfPassphrase, MAX_PASSPHRASE_LENGTH, MIN_PASSPHRASE_LENGTH } from '../../../shared/passphrase.ts';
import { useMessages } from '../../i18n/translate.ts';
import { messages } from './messages.ts';

export function PassphraseInput({
  onValue,
  ...input
}: PasswordInputProps & { onValue(value: string): void }): ReactNode {
  const t = useMessages(messages);
  return (
    <PasswordInput
      label={t('passphrase')}
      autoComplete="off"
      maxLength={MAX_PASSPHRASE_LENGTH}
      visibilityToggleButtonProps={{ 'aria-label': t('showPassphrase'), tabIndex: 0 }}
      onChange={(event) => onValue(event.target.value)}
      {...input}
    />
  );
}

/** Two fields for choosing a passphrase. `passphrase` is empty until both hold the same sound one. */
export function useNewPassphrase(label?: string): { passphrase: string; fields: ReactNode } {
  const t = useMessages(messages);
  const [first, setFirst] = useState('');
  const [second, setSecond] = useState('');
  const [hasLeftFirst, setHasLeftFirst] = useState(false);
  const fault = faultOfPassphrase(first);
  const differs = !first.startsWith(second);
  const fields = (
    <>
      <PassphraseInput
        label={label ?? t('newPassphrase')}
        description={t('passphraseHelp', { least: MIN_PASSPHRASE_LENGTH })}
        value={first}
        onValue={setFirst}
        onBlur={() => setHasLeftFirst(true)}
        error={hasLeftFirst && first && fault && t(fault, { least: MIN_PASSPHRASE_LENGTH })}
      />
      <PassphraseInput label={t('again')} value={second} onValue={setSecond} error={differs && t('differs')} />
    </>
  );
  return { passphrase: !fault && first === second ? first : '', fields };
}
