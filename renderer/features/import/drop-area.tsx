import { Button, FileButton, Group, Stack, Text, Textarea, ThemeIcon } from '@mantine/core';
import { Dropzone } from '@mantine/dropzone';
import { useDisclosure, useWindowEvent } from '@mantine/hooks';
import { ClipboardPaste, FileUp, FolderOpen } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import '@mantine/dropzone/styles.css';
import { ConfirmDialog } from '../../components/confirm-dialog.tsx';
import { useMessages } from '../../i18n/translate.ts';
import { messages } from './messages.ts';

export function DropArea({ onFiles }: { onFiles(files: File[]): void }): ReactNode {
  const t = useMessages(messages);
  const [isPasting, pasting] = useDisclosure();
  const [rows, setRows] = useState('');
  const takeRows = (text: string): void => onFiles([new File([text], t('pastedRows'))]);

  useWindowEvent('paste', ({ clipboardData, target }) => {
    if (!clipboardData || (target instanceof Element && target.closest('input, textarea'))) return;
    // Excel puts a picture of the cells on the clipboard too, so the text comes first.
    const text = clipboardData.getData('text/plain');
    if (/[\t\n]/.test(text.trim())) takeRows(text);
    else if (clipboardData.files.length > 0) onFiles([...clipboardData.files]);
  });

  return (
    <>
      <Dropzone
        onDrop={onFiles}
        activateOnClick={false}
        activateOnKeyboard={false}
        enablePointerEvents
        inputProps={{ 'aria-label': t('chooseFiles') }}
        p="xl"
      >
        <Stack align="center" ta="center" gap="xs">
          <ThemeIcon variant="light" size={52} radius="xl">
            <FileUp size={26} />
          </ThemeIcon>
          <Text fw={650} size="lg">
            {t('dropHere')}
          </Text>
          <Text c="dimmed" size="sm">
            {t('formats')}
          </Text>
          <Group mt="xs" gap="xs">
            <FileButton multiple onChange={onFiles}>
              {(props) => (
                <Button {...props} leftSection={<FolderOpen size={16} />}>
                  {t('chooseFiles')}
                </Button>
              )}
            </FileButton>
            <Button variant="default" leftSection={<ClipboardPaste size={16} />} onClick={pasting.open}>
              {t('pasteRows')}
            </Button>
          </Group>
        </Stack>
      </Dropzone>
      <ConfirmDialog
        opened={isPasting}
        title={t('pasteRows')}
        confirmLabel={t('showPreview')}
        disabled={!rows.trim()}
        onConfirm={() => takeRows(rows)}
        onClose={pasting.close}
      >
        <Textarea
          label={t('pasteLabel')}
          description={t('pasteHelp')}
          rows={8}
          wrap="off"
          dir="auto"
          data-autofocus
          value={rows}
          onChange={(event) => setRows(event.target.value)}
        />
      </ConfirmDialog>
    </>
  );
}
