import { type Status, toPfifTime } from '../../../pfif/model.ts';
import type { Case, CaseRecord } from '../../../shared/case.ts';
import { compareText } from '../../../shared/collections.ts';
import { NEVER } from '../../../shared/time.ts';
import { isNoticeId, labelOf, noticeId, type Told, toldOfNote, toldOfPerson, toPhoneId } from '../phone/conventions.ts';
import { phoneNoteOf, secondsOf } from '../phone/from-records.ts';
import type { PhoneNote, PhonePerson } from '../phone/payload.ts';

const AUTHOR = 'Coordination centre';

/** One record of a person's public view, and what phones have been told of that record. */
export interface Situation {
  found: Case;
  record: CaseRecord;
  person: PhonePerson;
  /** Each with whether it came from a phone, where nothing is ever edited. */
  notes: { note: PhoneNote; isFromPhone: boolean }[];
  toldByUs: Told[];
  /** Without other centres' notices: answering those could go on for ever. */
  toldByOthers: Told[];
}

/** Every notice repeats the present status, because a phone lists that of the latest note, even a blank one. */
function notice({ found, record }: Situation, id: string, at: number, text: string, sameAs?: string): PhoneNote {
  const note = {
    note_record_id: id,
    person_record_id: record.person.person_record_id,
    linked_person_record_id: sameAs,
    author_name: AUTHOR,
    source_date: toPfifTime(Math.max(0, Math.min(at * 1000, NEVER))),
    status: found.status,
    last_known_location: found.lastKnownLocation,
    text,
  };
  return phoneNoteOf(note);
}

function describePerson({ identity }: PhonePerson): string {
  const home = [identity?.home?.neighborhood, identity?.home?.city, identity?.home?.state, identity?.home?.country];
  const facts = {
    Name: identity?.name?.fullName,
    'Also called': identity?.name?.alternateNames,
    Sex: identity?.sex,
    Age: identity?.age,
    Home: home.filter(Boolean).join(', '),
    Description: identity?.description,
  };
  return Object.entries(facts)
    .flatMap(([label, value]) => (value ? `${label}: ${value}` : []))
    .join('\n');
}

function dayOf(seconds: number): string {
  return toPfifTime(Math.max(0, Math.min(seconds * 1000, NEVER))).slice(0, 10);
}

function corrections(situation: Situation): PhoneNote[] {
  const { record, person, notes, toldByUs, toldByOthers } = situation;
  const told = Map.groupBy([...toldByUs, ...toldByOthers], ({ id }) => id);
  const wasToldOtherwise = ({ id, mark }: Told): boolean =>
    told.get(id)?.some((earlier) => earlier.mark !== mark) ?? false;
  const made: PhoneNote[] = [];
  const current = toldOfPerson(person);
  if (record.provenance.origin !== 'phone' && wasToldOtherwise(current)) {
    const at = secondsOf(record.person.source_date);
    const text = `Correction. This record should read:\n${describePerson(person)}`;
    made.push(notice(situation, noticeId('correction', current.id, current.mark, at), at, text));
  }
  for (const { note, isFromPhone } of notes) {
    const now = toldOfNote(note);
    if (isFromPhone || !wasToldOtherwise(now)) continue;
    const first = told.get(now.id)?.[0]?.at ?? 0;
    const said = [note.status?.status, note.status?.lastKnownLocation, note.status?.text].filter(Boolean).join('\n');
    const text = `Correction. The note of ${dayOf(first)} by ${note.metadata?.authorName} should read:\n${said}`;
    made.push(notice(situation, noticeId('correction', now.id, now.mark, now.at), (now.at ?? 0) + 1, text));
  }
  return made;
}

