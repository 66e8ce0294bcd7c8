import type { Cleaned } from '../../../pfif/clean.ts';
import { type MarkedRecord, toPfifTime } from '../../../pfif/model.ts';
import { Failure } from '../../../shared/failure.ts';
import { isNoticeId, type Told, toldOfNote, toldOfPerson } from '../phone/conventions.ts';
import { readPhonePayload } from '../phone/java-reader.ts';
import { dateOf, noteOfPhone, personOfPhone } from '../phone/to-records.ts';
import { RECORDS_ITEM } from '../services.ts';
import type { Items } from '../wire/message.ts';

export interface HeardRecord {
  record: MarkedRecord;
  told: Told;
}

export interface PhoneBundle {
  personId: string | undefined;
  heard: HeardRecord[];
  /** Notices too, which are for phones alone and never become records. */
  told: Told[];
  unusable: { place: string; reason: string; text: string }[];
}

/** Throws if the message as a whole cannot be read. One bad person or note costs only itself. */
export function readPhoneBundle(items: Items, createdAt: number): PhoneBundle {
  const bytes = items.get(RECORDS_ITEM);
  if (!Buffer.isBuffer(bytes))
    throw new Failure('router-malformed', `message: it has no binary item "${RECORDS_ITEM}"`);
  const { person, notes } = readPhonePayload(bytes);
  if (!person && !notes?.some(Boolean))
    throw new Failure('router-malformed', 'phone record: it holds no person and no note');

  const bundle: PhoneBundle = { personId: undefined, heard: [], told: [], unusable: [] };
  const keep = (place: string, original: object, { record, refusal }: Cleaned<MarkedRecord>, told: Told): void => {
    if (!record) bundle.unusable.push({ place, reason: refusal, text: JSON.stringify(original, null, 1) });
    else {
      bundle.heard.push({ record, told });
      bundle.told.push(told);
    }
  };
  const fallbackDate = (person && dateOf(person)) ?? toPfifTime(createdAt);
  if (person) {
    const cleaned = personOfPhone(person, fallbackDate);
    bundle.personId = cleaned.record?.person.person_record_id;
    keep('person', person, cleaned, toldOfPerson(person));
  }
  for (const [index, note] of (notes ?? []).entries()) {
    if (!note) continue;
    const told = toldOfNote(note);
    if (isNoticeId(told.id)) {
      bundle.told.push(told);
      continue;
    }
    const cleaned = noteOfPhone(note, bundle.personId, fallbackDate);
    bundle.personId ??= cleaned.record?.note.person_record_id;
    keep(`note ${index + 1}`, note, cleaned, told);
  }
  return bundle;
}
