import type { Note, Person } from '../../pfif/model.ts';
import type { Case, CaseLink, CaseNote, CaseRecord, Provenance } from '../../shared/case.ts';
import type { HistoryEvent } from '../../shared/history.ts';
import type { Audience } from '../../shared/roles.ts';
import { latestNewsOf, pooledPerson } from './pooling.ts';
import { REDACTED, redactorFor, WITHHELD_TEXT } from './redaction.ts';

/**
 * Who may see a field. `public` goes out as it is, and `text` with recognisable private details hidden.
 * Every field must be listed, so a new one cannot leak by being forgotten.
 */
type Reach = 'public' | 'text' | 'partner' | 'staff';

const PERSON_REACH: Record<keyof Person, Reach> = {
  person_record_id: 'public',
  entry_date: 'public',
  expiry_date: 'public',
  author_name: 'text',
  author_email: 'partner',
  author_phone: 'partner',
  source_name: 'text',
  source_date: 'public',
  source_url: 'public',
  full_name: 'text',
  given_name: 'text',
  family_name: 'text',
  alternate_names: 'text',
  description: 'text',
  sex: 'public',
  date_of_birth: 'partner',
  age: 'public',
  home_street: 'partner',
  home_neighborhood: 'text',
  home_city: 'text',
  home_state: 'text',
  home_postal_code: 'staff',
  home_country: 'public',
  photo_url: 'public',
  profile_urls: 'staff',
};

const NOTE_REACH: Record<keyof Note, Reach> = {
  note_record_id: 'public',
  person_record_id: 'public',
  linked_person_record_id: 'public',
  entry_date: 'public',
  author_name: 'text',
  author_email: 'partner',
  author_phone: 'partner',
  source_date: 'public',
  author_made_contact: 'public',
  status: 'public',
  email_of_found_person: 'partner',
  phone_of_found_person: 'partner',
  last_known_location: 'text',
  text: 'text',
  photo_url: 'public',
};

// A street is often named after a town or a person, so these are searched for contact details only.
const NAMING_FIELDS: ReadonlySet<string> = new Set([
  'full_name',
  'given_name',
  'family_name',
  'alternate_names',
  'home_neighborhood',
  'home_city',
  'home_state',
]);
const redactContacts = redactorFor([]);

export type Insider = 'staff' | 'volunteer';
type Outsider = 'partner' | 'public';
type Redact = (text: string) => string;

function fieldsFor<Fields extends object>(
  fields: Fields,
  reaches: Record<keyof Fields, Reach>,
  audience: Outsider,
  redact: Redact,
): Fields {
  const shown: Partial<Record<keyof Fields, string>> = {};
  for (const [field, value] of Object.entries(fields) as [keyof Fields & string, string | undefined][]) {
    const reach = reaches[field];
    if (value === undefined || reach === 'staff' || (reach === 'partner' && audience === 'public')) continue;
    const isRedacted = reach === 'text' && audience === 'public';
    shown[field] = isRedacted ? (NAMING_FIELDS.has(field) ? redactContacts : redact)(value) : value;
  }
  return shown as Fields;
}

/**
 * The one function that decides what leaves the registry. Undefined where the audience may not know that the person
 * exists. `restrictedIds` are the records that its notes link to and that are restricted.
 */
export function viewFor(full: Case, audience: Audience, restrictedIds: ReadonlySet<string>): Case | undefined {
  if (audience === 'staff') return full;
  if (full.restricted) return undefined;
  const notes = full.notes.filter(({ restricted }) => !restricted).map((each) => withoutLinkTo(restrictedIds, each));
  if (audience === 'volunteer') return withNotes(full, notes);
  return outsideView(
    full,
    notes.filter(({ flag, deathPending }) => !flag && !deathPending),
    audience,
  );
}

/** A history shows no record, note or link that `viewFor` left out of `shown`, the same audience's view of the person. */
export function historyFor(events: HistoryEvent[], shown: Case, audience: Insider): HistoryEvent[] {
  if (audience === 'staff') return events;
  const ids = new Set([...shown.ids, ...shown.notes.map(({ note }) => note.note_record_id)]);
  const linked = new Set(shown.notes.map(({ note }) => note.linked_person_record_id));
  return events
    .filter((event) => event.ids.every((id) => ids.has(id)) && event.kind !== 'restrict' && event.undoes !== 'restrict')
    .map((event) =>
      event.note && !linked.has(event.note.linked_person_record_id)
        ? { ...event, note: { ...event.note, linked_person_record_id: undefined } }
        : event,
    );
}

function withoutLinkTo(ids: ReadonlySet<string>, caseNote: CaseNote): CaseNote {
  const { linked_person_record_id: linked, ...note } = caseNote.note;
  return linked && ids.has(linked) ? { ...caseNote, note } : caseNote;
}

function withNotes({ status: _status, lastKnownLocation: _location, ...rest }: Case, notes: CaseNote[]): Case {
  const photos = rest.photos.filter(
    ({ noteId }) => !noteId || notes.some(({ note }) => note.note_record_id === noteId),
  );
  return { ...rest, notes, photos, ...latestNewsOf(notes.filter(({ flag }) => !flag).map(({ note }) => note)) };
}

function outsideView(full: Case, allowedNotes: readonly CaseNote[], audience: Outsider): Case {
  const redact = audience === 'public' ? redactorFor(full.records.map(({ person }) => person)) : redactContacts;
  const withheld = audience === 'public' && full.mayBeMinor;
  const records = full.records.map(
    ({ person, provenance }): CaseRecord => ({
      person: fieldsFor(person, PERSON_REACH, audience, redact),
      provenance: unsigned(provenance),
      restrictions: [],
      conflict: false,
    }),
  );
  const notes = allowedNotes.map(({ note: whole, provenance }): CaseNote => {
    const note = fieldsFor(whole, NOTE_REACH, audience, redact);
    if (withheld || note.last_known_location === REDACTED) delete note.last_known_location;
    if (withheld) {
      note.text = WITHHELD_TEXT;
      delete note.photo_url;
    }
    return { note, provenance: unsigned(provenance), deathPending: false, conflict: false };
  });
  const [lead, ...others] = records.map(({ person }) => person) as [Person, ...Person[]];
  const shown: Case = {
    id: full.id,
    ids: full.ids,
    person: pooledPerson(lead, others),
    records,
    notes,
    // A note's photo shows where it was taken.
    photos: withheld ? full.photos.filter(({ noteId }) => !noteId) : full.photos,
    links: full.links.map(anonymous),
    authenticated: full.authenticated,
    restricted: false,
    contradicted: false,
    mayBeMinor: full.mayBeMinor,
    whereaboutsWithheld: withheld,
  };
  return withNotes(shown, notes);
}

function unsigned({ trust, origin }: Provenance): Provenance {
  return { trust, origin };
}

function anonymous({ ids, entry, at, by: { centre } }: CaseLink): CaseLink {
  return { ids, entry, at, by: { fingerprint: '', name: centre, role: 'centre', centre } };
}
