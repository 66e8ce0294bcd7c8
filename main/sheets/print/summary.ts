import type { Person } from '../../../pfif/model.ts';
import type { Poster, PrintedPerson } from '../../../shared/api/printouts.ts';
import type { Case } from '../../../shared/case.ts';
import { foldName } from '../../matching/names/fold.ts';

export function homeOf(person: Person): string {
  return [person.home_neighborhood, person.home_city, person.home_state].filter(Boolean).join(', ');
}

export function summaryOf({ id, person, status }: Case): Omit<PrintedPerson, 'isRestricted'> {
  return {
    id,
    name: person.full_name.split('\n', 1).join(),
    sex: person.sex,
    age: person.age,
    home: homeOf(person),
    status,
  };
}

/** Family name first, where the two parts are the whole name. No part of a name is guessed to be the family's. */
function filedName({ full_name, given_name, family_name }: Person): string {
  const [name = ''] = full_name.split('\n');
  if (!given_name || !family_name || !name.endsWith(` ${family_name}`)) return name;
  return `${family_name}${/\p{Script=Arabic}/u.test(name) ? '،' : ','} ${name.slice(0, -family_name.length).trim()}`;
}

/** A family may look under the name of any record that was merged into this one. */
export function filedNames({ person, records }: Case): string[] {
  const names = [person, ...records.map((record) => record.person)].map(filedName).filter(Boolean);
  return [...Map.groupBy(names, foldName).values()].flatMap((alike) => alike.slice(0, 1));
}

export function posterOf(found: Case): Poster {
  const { person, photos, lastKnownLocation } = found;
  const photo = photos.findLast(({ noteId }) => !noteId) ?? photos.at(-1);
  const summary = summaryOf(found);
  const names = found.records.flatMap(({ person }) =>
    `${person.full_name}\n${person.alternate_names ?? ''}`.split('\n'),
  );
  return {
    ...summary,
    otherNames: [...new Set(names)].filter((other) => other && other !== summary.name),
    description: person.description,
    lastSeen: lastKnownLocation,
    photo: photo && { personId: photo.personId, hash: photo.hash },
  };
}