/** Only of notes that we published: a phone's own note may be missing from the public view because it is protected. */
function withdrawals(situation: Situation): PhoneNote[] {
  const standing = new Set(situation.notes.map(({ note }) => note.metadata?.recordID));
  const gone = situation.toldByUs.filter(({ id, at }) => at !== undefined && !isNoticeId(id) && !standing.has(id));
  return [...new Map(gone.map(({ id, at }) => [id, at ?? 0]))].map(([id, at]) =>
    notice(
      situation,
      noticeId('withdrawn', id),
      at + 1,
      `A note of ${dayOf(at)} has been withdrawn. Do not rely on it.`,
    ),
  );
}

function merges(situation: Situation): PhoneNote[] {
  const { found, record, toldByUs } = situation;
  const id = record.person.person_record_id;
  const others = found.records.map(({ person }) => person).filter((other) => other.person_record_id !== id);
  const joined = others.map(({ person_record_id: otherId, full_name: name }) => {
    const link =
      found.links.find(({ ids }) => ids.includes(id) && ids.includes(otherId)) ??
      found.links.find(({ ids }) => ids.includes(otherId));
    const at = Math.floor((link?.at ?? 0) / 1000);
    const text = `This is the same person as ${name}, who is also in this list. See the notes on both records.`;
    return notice(situation, noticeId('same', id, otherId, at), at, text, otherId);
  });
  const stillSame = new Set(others.map((other) => toPhoneId(other.person_record_id)));
  const undone = new Map(
    toldByUs.filter(({ sameAs }) => sameAs && !stillSame.has(sameAs)).map((told) => [told.id, told.at ?? 0]),
  );
  const parted = [...undone].map(([earlierId, at]) => {
    const text = `The note of ${dayOf(at)} that called this the same person as another record no longer stands. Do not rely on the other record's news.`;
    return notice(situation, noticeId('parted', earlierId), at + 1, text);
  });
  return [...joined, ...parted];
}

/** The note whose status a phone lists. Of two notes with one id, it keeps the one it was sent first. */
function listedOf(told: Told[]): Told | undefined {
  const notes = new Map(
    told
      .filter(({ at }) => at !== undefined)
      .reverse()
      .map((note) => [note.id, note]),
  );
  return [...notes.values()].sort((a, b) => (a.at ?? 0) - (b.at ?? 0) || compareText(a.id, b.id)).at(-1);
}

function statusNotice(situation: Situation, notices: PhoneNote[]): PhoneNote[] {
  const { found, record, notes, toldByUs, toldByOthers } = situation;
  const wanted = [...notes.map(({ note }) => note), ...notices].map(toldOfNote);
  const onOldPhones = listedOf([...toldByOthers, ...toldByUs, ...wanted]);
  const idAt = (at: number): string =>
    noticeId('status', record.person.person_record_id, found.status, found.lastKnownLocation, at);
  const make = (at: number): PhoneNote[] => [
    notice(situation, idAt(at), at, `Present status: ${labelOf(found.status)}.`),
  ];
  if (!onOldPhones) return [];
  const latest = onOldPhones.at ?? 0;
  if (onOldPhones.id === idAt(latest)) return make(latest);

  const standing = wanted.find(({ id }) => id === onOldPhones.id);
  const isPhonesOwnAffair = found.records.length === 1 && notes.every(({ isFromPhone }) => isFromPhone);
  if (isPhonesOwnAffair && standing && standing.status === onOldPhones.status) return [];
  // Another centre may have released a death that is still waiting for release here.
  const death: Status = 'believed_dead';
  if (onOldPhones.status === death && !toldByUs.some(({ id }) => id === onOldPhones.id)) return [];
  return onOldPhones.status === found.status && listedOf(wanted)?.status === found.status ? [] : make(latest + 1);
}

/** Phones only ever insert, so whatever else happens to a record has to reach them as a note. */
export function noticesFor(situation: Situation): PhoneNote[] {
  const notices = [...corrections(situation), ...withdrawals(situation), ...merges(situation)];
  return [...notices, ...statusNotice(situation, notices)];
}
