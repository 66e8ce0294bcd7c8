import { type Cleaned, cleanNote, cleanPerson, type LooseNote, type LoosePerson } from '../../pfif/clean.ts';
import { toPfifTime } from '../../pfif/model.ts';
import { Failure } from '../../shared/failure.ts';
import { NEVER, SECOND } from '../../shared/time.ts';
import type { Signer } from '../trust/keys.ts';
import { type Actor, act, defaultExpiry, notFound } from './acting.ts';
import type { Draft } from './entry-kinds.ts';
import { type Group, loadGroups } from './groups.ts';
import { isOwner, newOwnedId } from './ids.ts';
import { isShown } from './note-state.ts';
import { isLive } from './person-state.ts';
import { inForce } from './powers.ts';
import type { Registry } from './registry.ts';
import { domainSetting } from './settings.ts';
import type { Version } from './versions.ts';

/** Staff sign what they enter. What the public enters is signed by the centre's key, only as received. */
export type EntryOrigin = 'staff' | 'public';

/** Ids and dates are the registry's to set. The author's and source's names default to the signer's and the centre's. */
export type PersonInput = Omit<
  LoosePerson,
  'person_record_id' | 'entry_date' | 'source_date' | 'remarks' | 'restricted'
>;
export type NoteInput = Omit<LooseNote, 'note_record_id' | 'person_record_id' | 'entry_date' | 'source_date'>;

export interface Registration {
  person: PersonInput;
  remarks?: string;
  /** Why the record may not leave the staff's hands. */
  restricted?: string;
  note?: NoteInput;
}

export interface Saved {
  id: string;
  /** Values that PFIF cannot hold, and that went to the staff remarks. */
  warnings: readonly string[];
}

function accepted<Marked>(cleaned: Cleaned<Marked>): { record: Marked; warnings: readonly string[] } {
  if (cleaned.refusal !== undefined) throw new Failure('invalid-input', cleaned.refusal);
  return cleaned;
}

async function newId({ ledger, signer }: Actor): Promise<string> {
  return newOwnedId(await domainSetting.read(ledger.tx.db), signer.fingerprint);
}

/** Now, or just after `earlier` where this computer's clock has not passed it. */
function dateAfter({ ledger }: Actor, earlier = 0): string {
  return toPfifTime(Math.min(Math.max(ledger.clock.now(), earlier + SECOND), NEVER));
}

function authorOf({ standing }: Actor, origin: EntryOrigin): string | undefined {
  return origin === 'staff' ? standing.signatory.name : undefined;
}

function requireOwn({ signer }: Actor, version: Version | undefined): asserts version is Version {
  if (version?.body.origin === 'staff' && isOwner(signer.fingerprint, version.fact.id)) return;
  throw new Failure('not-owner', 'Only its author can change this. Anyone can add a note.');
}

/** News of a restricted person goes on a record that is itself restricted, so that undoing a merge cannot publish it. */
function protectedId({ ledger }: Actor, group: Group | undefined, id: string): string {
  const restricted = group?.members.filter((each) => each.restrictions.length > 0 && isLive(each, ledger.clock.now()));
  return (restricted?.find((each) => each.id === id) ?? restricted?.[0])?.id ?? id;
}

function personDraft(
  actor: Actor,
  loose: LoosePerson,
  origin: EntryOrigin,
): Saved & { draft: Draft; restricted?: string } {
  const { record, warnings } = accepted(
    cleanPerson({
      ...loose,
      author_name: loose.author_name || authorOf(actor, origin),
      source_name: loose.source_name || actor.standing.signatory.centre,
    }),
  );
  const { person, remarks, restricted } = record;
  if (!person.full_name && !person.description)
    throw new Failure('invalid-input', 'A person needs a name or a description.');
  const id = person.person_record_id;
  return { id, warnings, restricted, draft: { kind: 'person', id, body: { origin, remarks, person } } };
}

function noteDraft(actor: Actor, loose: LooseNote, origin: EntryOrigin): Saved & { draft: Draft } {
  const { record, warnings } = accepted(
    cleanNote({ ...loose, author_name: loose.author_name || authorOf(actor, origin) }),
  );
  const { note, remarks, restricted } = record;
  const id = note.note_record_id;
  return { id, warnings, draft: { kind: 'note', id, body: { origin, remarks, note, restricted } } };
}

