import { Button, Group, Modal, Stack } from '@mantine/core';
import { type FormEvent, type ReactNode, useState } from 'react';
import type { Note } from '../../../pfif/model.ts';
import { newsSchema, noteApi } from '../../../shared/api/person.ts';
import { useAction } from '../../api/hooks.ts';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { notifyDone, notifyFailure } from '../../components/notify.tsx';
import { common } from '../../i18n/common-messages.ts';
import { useMessages } from '../../i18n/translate.ts';
import { type Form, type FormValues, faultsOf, focusFirstFault, saveOnCtrlEnter } from './fields.tsx';
import { messages } from './messages.ts';
import { NewsFields, StatusChoice, withoutHiddenFields } from './note-fields.tsx';
import { attachPhoto, PhotoPicker } from './photo-picker.tsx';

interface NoteDialogProps {
  personId: string;
  name: string;
  /** The note to edit; without it, a new one is added. */
  note?: Note;
  opened: boolean;
  onClose(): void;
}

/** Closing it keeps what was typed, for as long as the person is on screen. */
export function NoteDialog({ personId, name, note, opened, onClose }: NoteDialogProps): ReactNode {
  const t = useMessages(messages);
  const word = useMessages(common);
  const [changes, setChanges] = useState<FormValues>({});
  const [photo, setPhoto] = useState<File | null>(null);
  const [wasSubmitted, setWasSubmitted] = useState(false);
  const add = useAction(noteApi.add, { inlineError: true, onSuccess: finish });
  const edit = useAction(noteApi.edit, { inlineError: true, onSuccess: (_nothing, { id }) => finish(id) });
  const save = note ? edit : add;
  const values = { ...note, ...changes };
  const checked = newsSchema.safeParse(withoutHiddenFields(values));
  const form: Form = {
    values,
    faults: wasSubmitted ? faultsOf(checked) : {},
    change: (part) => setChanges((earlier) => ({ ...earlier, ...part })),
  };

  function finish(noteId: string): void {
    notifyDone(t('noteSaved'));
    if (photo) attachPhoto(photo, personId, noteId).catch((error: unknown) => notifyFailure(error, t('photoFailed')));
    setChanges({});
    setPhoto(null);
    setWasSubmitted(false);
    onClose();
  }

  function submit(event: FormEvent<HTMLFormElement>): void {
    event.preventDefault();
    setWasSubmitted(true);
    if (!checked.success) focusFirstFault(event.currentTarget);
    if (!checked.success || save.isPending) return;
    if (note) edit.mutate({ id: note.note_record_id, personId, note: checked.data });
    else add.mutate({ personId, note: checked.data });
  }

  return (
    <Modal
      opened={opened}
      onClose={onClose}
      title={t(note ? 'editNoteTitle' : 'noteTitle', { name })}
      size={760}
      yOffset="3vh"
      closeOnClickOutside={false}
    >
      <form onSubmit={submit} onKeyDown={saveOnCtrlEnter} noValidate>
        <Stack gap="sm">
          <StatusChoice form={form} />
          <NewsFields form={form} textHint={t('noteTextHint')} />
          <FailureAlert error={save.error} />
          <Group gap="xs" mt={4}>
            <PhotoPicker photo={photo} onChange={setPhoto} compact />
            <Button variant="default" ms="auto" onClick={onClose}>
              {word('cancel')}
            </Button>
            <Button type="submit" loading={save.isPending}>
              {t('saveNote')}
            </Button>
          </Group>
        </Stack>
      </form>
    </Modal>
  );
}
