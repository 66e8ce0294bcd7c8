import anyAscii from 'any-ascii';
import type { Person, Sex } from '../../../pfif/model.ts';
import { remembering } from '../../../shared/remembering.ts';
import { foldName } from '../names/index.ts';
import { type Birth, birthOf } from './birth.ts';
import { namesOf } from './name-parts.ts';
import { type Atlas, Town } from './towns.ts';
import { Term, Vocabulary } from './vocabulary.ts';
import { Word } from './words.ts';

/** Longer descriptions and addresses are compared by their beginning. */
const MAX_TEXT_LENGTH = 80;
const MAX_CONTACTS = 8;
/** Enough to tell numbers apart, and few enough to skip country and trunk prefixes. */
const PHONE_DIGITS = 8;

/** One record, as the matcher needs it. */
export interface Subject {
  person: Person;
  /** The person's own phone numbers and e-mail addresses, from notes. */
  contacts?: readonly string[];
  /** True for the phone form, which sends "male" unless someone changes it. */
  isSexPreselected?: boolean;
}

export interface Name {
  words: Word[];
  familyFrom: number;
  hasKnownOrder: boolean;
}

/** A record reduced to shared, counted terms. */
export interface Profile {
  /** Its position in the population. */
  readonly index: number;
  readonly id: string;
  readonly names: Name[];
  readonly sex: Sex | undefined;
  readonly isSexDoubtful: boolean;
  readonly birth: Birth | undefined;
  readonly birthDate: Term | undefined;
  readonly street: Term | undefined;
  readonly neighbourhood: Term | undefined;
  readonly postalCode: Term | undefined;
  readonly town: Town | undefined;
  readonly state: Term | undefined;
  readonly description: Term | undefined;
  readonly contacts: readonly Term[];
}

const SINGLE_TERMS = ['birthDate', 'street', 'neighbourhood', 'postalCode', 'town', 'state', 'description'] as const;
type SingleTerm = (typeof SINGLE_TERMS)[number];

const NO_TERMS: readonly Term[] = [];

/** Towns, districts and postal codes repeat endlessly, and folding them is most of the cost of adding a record. */
const folded = remembering(10_000, foldName);

function squeezed(text: string | undefined): string | undefined {
  return text && folded(text.slice(0, MAX_TEXT_LENGTH)).replaceAll(' ', '');
}

function contactKey(contact: string): string {
  if (contact.includes('@')) return contact.trim().toLowerCase();
  const digits = anyAscii(contact).replace(/\D/g, '');
  return digits.length < 6 ? '' : digits.slice(-PHONE_DIGITS);
}

function distinctWords<T>(names: readonly { words: T[] }[]): T[] {
  const distinct: T[] = [];
  for (const { words } of names) for (const word of words) if (!distinct.includes(word)) distinct.push(word);
  return distinct;
}

/** Every record under comparison, and how common each value is among them. */
export class Population {
  /** Removed records leave a gap, so that an index never changes its meaning. */
  readonly profiles: (Profile | undefined)[] = [];
  /** Without one, towns are compared by name alone. */
  atlas: Atlas | undefined;
  readonly #byId = new Map<string, Profile>();
  // The priors describe one disaster area: few towns, and names that repeat.
  readonly vocabularies = {
    words: new Vocabulary(Word, { chance: 1 / 100, weight: 100 }),
    birthDate: new Vocabulary(Term, { chance: 1 / 10_000, weight: 3000 }),
    street: new Vocabulary(Term, { chance: 1 / 100, weight: 50 }),
    neighbourhood: new Vocabulary(Term, { chance: 1 / 10, weight: 10 }),
    postalCode: new Vocabulary(Term, { chance: 1 / 10, weight: 10 }),
    town: new Vocabulary(Town, { chance: 1 / 5, weight: 5 }),
    state: new Vocabulary(Term, { chance: 1 / 2, weight: 5 }),
    description: new Vocabulary(Term, { chance: 1 / 20, weight: 20 }),
    contacts: new Vocabulary(Term, { chance: 1 / 5000, weight: 1000 }),
  };

  get size(): number {
    return this.#byId.size;
  }

  get(id: string): Profile | undefined {
    return this.#byId.get(id);
  }

  add({ person, contacts = [], isSexPreselected = false }: Subject): Profile {
    const term = (field: SingleTerm, text: string | undefined): Term | undefined =>
      text ? this.vocabularies[field].add([text])[0] : undefined;
    const names = namesOf(person);
    const words = this.vocabularies.words.add(distinctWords(names));
    const termOf = (word: string): Word => words.find(({ text }) => text === word) as Word;
    const contactKeys = [...new Set(contacts.map(contactKey))].filter(Boolean).slice(0, MAX_CONTACTS);
    const profile: Profile = {
      index: this.profiles.length,
      id: person.person_record_id,
      names: names.map(({ words, familyFrom, hasKnownOrder }) => ({
        words: words.map(termOf),
        familyFrom,
        hasKnownOrder,
      })),
      sex: person.sex,
      isSexDoubtful: isSexPreselected && person.sex === 'male',
      birth: birthOf(person),
      birthDate: term('birthDate', person.date_of_birth?.length === 10 ? person.date_of_birth : undefined),
      street: term('street', squeezed(person.home_street)),
      neighbourhood: term('neighbourhood', squeezed(person.home_neighborhood)),
      postalCode: term('postalCode', squeezed(person.home_postal_code)),
      town: this.#addTown(person.home_city),
      state: term('state', squeezed(person.home_state)),
      description: term('description', squeezed(person.description)),
      contacts: contactKeys.length > 0 ? this.vocabularies.contacts.add(contactKeys) : NO_TERMS,
    };
    this.profiles.push(profile);
    this.#byId.set(profile.id, profile);
    return profile;
  }

  #addTown(written = ''): Town | undefined {
    const name = folded(written.slice(0, MAX_TEXT_LENGTH));
    const [town] = this.vocabularies.town.add(name ? [name.replaceAll(' ', '')] : []);
    if (town) town.name ||= name;
    return town;
  }

  remove(profile: Profile): void {
    this.vocabularies.words.remove(distinctWords(profile.names));
    this.vocabularies.contacts.remove(profile.contacts);
    for (const field of SINGLE_TERMS) {
      const term = profile[field];
      if (term !== undefined) (this.vocabularies[field] as Vocabulary).remove([term]);
    }
    this.profiles[profile.index] = undefined;
    this.#byId.delete(profile.id);
  }
}
