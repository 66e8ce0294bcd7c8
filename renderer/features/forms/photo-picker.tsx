import { Avatar, Button, CloseButton, FileButton, Group, Stack } from '@mantine/core';
import { Camera } from 'lucide-react';
import { type ReactNode, useRef } from 'react';
import { photosApi } from '../../../shared/api/photos.ts';
import { uploadFile } from '../../api/client.ts';
import { useObjectUrl } from '../../api/hooks.ts';
import { refreshLiveQueries } from '../../api/query-client.ts';
import { common } from '../../i18n/common-messages.ts';
import { useMessages } from '../../i18n/translate.ts';
import { messages } from './messages.ts';

export const PHOTO_TYPES = 'image/jpeg,image/png,image/webp,image/gif';

export async function attachPhoto(photo: File, personId: string, noteId?: string): Promise<void> {
  await uploadFile(photosApi.attach, { personId, noteId }, photo);
  await refreshLiveQueries('own-change');
}

interface PhotoPickerProps {
  photo: File | null;
  onChange(photo: File | null): void;
  /** Beside the buttons of a dialog, where there is no room for a portrait. */
  compact?: boolean;
}

export function PhotoPicker({ photo, onChange, compact }: PhotoPickerProps): ReactNode {
  const t = useMessages(messages);
  const word = useMessages(common);
  const url = useObjectUrl(photo);
  const reset = useRef<() => void>(null);
  const Layout = compact ? Group : Stack;
  function choose(chosen: File | null): void {
    onChange(chosen);
    // Otherwise the same file could not be chosen twice running.
    reset.current?.();
  }
  return (
    <Layout gap={6} align="center" flex="none">
      {(photo || !compact) && (
        <Avatar src={url} alt={t('photoPreview')} size={compact ? 36 : 112} radius="md" color="gray">
          <Camera size={compact ? 18 : 32} />
        </Avatar>
      )}
      <Group gap={4} wrap="nowrap">
        <FileButton accept={PHOTO_TYPES} onChange={choose} resetRef={reset}>
          {(button) => (
            <Button {...button} variant="default" size={compact ? 'sm' : 'xs'}>
              {t(photo ? 'changePhoto' : 'addPhoto')}
            </Button>
          )}
        </FileButton>
        {photo && <CloseButton aria-label={word('remove')} onClick={() => choose(null)} />}
      </Group>
    </Layout>
  );
}
