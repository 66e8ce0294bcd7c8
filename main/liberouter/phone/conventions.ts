import { hash } from 'node:crypto';
import type { Status } from '../../../pfif/model.ts';
import type { PhoneNote, PhonePerson } from './payload.ts';

/** The form's own labels. It has none for a death, but a phone shows whatever it is sent. */
const LABELS: Record<Status, string> = {
  information_sought: 'I am seeking information',
  is_note_author: 'I am this person',
  believed_alive: 'This person is alive',
  believed_missing: 'This person is missing',
  believed_dead: 'This person is believed dead',
};
const NO_STATUS = 'Unspecified';
const STATUS_BY_LABEL = new Map(Object.entries(LABELS).map(([status, label]) => [label, status]));

const SAFE_ID = /^[A-Za-z0-9._/-]+$/;
const ESCAPED = 'scampi-people-finder/escaped.';
const NOTICE = 'scampi-people-finder/notice.';

export function labelOf(status: Status | undefined): string {
  return status ? LABELS[status] : NO_STATUS;
}

/** A PFIF status for a label. Any other text is returned as it is. */
export function statusOfLabel(label: string | null | undefined): string | undefined {
  const text = label?.trim();
  return !text || text === NO_STATUS ? undefined : (STATUS_BY_LABEL.get(text) ?? text);
}

/** The app pastes ids into SQL, so any other character travels in base64. Every centre can turn it back. */
export function toPhoneId(id: string): string {
  return SAFE_ID.test(id) ? id : ESCAPED + Buffer.from(id).toString('base64url');
}

export function fromPhoneId(id: string): string {
  if (!id.startsWith(ESCAPED)) return id;
  const original = Buffer.from(id.slice(ESCAPED.length), 'base64url').toString();
  return toPhoneId(original) === id ? original : id;
}

/** A notice is a note made up for phones alone. Its id follows from what it says, so it is never said twice. */
export function noticeId(...said: (string | number | undefined)[]): string {
  return NOTICE + hash('sha256', JSON.stringify(said)).slice(0, 24);
}

export function isNoticeId(id: string): boolean {
  return id.startsWith(NOTICE) && /^[0-9a-f]{24}$/.test(id.slice(NOTICE.length));
}

/** One person or note, as some bundle told it to the phones. */
export interface Told {
  /** As phones know it. */
  id: string;
  /** A digest of what it says, which a trip through a phone's database leaves unchanged. Empty for a notice. */
  mark: string;
  /** Notes only: what decides the status that a phone lists. */
  at?: number;
  status?: string;
  /** Merge notices only: the other record. */
  sameAs?: string;
}

export function exactly({ id, mark }: Told): string {
  return `${id} ${mark}`;
}

function markOf(values: unknown[]): string {
  return hash('sha1', values.map((value) => value || '').join('\0'), 'base64').slice(0, 12);
}

export function toldOfPerson({ metadata: about, identity }: PhonePerson): Told {
  const { name, home } = identity ?? {};
  const mark = markOf([
    ...[name?.fullName, name?.givenName, name?.familyName, name?.alternateNames],
    ...[
      identity?.sex,
      identity?.age,
      identity?.dateOfBirth,
      identity?.description,
      identity?.photoUrl,
      identity?.profileUrls,
    ],
    ...[home?.street, home?.neighborhood, home?.city, home?.state, home?.zip, home?.country],
    ...[about?.authorEmail, about?.authorPhone],
  ]);
  return { id: about?.recordID ?? '', mark };
}

export function toldOfNote({ metadata: about, status: said }: PhoneNote): Told {
  const id = about?.recordID ?? '';
  const status = statusOfLabel(said?.status)?.slice(0, 40);
  const at = about?.entryDate ?? 0;
  if (isNoticeId(id)) return { id, mark: '', at, status, sameAs: about?.linkedPersonID ?? undefined };
  const contacts = [about?.authorEmail, about?.authorPhone, said?.emailOfFoundPerson, said?.phoneOfFoundPerson];
  return {
    id,
    mark: markOf([status, said?.text, said?.lastKnownLocation, about?.authorName, ...contacts]),
    at,
    status,
  };
}
