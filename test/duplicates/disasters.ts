import type { Person } from '../../pfif/model.ts';
import {
  createRandom,
  type InventedPerson,
  type InventionOptions,
  inventDuplicate,
  inventPeople,
  TOWNS,
} from '../support/invented-people.ts';

export interface Disaster {
  persons: Person[];
  /** Which human each record describes. */
  truth: Map<string, string>;
  /** Records that came from the phone form. */
  fromPhones?: Set<string>;
}

function disasterOf(people: InventedPerson[], change = (person: Person) => person): Disaster {
  return {
    persons: people.map(({ person }) => change(person)),
    truth: new Map(people.map(({ person, human }) => [person.person_record_id, String(human)])),
  };
}

function invent(options: InventionOptions) {
  return [...inventPeople({ notesPerPerson: 0, ...options })];
}

/** What the phone form asks: names, sex, age and town. */
function onPhoneForm({
  date_of_birth,
  home_street,
  home_neighborhood,
  home_postal_code,
  description,
  ...rest
}: Person) {
  return rest;
}

/** One member of each of many households gets a twin, and no one has any other relative. */
function onlyTwins(count: number) {
  const random = createRandom(31);
  const people = invent({ count: count * 3, seed: 31 });
  const singles = [...new Map(people.map((one) => [one.household, one])).values()].slice(0, count * 0.8);
  const extra = singles.slice(0, count * 0.2).map((one, at) => {
    const id = `${one.person.person_record_id}.b`;
    if (at % 2 === 0) return inventDuplicate(one, id, random);
    const given = random.pick(
      singles.filter(
        ({ person, name }) => person.sex === one.person.sex && name.given.latin[0] !== one.name.given.latin[0],
      ),
    ).name.given.latin;
    const person = {
      ...one.person,
      person_record_id: id,
      given_name: given,
      full_name: `${given} ${one.person.family_name}`,
    };
    return { ...one, person, human: -one.human };
  });
  return disasterOf([...singles, ...extra]);
}

function mixedScripts(count: number) {
  const random = createRandom(32);
  const people = invent({ count, seed: 32 });
  const twoScripts = people.filter(({ name }) => name.given.native !== name.given.latin);
  return disasterOf([
    ...people,
    ...twoScripts.map((one) => inventDuplicate(one, `${one.person.person_record_id}.b`, random, 'rescripted')),
  ]);
}

/** Second reports come from phones, where half of the volunteers leave the sex as the form has it. */
function preselectedMale(count: number) {
  const random = createRandom(33);
  const people = invent({ count, seed: 33, duplicateShare: 0.2 });
  const fromPhones = new Set(
    people.filter(({ person }) => person.source_name === 'Enquiry desk').map(({ person }) => person.person_record_id),
  );
  const change = (person: Person): Person =>
    fromPhones.has(person.person_record_id)
      ? { ...onPhoneForm(person), sex: random.chance(0.5) ? 'male' : (person.sex ?? 'male') }
      : person;
  return { ...disasterOf(people, change), fromPhones };
}

/** What the public data sets lack. Every one is built of households: spouses, siblings and some twins at one address. */
export const DISASTERS: Record<string, (count: number) => Disaster> = {
  households: (count: number) => disasterOf(invent({ count, seed: 21, duplicateShare: 0.15 })),
  'twins and no other relatives': onlyTwins,
  'namesakes in one town': (count: number) =>
    disasterOf(invent({ count, seed: 22, duplicateShare: 0.1, towns: TOWNS.slice(0, 1) }), onPhoneForm),
  'few duplicates': (count: number) => disasterOf(invent({ count, seed: 23, duplicateShare: 0.02 })),
  'mixed scripts': mixedScripts,
  'no ages': (count: number) =>
    disasterOf(invent({ count, seed: 24, duplicateShare: 0.15 }), ({ age, date_of_birth, ...rest }) => rest),
  'preselected male': preselectedMale,
};
