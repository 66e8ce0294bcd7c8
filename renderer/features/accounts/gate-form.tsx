import { Button, Stack, Text, Title } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import type { FormEvent, ReactNode } from 'react';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { common } from '../../i18n/common-messages.ts';
import { useMessages } from '../../i18n/translate.ts';

interface GateFormProps {
  title: string;
  help?: string;
  submitLabel: string;
  isReady: boolean;
  onSubmit(): Promise<unknown>;
  onBack?(): void;
  children: ReactNode;
}

export function GateForm({ title, help, submitLabel, isReady, onSubmit, onBack, children }: GateFormProps): ReactNode {
  const word = useMessages(common);
  const { mutate, error, isPending } = useMutation({ mutationFn: onSubmit });
  function submit(event: FormEvent): void {
    event.preventDefault();
    if (isReady && !isPending) mutate();
  }
  return (
    <Stack component="form" gap="sm" onSubmit={submit}>
      <div>
        <Title order={1}>{title}</Title>
        {help && (
          <Text size="sm" c="dimmed" mt={4}>
            {help}
          </Text>
        )}
      </div>
      {children}
      <FailureAlert error={error} />
      <Button type="submit" mt={4} loading={isPending} disabled={!isReady}>
        {submitLabel}
      </Button>
      {onBack && (
        <Button variant="subtle" onClick={onBack}>
          {word('back')}
        </Button>
      )}
    </Stack>
  );
}
