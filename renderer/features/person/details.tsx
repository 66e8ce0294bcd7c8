import { Button, FileButton, Group, Image, Modal, UnstyledButton } from '@mantine/core';
import { Camera } from 'lucide-react';
import { type ReactNode, useRef, useState } from 'react';
import { photoPath, photosApi } from '../../../shared/api/photos.ts';
import type { Case, CasePhoto } from '../../../shared/case.ts';
import { useAction, useFileUrl } from '../../api/hooks.ts';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { notifyFailure } from '../../components/notify.tsx';
import { Section } from '../../components/page.tsx';
import { Photo } from '../../components/photo.tsx';
import { useMessages } from '../../i18n/translate.ts';
import { attachPhoto, PHOTO_TYPES } from '../forms/photo-picker.tsx';
import { Facts } from './facts.tsx';
import { messages } from './messages.ts';

const DETAILS = [
  'full_name',
  'alternate_names',
  'sex',
  'age',
  'date_of_birth',
  'description',
  'home_street',
  'home_neighborhood',
  'home_city',
  'home_state',
  'home_postal_code',
  'home_country',
  'photo_url',
  'profile_urls',
  'remarks',
] as const;

function LargePhoto({ photo, title, onClose }: { photo: CasePhoto; title: string; onClose(): void }): ReactNode {
  const t = useMessages(messages);
  const url = useFileUrl(photoPath(photo.personId, photo.hash));
  const remove = useAction(photosApi.remove, { inlineError: true, onSuccess: onClose });
  return (
    <Modal opened onClose={onClose} title={title} size="lg">
      {url && <Image src={url} alt={title} fit="contain" mah="65vh" mb="sm" />}
      <FailureAlert error={remove.error} />
      <Button variant="default" mt="xs" loading={remove.isPending} onClick={() => remove.mutate(photo)}>
        {t('removePhoto')}
      </Button>
    </Modal>
  );
}

function AddPhoto({ personId }: { personId: string }): ReactNode {
  const t = useMessages(messages);
  const [isSending, setIsSending] = useState(false);
  const reset = useRef<() => void>(null);
  async function send(photo: File | null): Promise<void> {
    if (!photo) return;
    setIsSending(true);
    await attachPhoto(photo, personId).catch(notifyFailure);
    reset.current?.();
    setIsSending(false);
  }
  return (
    <FileButton accept={PHOTO_TYPES} onChange={send} resetRef={reset}>
      {(button) => (
        <Button
          {...button}
          variant="subtle"
          size="compact-sm"
          className="no-print"
          loading={isSending}
          leftSection={<Camera size={16} />}
        >
          {t('addPhoto')}
        </Button>
      )}
    </FileButton>
  );
}

export function Details({ found, name, isLive }: { found: Case; name: string; isLive: boolean }): ReactNode {
  const t = useMessages(messages);
  const [enlarged, setEnlarged] = useState<CasePhoto>();
  const titleOf = (photo: CasePhoto): string =>
    t('photoOf', { name, position: found.photos.findIndex(({ entry }) => entry === photo.entry) + 1 });
  return (
    <Section title={t('details')} actions={isLive && <AddPhoto personId={found.id} />}>
      {found.photos.length > 0 && (
        <Group gap="xs">
          {found.photos.map((photo) => (
            <UnstyledButton key={photo.entry} aria-label={titleOf(photo)} onClick={() => setEnlarged(photo)}>
              <Photo personId={found.id} hash={photo.hash} size={found.photos.length > 2 ? 96 : 150} />
            </UnstyledButton>
          ))}
        </Group>
      )}
      <Facts fields={DETAILS} sources={found.records.map(({ person, remarks }) => ({ ...person, remarks }))} />
      {enlarged && <LargePhoto photo={enlarged} title={titleOf(enlarged)} onClose={() => setEnlarged(undefined)} />}
    </Section>
  );
}
