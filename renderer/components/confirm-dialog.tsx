import { Button, Group, Modal, Stack, Textarea } from '@mantine/core';
import { type FormEvent, type ReactNode, useState } from 'react';
import { common } from '../i18n/common-messages.ts';
import { useMessages } from '../i18n/translate.ts';
import { FailureAlert } from './failure-alert.tsx';

interface ConfirmProps {
  /** Names the action, never just "OK". */
  confirmLabel: string;
  /** The dialog closes when this resolves, and shows the failure when it rejects. */
  onConfirm(reason: string): unknown;
  onClose(): void;
  danger?: boolean;
  /** Asks for a reason, under this label, and insists on one. */
  reasonLabel?: string;
  disabled?: boolean;
  children?: ReactNode;
}

function ConfirmForm({
  confirmLabel,
  onConfirm,
  onClose,
  danger,
  reasonLabel,
  disabled,
  children,
}: ConfirmProps): ReactNode {
  const t = useMessages(common);
  const [reason, setReason] = useState('');
  const [attempt, setAttempt] = useState<{ busy?: boolean; error?: unknown }>({});

  async function submit(event: FormEvent): Promise<void> {
    event.preventDefault();
    // React would carry the event through the portal to a form around the dialog.
    event.stopPropagation();
    setAttempt({ busy: true });
    try {
      await onConfirm(reason.trim());
      onClose();
    } catch (error) {
      setAttempt({ error });
    }
  }

  return (
    <Stack component="form" onSubmit={submit} fz="sm">
      {children}
      {reasonLabel && (
        <Textarea
          label={reasonLabel}
          required
          data-autofocus
          dir="auto"
          maxLength={1000}
          value={reason}
          onChange={(event) => setReason(event.target.value)}
        />
      )}
      <FailureAlert error={attempt.error} />
      <Group justify="flex-end" gap="xs">
        <Button variant="default" onClick={onClose}>
          {t('cancel')}
        </Button>
        <Button
          type="submit"
          color={danger ? 'red' : undefined}
          loading={attempt.busy}
          disabled={disabled || (!!reasonLabel && !reason.trim())}
        >
          {confirmLabel}
        </Button>
      </Group>
    </Stack>
  );
}

export function ConfirmDialog({
  opened,
  title,
  ...form
}: ConfirmProps & { opened: boolean; title: string }): ReactNode {
  return (
    <Modal opened={opened} onClose={form.onClose} title={title} closeOnClickOutside={false} size={500}>
      <ConfirmForm {...form} />
    </Modal>
  );
}
