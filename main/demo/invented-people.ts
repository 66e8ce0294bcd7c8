import { type Note, type Person, toPfifTime } from '../../pfif/model.ts';
import { DAY } from '../../shared/time.ts';
import { inventDuplicate } from './invented-duplicates.ts';
import { type InventedName, inventFamilyName, inventName, nameFields, pickCommunity } from './invented-names.ts';
import { inventNote, inventStatus } from './invented-notes.ts';
import { COMMUNITIES, type Community } from './name-stock.ts';
import { createRandom, type Random } from './random.ts';
import { COUNTRY, NEIGHBOURHOODS, STREET_KINDS, TOWNS, type Town } from './region.ts';

export interface InventedPerson {
  person: Person;
  notes: Note[];
  /** Records with the same number describe the same human. */
  human: number;
  /** Relatives at one address share this number. */
  household: number;
  name: InventedName;
}

export interface InventionOptions {
  /** Records to make, duplicates included. */
  count: number;
  seed?: number;
  /** Ids are `<domain>/p<seed>.<n>`, so different seeds never collide. */
  domain?: string;
  /** Share of records that repeat an earlier human. Default 0. */
  duplicateShare?: number;
  /** Mean number of notes on a person. Default 1. */
  notesPerPerson?: number;
  /** Every record and note is dated in the four days before this time. */
  now?: number;
  towns?: readonly Town[];
}

interface Member {
  name: InventedName;
  sex: 'female' | 'male';
  bornAt: number;
}

const YEAR_MS = 365.25 * DAY;
const DEFAULT_NOW = Date.UTC(2026, 0, 15);
/** Duplicates repeat someone from a pool of this size, so memory stays flat however many are made. */
const REMEMBERED_PEOPLE = 2000;

const LOOKS = [
  'Tall',
  'Short',
  'Slim',
  'Grey hair',
  'Curly hair',
  'Shaved head',
  'Wears glasses',
  'Walks with a stick',
];
const COLOURS = ['red', 'blue', 'green', 'black', 'white', 'yellow', 'brown'];
const CLOTHES = ['jacket', 'raincoat', 'jumper', 'shirt', 'tracksuit', 'scarf'];

function inventHousehold(community: Community, now: number, random: Random): Member[] {
  const family = inventFamilyName(community, random);
  const members: Member[] = [];
  const add = (sex: Member['sex'], age: number, familyName = family): void => {
    let name = inventName(community, familyName, sex, random);
    const isTaken = (member: Member): boolean => member.name.given.latin === name.given.latin;
    while (members.some(isTaken)) name = inventName(community, familyName, sex, random);
    members.push({ name, sex, bornAt: now - age * YEAR_MS });
  };
  const anySex = (): Member['sex'] => (random.chance(0.5) ? 'female' : 'male');
  const age = 20 + random.next() * 68;
  if (random.chance(0.4)) {
    add(anySex(), age);
    return members;
  }
  add('male', age);
  const keepsOwnName = community.style === 'two-family-names' || community.style === 'family-first';
  add('female', Math.max(19, age + 3 - random.next() * 9), keepsOwnName ? inventFamilyName(community, random) : family);
  let childAge = age - 21 - random.next() * 12;
  for (let left = age < 62 ? random.between(0, 3) : 0; left > 0 && childAge > 0.1; left--) {
    add(anySex(), childAge);
    const hasTwin = random.chance(0.03);
    if (hasTwin) add(anySex(), childAge);
    childAge -= 1.1 + random.next() * 4;
  }
  return members;
}

function inventAddress(towns: readonly Town[], random: Random): [Partial<Person>, Partial<Person>] {
  const town = random.pickSkewed(towns);
  const [namedAfter] = inventFamilyName(COMMUNITIES[0] as Community, random).latin.split(' ');
  return [
    { home_city: town.name, home_state: town.state, home_country: COUNTRY },
    {
      home_street: `${random.pick(STREET_KINDS)} ${namedAfter} ${random.between(1, 80)}`,
      home_neighborhood: random.pickSkewed(NEIGHBOURHOODS),
      home_postal_code: town.postalCode,
    },
  ];
}

function describe(member: Member, id: string, reportedAt: number, random: Random): Person {
  const person: Person = {
    person_record_id: id,
    source_date: toPfifTime(reportedAt),
    source_name: 'Registration desk',
    author_name: 'Registration desk',
    ...nameFields(member.name, random.chance(0.5) ? 'native' : 'latin'),
  };
  if (random.chance(0.95)) person.sex = member.sex;
  if (random.chance(0.9)) person.age = String(Math.floor((reportedAt - member.bornAt) / YEAR_MS));
  if (random.chance(0.45)) person.date_of_birth = toPfifTime(member.bornAt).slice(0, 10);
  if (random.chance(0.4)) person.description = `${random.pick(LOOKS)}, ${random.pick(COLOURS)} ${random.pick(CLOTHES)}`;
  return person;
}

function inventNotes(person: Person, mean: number, random: Random): Note[] {
  const count = Math.floor(mean) + (random.chance(mean % 1) ? 1 : 0);
  return Array.from({ length: count }, (_, index) => inventNote(person, inventStatus(random), index + 1, random));
}

/** Streams the households of an invented flood. The same options always give the same records. */
export function* inventPeople(options: InventionOptions): Generator<InventedPerson> {
  const { count, seed = 1, domain = 'invented.example.org', duplicateShare = 0, notesPerPerson = 1 } = options;
  const { now = DEFAULT_NOW, towns = TOWNS } = options;
  const random = createRandom(seed);
  const remembered: InventedPerson[] = [];
  let made = 0;
  const nextId = (): string => `${domain}/p${seed}.${++made}`;
  for (let household = 0; made < count; household++) {
    const [town, street] = inventAddress(towns, random);
    const reportedAt = now - (1 + 3 * random.next()) * DAY;
    for (const member of inventHousehold(pickCommunity(random), now, random)) {
      if (made === count) return;
      const person = describe(member, nextId(), reportedAt, random);
      if (random.chance(0.96)) Object.assign(person, town, random.chance(0.65) ? street : {});
      const notes = inventNotes(person, notesPerPerson, random);
      const invented: InventedPerson = { person, notes, human: made, household, name: member.name };
      remembered[remembered.length < REMEMBERED_PEOPLE ? remembered.length : made % REMEMBERED_PEOPLE] = invented;
      yield invented;
      while (made < count && random.chance(duplicateShare))
        yield inventDuplicate(random.pick(remembered), nextId(), random);
    }
  }
}

/** The persons alone, as a list: for when a few are enough. */
export function inventPersons(count: number, options: Omit<InventionOptions, 'count'> = {}): Person[] {
  return Array.from(inventPeople({ ...options, count }), (invented) => invented.person);
}
