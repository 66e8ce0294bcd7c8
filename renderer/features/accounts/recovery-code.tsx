import { Button, Checkbox, Modal, Paper, Stack, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useMessages } from '../../i18n/translate.ts';
import { messages } from './messages.ts';

interface RecoveryCodeProps {
  code: string;
  onDone(): void;
}

export function RecoveryCode({ code, onDone }: RecoveryCodeProps): ReactNode {
  const t = useMessages(messages);
  const [isWritten, setIsWritten] = useState(false);
  return (
    <Stack gap="sm">
      <Text size="sm">{t('codeHelp')}</Text>
      <Paper withBorder py="md" bg="var(--app-canvas)">
        <Text
          component="output"
          aria-label={t('code')}
          display="block"
          dir="ltr"
          ta="center"
          ff="monospace"
          fz={22}
          fw={600}
        >
          {code}
        </Text>
      </Paper>
      <Checkbox
        autoFocus
        data-autofocus
        label={t('codeWritten')}
        checked={isWritten}
        onChange={(event) => setIsWritten(event.target.checked)}
      />
      <Button disabled={!isWritten} onClick={onDone}>
        {t('continue')}
      </Button>
    </Stack>
  );
}

/** It cannot be dismissed by a stray key, since the code is never shown again. */
export function RecoveryCodeDialog({ code, onDone, name }: RecoveryCodeProps & { name: string }): ReactNode {
  const t = useMessages(messages);
  return (
    <Modal
      opened
      onClose={onDone}
      title={t('codeOf', { name })}
      withCloseButton={false}
      closeOnEscape={false}
      closeOnClickOutside={false}
    >
      <RecoveryCode code={code} onDone={onDone} />
    </Modal>
  );
}
