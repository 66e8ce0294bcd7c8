import { cleanNote, cleanPerson } from '../../pfif/clean.ts';
import { type MarkedRecord, toPfifTime } from '../../pfif/model.ts';
import type { ListChoices } from '../../shared/lists.ts';
import { SECOND } from '../../shared/time.ts';
import { type LedgerEntry, listedPersonId, printOf, printsOf, spellNote } from './ledger/entries.ts';
import type { NoteDraft, RowContent } from './read-row.ts';

/** Person Finder refuses a note with no author. Who imported it is in its signature. */
const NOTE_AUTHOR = 'Imported list';

export interface ListIdentity {
  key: number;
  /** The domain of each list's ids, this one's included, by key. */
  domains: ReadonlyMap<number, string>;
  now: number;
}

export interface RowRecords {
  records: MarkedRecord[];
  warnings: string[];
  refusal?: string;
  /** Absent where the row had all its ids and dates. */
  entry?: LedgerEntry;
}

/** Gives rows the ids and dates that they lack: the ones they had before, or new ones. */
export class RecordMaker {
  readonly #list: ListIdentity;
  readonly #choices: ListChoices;
  readonly #seconds: number;
  /** The details of people with an id, who come again on a row for each of their notes, and what they were given. */
  readonly #met = new Map<number, number>();
  readonly #given = new Map<number, LedgerEntry>();
  readonly #spelledTimes = new Map<number, string>();
  #slot = 0;

  constructor(list: ListIdentity, choices: ListChoices) {
    this.#list = list;
    this.#choices = choices;
    this.#seconds = Math.floor(list.now / SECOND);
  }

  /** `before` is what the row was imported as, if it has been. */
  make(content: RowContent, before: LedgerEntry | undefined): RowRecords {
    const { person } = content;
    const prints = printsOf(content);
    const met = prints.person < 0 ? this.#met.get(prints.person) : undefined;
    const notes = this.#notesOf(content, met !== undefined);
    const undated = notes.filter((note) => !note.source_date);
    const notesPrint = undated.length > 0 ? printOf(undated.map(spellNote).join()) : 0;
    const ownId = person?.person_record_id ?? content.note?.person_record_id;
    const known = this.#given.get(prints.person) ?? before;
    const entry: LedgerEntry = {
      row: prints.row,
      person: prints.person,
      details: prints.details,
      notes: notesPrint,
      origin: ownId ? 0 : (known?.origin ?? this.#list.key),
      slot: ownId ? 0 : (known?.slot ?? ++this.#slot),
      personTime: this.#timeAfter(known?.personTime, known?.details === prints.details),
      noteTime: this.#timeAfter(before?.noteTime, before?.notes === notesPrint),
    };
    const id = ownId ?? listedPersonId(this.#domainOf(entry.origin), entry.origin, entry.slot);
    const isComplete = ownId && undated.length === 0 && (!person || person.source_date);
    const made: RowRecords = { records: [], warnings: content.warnings, ...(!isComplete && { entry }) };
    const refusal = this.#addPerson(made, content, id, entry, met) ?? this.#addNotes(made, notes, id, entry);
    if (refusal) return { records: [], warnings: [], refusal };
    if (prints.person < 0 && person) {
      this.#met.set(prints.person, prints.details);
      if (made.entry) this.#given.set(prints.person, entry);
    }

    return made;
  }

  #addPerson(
    made: RowRecords,
    { person, numbering }: RowContent,
    id: string,
    entry: LedgerEntry,
    met: number | undefined,
  ): string | undefined {
    if (!person || met === entry.details) return undefined;
    person.person_record_id = id;
    person.source_date ??= this.#spell(entry.personTime);
    person.restricted ||= this.#choices.restrict;
    if (numbering) person.remarks = person.remarks ? `${numbering}\n${person.remarks}` : numbering;
    const cleaned = cleanPerson(person);
    if (!cleaned.record) return cleaned.refusal;
    made.records.push(cleaned.record);
    made.warnings.push(...cleaned.warnings);
    return undefined;
  }

  #addNotes(made: RowRecords, notes: NoteDraft[], personId: string, entry: LedgerEntry): string | undefined {
    for (const [index, note] of notes.entries()) {
      const isUndated = !note.source_date;
      note.person_record_id = personId;
      note.source_date ??= this.#spell(entry.noteTime);
      if (!note.note_record_id) {
        note.author_name ??= NOTE_AUTHOR;
        note.note_record_id =
          entry.origin > 0 && entry.person >= 0 && isUndated
            ? `${personId}.${entry.noteTime.toString(36)}${index || ''}`
            : `${this.#domainOf(entry.origin)}/list.note.${printOf(spellNote(note)).toString(36)}`;
      }
      const cleaned = cleanNote(note);
      if (!cleaned.record) return cleaned.refusal;
      made.records.push(cleaned.record);
      made.warnings.push(...cleaned.warnings);
    }
    return undefined;
  }

  /** The list's status and place hold for each person whose row does not say otherwise. */
  #notesOf({ person, note, hasOtherStatus }: RowContent, isRepeat: boolean): NoteDraft[] {
    const { status, place, restrict } = this.#choices;
    const own = note ? [note] : [];
    if (note && !person) note.restricted ||= restrict;
    if (isRepeat || (!status && !place)) return own;
    // A note with an id or a date is somebody's statement, and is not added to.
    if (note?.note_record_id || note?.source_date) return [note, { status, last_known_location: place }];
    if (hasOtherStatus || (note?.status && status && note.status !== status)) return own;
    return [{ ...note, status: note?.status ?? status, last_known_location: note?.last_known_location ?? place }];
  }

  /** What has changed must be dated later than before, whatever the clock says. */
  #timeAfter(before: number | undefined, isUnchanged: boolean): number {
    if (before === undefined) return this.#seconds;
    return isUnchanged ? before : Math.max(this.#seconds, before + 1);
  }

  #domainOf(origin: number): string {
    return this.#list.domains.get(origin || this.#list.key) ?? '';
  }

  #spell(seconds: number): string {
    const spelled = this.#spelledTimes.get(seconds) ?? toPfifTime(seconds * SECOND);
    this.#spelledTimes.set(seconds, spelled);
    return spelled;
  }
}
