import { type Cleaned, cleanNote, cleanPerson } from '../../../pfif/clean.ts';
import { type MarkedNote, type MarkedPerson, toPfifTime } from '../../../pfif/model.ts';
import { NEVER } from '../../../shared/time.ts';
import { fromPhoneId, statusOfLabel } from './conventions.ts';
import type { PhoneNote, PhonePerson } from './payload.ts';

/** A phone's database reads a missing number as 0. */
function timeOf(seconds: number | null | undefined): string | undefined {
  return seconds && seconds > 0 && seconds * 1000 <= NEVER ? toPfifTime(seconds * 1000) : undefined;
}

/** Phones leave `sourceDate` empty, so the date of entry stands in. */
export function dateOf({ metadata }: PhonePerson | PhoneNote): string | undefined {
  return timeOf(metadata?.sourceDate) ?? timeOf(metadata?.entryDate);
}

function idOf(phoneId: string | null | undefined): string | undefined {
  return phoneId ? fromPhoneId(phoneId.trim()) : undefined;
}

export function personOfPhone(phonePerson: PhonePerson, fallbackDate: string): Cleaned<MarkedPerson> {
  const { metadata, identity } = phonePerson;
  return cleanPerson({
    person_record_id: idOf(metadata?.recordID),
    source_date: dateOf(phonePerson) ?? fallbackDate,
    expiry_date: timeOf(metadata?.expiryDate),
    author_name: metadata?.authorName,
    author_email: metadata?.authorEmail,
    author_phone: metadata?.authorPhone,
    source_name: metadata?.sourceName,
    source_url: metadata?.sourceUrl,
    full_name: identity?.name?.fullName,
    given_name: identity?.name?.givenName,
    family_name: identity?.name?.familyName,
    alternate_names: identity?.name?.alternateNames,
    description: identity?.description,
    sex: identity?.sex,
    date_of_birth: identity?.dateOfBirth,
    age: identity?.age ? String(identity.age) : undefined,
    home_street: identity?.home?.street,
    home_neighborhood: identity?.home?.neighborhood,
    home_city: identity?.home?.city,
    home_state: identity?.home?.state,
    home_postal_code: identity?.home?.zip,
    home_country: identity?.home?.country,
    photo_url: identity?.photoUrl,
    profile_urls: identity?.profileUrls,
  });
}

export function noteOfPhone(
  phoneNote: PhoneNote,
  personId: string | undefined,
  fallbackDate: string,
): Cleaned<MarkedNote> {
  const { metadata, status } = phoneNote;
  return cleanNote({
    note_record_id: idOf(metadata?.recordID),
    person_record_id: idOf(metadata?.personID) ?? personId,
    linked_person_record_id: idOf(metadata?.linkedPersonID),
    source_date: dateOf(phoneNote) ?? fallbackDate,
    author_name: metadata?.authorName,
    author_email: metadata?.authorEmail,
    author_phone: metadata?.authorPhone,
    // An unanswered question also arrives as false.
    author_made_contact: status?.authorMadeContact ? 'true' : undefined,
    status: statusOfLabel(status?.status),
    email_of_found_person: status?.emailOfFoundPerson,
    phone_of_found_person: status?.phoneOfFoundPerson,
    last_known_location: status?.lastKnownLocation,
    text: status?.text,
    photo_url: status?.photoUrl,
  });
}
