import { Button, Group, Stack, TextInput } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { type FormEvent, type ReactNode, useState } from 'react';
import { common } from '../i18n/common-messages.ts';
import { useMessages } from '../i18n/translate.ts';
import { FailureAlert } from './failure-alert.tsx';

interface PathSettingProps {
  label: string;
  kind: 'file' | 'folder';
  path: string | null;
  /** `null` clears it. A rejection is shown. */
  onChange(path: string | null): Promise<unknown>;
}

/** Windows copies a path with quotation marks around it. */
export function pathAsTyped(typed: string): string {
  return typed.trim().replace(/^"(.*)"$/, '$1');
}

/** A file or folder on this computer. The desktop app offers its own dialog; a browser cannot, so the path is typed. */
export function PathSetting({ label, kind, path, onChange }: PathSettingProps): ReactNode {
  const t = useMessages(common);
  const [typed, setTyped] = useState<string>();
  const saving = useMutation({ mutationFn: onChange, onSuccess: () => setTyped(undefined) });
  const wanted = typed && pathAsTyped(typed);

  function submit(event: FormEvent): void {
    event.preventDefault();
    if (wanted !== undefined) saving.mutate(wanted || null);
  }

  async function browse(): Promise<void> {
    const chosen = await window.desktop?.choosePath(kind);
    if (chosen) saving.mutate(chosen);
  }

  return (
    <Stack component="form" onSubmit={submit} gap="xs">
      <Group align="flex-end" gap="xs">
        <TextInput
          label={label}
          dir="ltr"
          flex="1 1 16rem"
          value={typed ?? path ?? ''}
          onChange={(event) => setTyped(event.target.value)}
        />
        {window.desktop && (
          <Button variant="default" onClick={browse}>
            {t('browse')}
          </Button>
        )}
        <Button type="submit" variant="default" loading={saving.isPending} disabled={wanted === undefined}>
          {t('save')}
        </Button>
        {path && (
          <Button variant="subtle" onClick={() => saving.mutate(null)}>
            {t('remove')}
          </Button>
        )}
      </Group>
      <FailureAlert error={saving.error} />
    </Stack>
  );
}
