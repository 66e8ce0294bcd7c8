import type { Person } from '../pfif/model.ts';
import { birthRangeOf } from './age.ts';
import type { PersonSummary } from './api/people.ts';
import { type Case, TRUST_LEVELS } from './case.ts';
import { YEAR } from './time.ts';

function ageOf(person: Person, now: number): string | undefined {
  const born = birthRangeOf(person);
  if (person.age || !born || born.from > now) return person.age;
  const [least, most] = [born.to, born.from].map((birth) => Math.max(0, Math.floor((now - birth) / YEAR)));
  return least === most ? String(least) : `${least}-${most}`;
}

export function summarise(found: Case, now: number): PersonSummary {
  const { person, records } = found;
  const [name = '', ...otherSpellings] = person.full_name.split('\n');
  const otherNames = [
    ...otherSpellings,
    ...records.flatMap((record) => `${record.person.full_name}\n${record.person.alternate_names ?? ''}`.split('\n')),
  ];
  const arrivals = [
    ...records.map(({ person, provenance }) => ({ at: person.entry_date ?? '', origin: provenance.origin })),
    ...found.notes.map(({ note, provenance }) => ({ at: note.entry_date ?? '', origin: provenance.origin })),
  ];
  const latest = arrivals.reduce((best, arrival) => (arrival.at >= best.at ? arrival : best));
  return {
    id: found.id,
    name,
    otherNames: [...new Set(otherNames)].filter((other) => other && other !== name),
    sex: person.sex,
    age: ageOf(person, now),
    home: [person.home_neighborhood, person.home_city ?? person.home_state].filter(Boolean).join(', '),
    status: found.status,
    location: found.lastKnownLocation,
    // The levels are listed from the most trusted down.
    trust:
      TRUST_LEVELS.find((level) => records.some(({ provenance }) => provenance.trust === level)) ?? 'unauthenticated',
    restricted: found.restricted,
    records: records.length,
    photo: found.photos[0]?.hash,
    updatedAt: Date.parse(latest.at || person.source_date),
    updatedFrom: latest.origin,
  };
}
