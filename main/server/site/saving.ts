import type { Case } from '../../../shared/case.ts';
import { addPhoto } from '../../photos/case-photos.ts';
import { addNote, type NoteInput, registerPerson } from '../../registry/author-actions.ts';
import type { Registry } from '../../registry/registry.ts';
import type { Answers } from './forms.ts';
import type { Submission } from './submission.ts';
import type { Intent } from './visit.ts';

const RESTRICTION_REASON = 'Asked for on the public site';

function noteOf(answers: Answers, intent: Intent): NoteInput {
  const { author_name = answers.full_name, author_phone, author_email, last_known_location, text, status } = answers;
  const note = { author_name, author_phone, author_email, last_known_location, text, status };
  if (intent !== 'safe') return note;
  const found = { phone_of_found_person: author_phone, email_of_found_person: author_email };
  return { ...note, ...found, status: 'is_note_author', author_made_contact: 'true' };
}

export function saysNothing({ answers, photo }: Submission, intent: Intent): boolean {
  return intent !== 'safe' && !answers.status && !answers.last_known_location && !answers.text && !photo;
}

/** Returns the new record's id. */
export async function saveRecord(registry: Registry, submission: Submission, intent: Intent): Promise<string> {
  const { answers, photo } = submission;
  const note = noteOf(answers, intent);
  const { full_name, alternate_names, age, sex, home_city, description } = answers;
  const { author_name, author_phone, author_email } = note;
  const registration = {
    person: { full_name, alternate_names, age, sex, home_city, description, author_name, author_phone, author_email },
    note: saysNothing({ ...submission, photo: undefined }, intent) ? undefined : note,
    restricted: answers.private && RESTRICTION_REASON,
  };
  const { id } = await registerPerson(registry, registry.centre, registration, 'public');
  if (photo) await addPhoto(registry, registry.centre, id, photo);
  return id;
}

export async function saveNote(
  registry: Registry,
  { id: personId }: Case,
  { answers, photo }: Submission,
  intent: Intent,
): Promise<void> {
  const { id } = await addNote(registry, registry.centre, personId, noteOf(answers, intent), 'public');
  if (photo) await addPhoto(registry, registry.centre, personId, photo, id);
}
