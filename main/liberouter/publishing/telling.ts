import { type Case, type CaseRecord, isSought } from '../../../shared/case.ts';
import type { Tier } from '../../../shared/router-visit.ts';
import { exactly, isNoticeId, type Told, toldOfNote, toldOfPerson } from '../phone/conventions.ts';
import { LONGEST_PHONE_ID, phoneNoteOf, phonePersonOf } from '../phone/from-records.ts';
import type { PhoneNote, PhonePerson } from '../phone/payload.ts';
import { noticesFor, type Situation } from './notices.ts';

/** One much-discussed person must not use up the budget. */
const MOST_NOTES_PUBLISHED = 100;

/** A phone bundle that this node has made or heard. */
export interface KnownBundle {
  id: string;
  isOurs: boolean;
  isFromCentre: boolean;
  told: Told[];
  /** The router in question will go on telling what this bundle tells. */
  isInPlace: boolean;
  /** Ours, and fresh enough to hand to another router. */
  isReusable: boolean;
}

/** What one router lacks of one record. */
export interface Telling {
  personId: string;
  isNews: boolean;
  /** Bundles that we made earlier and that are still true. */
  reused: string[];
  /** Absent when those bundles say it all. */
  fresh?: { person: PhonePerson; notes: PhoneNote[] };
}

function situationOf(found: Case, record: CaseRecord, known: readonly KnownBundle[]): Situation {
  const notes = found.notes
    .filter(({ note }) => note.person_record_id === record.person.person_record_id)
    .map(({ note, provenance }) => ({ note: phoneNoteOf(note), isFromPhone: provenance.origin === 'phone' }))
    .filter(({ note }) => (note.metadata?.recordID?.length ?? 0) <= LONGEST_PHONE_ID);
  const toldBy = (isOurs: boolean): Told[] => known.flatMap((bundle) => (bundle.isOurs === isOurs ? bundle.told : []));
  const toldByOthers = toldBy(false).filter(({ id }) => !isNoticeId(id));
  return { found, record, person: phonePersonOf(record.person), notes, toldByUs: toldBy(true), toldByOthers };
}

function tellingOf(found: Case, record: CaseRecord, known: readonly KnownBundle[]): Telling | undefined {
  const situation = situationOf(found, record, known);
  const { person } = situation;
  const personTold = toldOfPerson(person);
  if (personTold.id.length > LONGEST_PHONE_ID) return undefined;

  // The phones' own copy of a record says more than its public view, and is no less true.
  const fromPhones = new Set(
    situation.notes.filter(({ isFromPhone }) => isFromPhone).map(({ note }) => note.metadata?.recordID),
  );
  if (record.provenance.origin === 'phone') fromPhones.add(personTold.id);
  const keyOf = (told: Told): string => (fromPhones.has(told.id) ? told.id : exactly(told));
  const keysOf = (bundles: readonly KnownBundle[]): Set<string> =>
    new Set(bundles.flatMap(({ told }) => told.map(keyOf)));

  const notes = [...situation.notes.slice(-MOST_NOTES_PUBLISHED).map(({ note }) => note), ...noticesFor(situation)];
  const wanted = [personTold, ...notes.map(toldOfNote)];
  const covered = keysOf(known.filter(({ isInPlace }) => isInPlace));
  // What we only know from another centre's public view is that centre's to renew: we would not hear if it was restricted.
  const [fromCentres, fromElsewhere] = [true, false].map((side) =>
    keysOf(known.filter((each) => !each.isOurs && each.isFromCentre === side)),
  );
  for (const key of fromCentres ?? []) if (fromPhones.has(key) && !fromElsewhere?.has(key)) covered.add(key);
  const lacking = wanted.map(keyOf).filter((key) => !covered.has(key));
  if (lacking.length === 0) return undefined;

  const stillTrue = new Set(wanted.map(exactly));
  const reused: string[] = [];
  for (const { id, told, isReusable } of known.toReversed()) {
    if (
      !isReusable ||
      !told.every((each) => stillTrue.has(exactly(each))) ||
      told.every((each) => covered.has(keyOf(each)))
    )
      continue;
    reused.push(id);
    for (const each of told) covered.add(keyOf(each));
  }
  const freshNotes = notes.filter((note) => !covered.has(keyOf(toldOfNote(note))));
  const fresh = freshNotes.length > 0 || !covered.has(keyOf(personTold)) ? { person, notes: freshNotes } : undefined;

  const reported = known.filter(({ isOurs }) => !isOurs);
  const alreadySaid = keysOf(reported.length > 0 ? reported : known);
  const isNews = known.length > 0 && lacking.some((key) => !alreadySaid.has(key));
  return { personId: record.person.person_record_id, isNews, reused, fresh };
}

/** `found` must be the public view. `knownOf` gives a record's bundles, oldest first. */
export function tellingsOf(found: Case, knownOf: (personId: string) => readonly KnownBundle[]): Telling[] {
  return found.records.flatMap((record) => tellingOf(found, record, knownOf(record.person.person_record_id)) ?? []);
}

export function tierOf(found: Case, tellings: readonly Telling[]): Tier {
  if (tellings.some(({ isNews }) => isNews)) return 'news';
  return isSought(found.status) ? 'sought' : 'others';
}
