import type { Note, Person } from '../../../pfif/model.ts';
import { compareText } from '../../../shared/collections.ts';
import { phoneNoteOf, phonePersonOf, secondsOf } from '../phone/from-records.ts';
import { readPhonePayload } from '../phone/java-reader.ts';
import { writePhonePayload } from '../phone/java-writer.ts';
import type { PhoneNote, PhonePerson } from '../phone/payload.ts';
import { LIFETIME_SECONDS, PHONE_SERVICE, RECORDS_ITEM } from '../services.ts';
import { decodeItems } from '../wire/message.ts';
import type { SimulatedRouter } from './router.ts';

/** A volunteer's phone beside a simulated router. Like the app, it only ever inserts, and republishes whole persons. */
export class SimulatedPhone {
  readonly persons = new Map<string, PhonePerson>();
  readonly #notes = new Map<string, Map<string, PhoneNote>>();
  readonly #router: Pick<SimulatedRouter, 'held' | 'publish'>;
  readonly #read = new Set<string>();

  constructor(router: Pick<SimulatedRouter, 'held' | 'publish'>) {
    this.#router = router;
  }

  /** Fills in the person form, and the note form for each note. Returns the bundle's id. */
  register(person: Person, notes: readonly Note[] = []): string {
    const { metadata, identity } = phonePersonOf(person);
    const expiryDate = secondsOf(person.source_date) + LIFETIME_SECONDS;
    const home = identity?.home ? { ...identity.home, street: person.home_street ?? null } : null;
    const form = {
      metadata: metadata && { ...metadata, sourceDate: 0, expiryDate },
      identity: identity && { ...identity, home },
    };
    this.take(writePhonePayload({ person: form, notes: notes.map(noteForm) }));
    return this.republish(person.person_record_id);
  }

  /** The person must be on the phone already: see `refresh`. */
  addNote(note: Note): string {
    this.#insertNote(noteForm(note));
    return this.republish(note.person_record_id);
  }

  republish(personId: string): string {
    const stored = this.persons.get(personId);
    if (!stored?.metadata || !stored.identity) throw new Error(`The phone does not know ${personId}.`);
    // The phone's database reads a missing number as 0.
    const metadata = { ...stored.metadata, expiryDate: stored.metadata.expiryDate ?? 0 };
    const person = { metadata, identity: { ...stored.identity, age: stored.identity.age ?? 0 } };
    const records = writePhonePayload({ person, notes: this.notesOf(personId) });
    return this.#router.publish(PHONE_SERVICE, new Map([[RECORDS_ITEM, records]]), { appTag: personId });
  }

  /** Takes in what the router holds. */
  refresh(): this {
    for (const { id, service, payload } of this.#router.held.values()) {
      if (service !== PHONE_SERVICE || this.#read.has(id)) continue;
      this.#read.add(id);
      const records = decodeItems(payload).get(RECORDS_ITEM);
      if (Buffer.isBuffer(records)) this.take(records);
    }
    return this;
  }

  take(records: Buffer): void {
    const { person, notes } = readPhonePayload(records);
    const id = person?.metadata?.recordID;
    if (id && !this.persons.has(id)) this.persons.set(id, person);
    for (const note of notes ?? []) if (note) this.#insertNote(note);
  }

  /** Oldest first. */
  notesOf(personId: string): PhoneNote[] {
    const notes = [...(this.#notes.get(personId)?.entries() ?? [])];
    const dateOf = (note: PhoneNote): number => note.metadata?.entryDate ?? 0;
    return notes.sort(([aId, a], [bId, b]) => dateOf(a) - dateOf(b) || compareText(aId, bId)).map(([, note]) => note);
  }

  /** What the phone's list shows beside the name. */
  statusOf(personId: string): string | undefined {
    return this.notesOf(personId).at(-1)?.status?.status ?? undefined;
  }

  #insertNote(note: PhoneNote): void {
    const { recordID, personID } = note.metadata ?? {};
    if (!recordID || !personID) return;
    const notes = this.#notes.get(personID) ?? new Map<string, PhoneNote>();
    if (!notes.has(recordID)) notes.set(recordID, note);
    this.#notes.set(personID, notes);
  }
}

function noteForm(note: Note): PhoneNote {
  const { metadata, status } = phoneNoteOf(note);
  return { metadata: metadata && { ...metadata, sourceDate: 0 }, status };
}
