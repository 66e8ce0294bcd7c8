import type { Note, Person, Status } from '../../pfif/model.ts';

/** What describes the human, as against the record. */
const POOLED_FIELDS = [
  'full_name',
  'given_name',
  'family_name',
  'alternate_names',
  'description',
  'sex',
  'date_of_birth',
  'age',
  'home_street',
  'home_neighborhood',
  'home_city',
  'home_state',
  'home_postal_code',
  'home_country',
  'photo_url',
  'profile_urls',
] as const satisfies readonly (keyof Person)[];

/** The leading record, with its gaps filled from the others. */
export function pooledPerson(lead: Person, others: readonly Person[]): Person {
  if (others.length === 0) return lead;
  const gaps = POOLED_FIELDS.filter((field) => !lead[field]).flatMap((field) => {
    const value = others.find((other) => other[field])?.[field];
    return value ? [[field, value]] : [];
  });
  return { ...lead, ...Object.fromEntries(gaps) };
}

export interface LatestNews {
  status?: Status;
  lastKnownLocation?: string;
}

/** `notes` are oldest first, and none is flagged. */
export function latestNewsOf(notes: readonly Note[]): LatestNews {
  const news: LatestNews = {};
  for (const { status, last_known_location: location } of notes) {
    if (status) news.status = status;
    if (location) news.lastKnownLocation = location;
  }
  return news;
}

export function homeOf(person: Person): string {
  return `${person.home_neighborhood ?? ''} ${person.home_city ?? ''} ${person.home_state ?? ''}`;
}