export function registerPerson(
  registry: Registry,
  signer: Signer,
  { person, remarks, restricted, note }: Registration,
  origin: EntryOrigin = 'staff',
): Promise<Saved & { noteId?: string }> {
  return act(registry, signer, async (actor) => {
    if (origin === 'public') actor.require('centre');
    const id = await newId(actor);
    const stamp = { person_record_id: id, source_date: dateAfter(actor), entry_date: undefined };
    const expiry_date = person.expiry_date || toPfifTime(await defaultExpiry(actor.ledger));
    const saved = personDraft(actor, { ...person, ...stamp, expiry_date, remarks, restricted }, origin);
    const first = note && noteDraft(actor, { ...note, ...stamp, note_record_id: await newId(actor) }, origin);
    // One batch, so that no node ever holds the record without its restriction.
    const restriction: Draft[] = saved.restricted ? [{ kind: 'restrict', id, body: { reason: saved.restricted } }] : [];
    await actor.sign(saved.draft, ...restriction, ...(first ? [first.draft] : []));
    return { id, noteId: first?.id, warnings: [...saved.warnings, ...(first?.warnings ?? [])] };
  });
}

/** Replaces every field. The expiry stays unless one is given. */
export function editPerson(
  registry: Registry,
  signer: Signer,
  id: string,
  { person, remarks }: Pick<Registration, 'person' | 'remarks'>,
): Promise<Saved> {
  return act(registry, signer, async (actor) => {
    const { state } = await actor.person(id);
    requireOwn(actor, state.choice?.version);
    const stamp = { person_record_id: id, source_date: dateAfter(actor, state.sourceDate), entry_date: undefined };
    const expiry_date = person.expiry_date || toPfifTime(state.expiresAt);
    const { draft, warnings } = personDraft(actor, { ...person, ...stamp, expiry_date, remarks }, 'staff');
    await actor.sign(draft);
    return { id, warnings };
  });
}

export function deletePerson(registry: Registry, signer: Signer, id: string, reason?: string): Promise<void> {
  return act(registry, signer, async (actor) => {
    requireOwn(actor, (await actor.person(id)).state.choice?.version);
    await actor.sign({ kind: 'delete', id, body: { reason } });
  });
}

export function addNote(
  registry: Registry,
  signer: Signer,
  personId: string,
  note: NoteInput,
  origin: EntryOrigin = 'staff',
): Promise<Saved> {
  return act(registry, signer, async (actor) => {
    if (origin === 'public') actor.require('centre');
    const { group } = await actor.person(personId);
    // News comes after the news that its author has seen, whatever the clocks say.
    const seen = group.notes.filter(isShown).filter(({ flag, choice }) => !flag && choice.version.record.status);
    const after = note.status ? seen.reduce((latest, { time }) => Math.max(latest, time), 0) : 0;
    const person_record_id = protectedId(actor, group, personId);
    const stamp = { note_record_id: await newId(actor), person_record_id, entry_date: undefined };
    const { draft, ...saved } = noteDraft(actor, { ...note, ...stamp, source_date: dateAfter(actor, after) }, origin);
    await actor.sign(draft);
    return saved;
  });
}

/** Replaces every field. The note keeps its place on the timeline, so mending a word brings back no old status. */
export function editNote(registry: Registry, signer: Signer, id: string, note: NoteInput): Promise<Saved> {
  return act(registry, signer, async (actor) => {
    const { version } = (await actor.note(id)).choice;
    requireOwn(actor, version);
    const { person_record_id, source_date } = version.record;
    const stamp = { note_record_id: id, person_record_id, entry_date: undefined };
    const later = toPfifTime(Date.parse(source_date) + SECOND);
    const { draft, warnings } = noteDraft(actor, { ...note, ...stamp, source_date: later }, 'staff');
    await actor.sign(draft);
    return { id, warnings };
  });
}

export function retractNote(registry: Registry, signer: Signer, id: string, reason?: string): Promise<void> {
  return act(registry, signer, async (actor) => {
    requireOwn(actor, (await actor.note(id)).choice.version);
    await actor.sign({ kind: 'retract', id, body: { reason } });
  });
}

/** Names a stored image, by its SHA-256, as a photo of the person or of one of their notes. */
export function attachPhoto(
  registry: Registry,
  signer: Signer,
  personId: string,
  hash: string,
  noteId?: string,
): Promise<void> {
  return act(registry, signer, async (actor) => {
    // A volunteer cannot open the restricted record that they have just registered, but can complete it.
    if (!isOwner(signer.fingerprint, personId)) await actor.person(personId);
    const [group] = await loadGroups(actor.ledger.view, [personId]);
    const id = noteId
      ? (await actor.note(noteId)).choice.version.record.person_record_id
      : protectedId(actor, group, personId);
    await actor.sign({ kind: 'photo', id, body: { hash, noteId } });
  });
}

/** For whoever attached it, or a coordinator. */
export function removePhoto(registry: Registry, signer: Signer, personId: string, hash: string): Promise<void> {
  return act(registry, signer, async (actor) => {
    const facts = (await actor.person(personId)).group.members.flatMap((member) => member.facts);
    const photos = inForce(facts, 'photo', actor.ledger.view.rules.trust).filter(({ body }) => body?.hash === hash);
    if (photos.length === 0) throw notFound(`with the photo ${hash}`);
    await actor.undo(photos);
  });
}
