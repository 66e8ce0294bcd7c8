import { addRemark } from '../../../pfif/clean.ts';
import {
  fullNameOf,
  type NoteFields,
  noteApi,
  type PersonFields,
  type Protection,
  personApi,
  restrictionsOf,
} from '../../../shared/api/person.ts';
import type { Case, CaseRecord } from '../../../shared/case.ts';
import { audienceOf, hasRole } from '../../../shared/roles.ts';
import { DAY, NEVER } from '../../../shared/time.ts';
import { notFound } from '../../registry/acting.ts';
import {
  addNote,
  deletePerson,
  editNote,
  editPerson,
  type PersonInput,
  registerPerson,
  retractNote,
} from '../../registry/author-actions.ts';
import { loadCase } from '../../registry/cases.ts';
import { historyOf } from '../../registry/history.ts';
import type { Registry } from '../../registry/registry.ts';
import {
  extend,
  flagNote,
  liftRestriction,
  releaseDeath,
  restore,
  restrict,
  takeDown,
  unflagNote,
  vouch,
} from '../../registry/staff-actions.ts';
import type { StaffSigner } from '../../trust/keys.ts';
import type { ConsoleHost } from '../host.ts';
import { auditLooks } from '../restricted-looks.ts';

const CONSENT_REMARKS = { given: 'given', refused: 'refused', unable: 'could not be asked' };

function personInput(fields: PersonFields): PersonInput {
  return { ...fields, full_name: fullNameOf(fields), alternate_names: fields.alternate_names?.replace(/[;؛]/g, '\n') };
}

/** In PFIF, `is_note_author` says that the person wrote the note. The signature still shows who typed it. */
function noteInput(fields: NoteFields, personName: string): NoteFields {
  return fields.status === 'is_note_author'
    ? { ...fields, author_name: personName, author_made_contact: 'true' }
    : fields;
}

function remarksWith({ consent, childAlone }: Protection, typed: string | undefined): string {
  const remarks = addRemark(typed, 'Consent', CONSENT_REMARKS[consent]);
  return childAlone ? addRemark(remarks, 'Child alone', 'yes') : remarks;
}

/** What was taken down may be abuse or someone's plea for privacy, so a volunteer sees a hidden record only if it is theirs. */
async function caseFor(registry: Registry, id: string, signer: StaffSigner): Promise<Case | undefined> {
  const found = await loadCase(registry, id, audienceOf(signer.role), { includeHidden: true });
  const isWithheld = ({ hidden, provenance }: CaseRecord): boolean =>
    hidden !== undefined &&
    !hasRole(signer.role, 'caseworker') &&
    provenance.signature?.by.fingerprint !== signer.fingerprint;
  return found?.records.some(isWithheld) ? undefined : found;
}

async function recordFor(registry: Registry, id: string, signer: StaffSigner): Promise<CaseRecord> {
  const record = (await caseFor(registry, id, signer))?.records.find(({ person }) => person.person_record_id === id);
  if (!record) throw notFound(id);
  return record;
}

function serveReading(host: ConsoleHost): void {
  const { registry } = host.node;
  const auditLook = auditLooks(registry);

  async function open(id: string, signer: StaffSigner): Promise<Case | undefined> {
    const found = await caseFor(registry, id, signer);
    if (found) await auditLook(found, signer);
    return found;
  }

  host.handle(personApi.get, async ({ id }, { signer }) => (await open(id, signer)) ?? null);
  host.handle(personApi.history, async ({ id }, { signer }) =>
    (await open(id, signer)) ? historyOf(registry, id, audienceOf(signer.role)) : [],
  );
}

function serveRecords(host: ConsoleHost): void {
  const { registry, clock } = host.node;

  host.handle(personApi.register, async ({ person, note, remarks, protection }, { signer }) => {
    const restricted = restrictionsOf(protection).join('; ') || undefined;
    const { id } = await registerPerson(registry, signer, {
      person: personInput(person),
      note: Object.values(note).some(Boolean) ? noteInput(note, fullNameOf(person)) : undefined,
      remarks: remarksWith(protection, remarks),
      restricted,
    });
    return { id, restricted: restricted !== undefined };
  });

  host.handle(personApi.edit, async ({ id, person, remarks }, { signer }) => {
    const { author_name, author_email, author_phone, source_name, source_url, photo_url, profile_urls } = (
      await recordFor(registry, id, signer)
    ).person;
    const notOnTheForm = { author_name, author_email, author_phone, source_name, source_url, photo_url, profile_urls };
    await editPerson(registry, signer, id, { person: { ...notOnTheForm, ...personInput(person) }, remarks });
  });

  host.handle(personApi.extend, async ({ id, days }, { signer }) => {
    const { expiry_date } = (await recordFor(registry, id, signer)).person;
    const from = Math.max(expiry_date ? Date.parse(expiry_date) : NEVER, clock.now());
    await extend(registry, signer, id, Math.min(from + days * DAY, NEVER));
  });

  host.handle(personApi.delete, ({ id }, { signer }) => deletePerson(registry, signer, id));
  host.handle(personApi.restore, ({ id }, { signer }) => restore(registry, signer, id));
  host.handle(personApi.restrict, ({ id, reason }, { signer }) => restrict(registry, signer, id, reason));
  host.handle(personApi.liftRestriction, ({ id }, { signer }) => liftRestriction(registry, signer, id));
  host.handle(personApi.vouch, ({ id }, { signer }) => vouch(registry, signer, id));
  host.handle(personApi.takeDown, ({ id, reason }, { signer }) => takeDown(registry, signer, id, reason));
}

function serveNotes(host: ConsoleHost): void {
  const { registry } = host.node;
  const nameOf = async (id: string, signer: StaffSigner): Promise<string> =>
    (await recordFor(registry, id, signer)).person.full_name;

  host.handle(noteApi.add, async ({ personId, note }, { signer }) => {
    return (await addNote(registry, signer, personId, noteInput(note, await nameOf(personId, signer)))).id;
  });
  host.handle(noteApi.edit, async ({ id, personId, note }, { signer }) => {
    const earlier = (await caseFor(registry, personId, signer))?.notes.find((each) => each.note.note_record_id === id);
    if (!earlier) throw notFound(id);
    const { linked_person_record_id, photo_url } = earlier.note;
    const notOnTheForm = {
      linked_person_record_id,
      photo_url,
      remarks: earlier.remarks,
      restricted: earlier.restricted,
    };
    await editNote(registry, signer, id, { ...notOnTheForm, ...noteInput(note, await nameOf(personId, signer)) });
  });
  host.handle(noteApi.retract, ({ id }, { signer }) => retractNote(registry, signer, id));
  host.handle(noteApi.flag, ({ id, reason }, { signer }) => flagNote(registry, signer, id, reason));
  host.handle(noteApi.unflag, ({ id }, { signer }) => unflagNote(registry, signer, id));
  host.handle(noteApi.releaseDeath, ({ id }, { signer }) => releaseDeath(registry, signer, id));
}

export function register(host: ConsoleHost): void {
  serveReading(host);
  serveRecords(host);
  serveNotes(host);
}
