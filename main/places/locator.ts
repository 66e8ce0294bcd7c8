import type { Note, Person } from '../../pfif/model.ts';
import {
  type Coordinates,
  coordinatesIn,
  coordinatesText,
  kilometresBetween,
  latestCoordinatesOf,
  type OwnPlace,
  type Placed,
} from '../../shared/places.ts';
import { remembering } from '../../shared/remembering.ts';
import { foldName, nameSimilarity, romanise } from '../matching/names/index.ts';
import type { Gazetteer, Town } from './gazetteer.ts';

/** How far from its middle the disaster area is taken to reach. */
export const AREA_RADIUS_KM = 200;
/** Outside the area, a word in a longer text names a town only if it is this large: "Hall" and "Mary" are towns too. */
const WELL_KNOWN_POPULATION = 250_000;
const NEARLY_THE_SAME = 0.82;
const MAX_NEARBY_TOWNS = 600;
const MAX_WORDS = 24;
const MAX_WORDS_IN_A_NAME = 5;
const MAX_REMEMBERED = 50_000;

const placedAt = ({ latitude, longitude }: Coordinates, label: string, guess: boolean): Placed => ({
  latitude,
  longitude,
  label,
  guess,
});

/** Turns what people write into points on the map. */
export class Locator {
  readonly area: Coordinates | undefined;
  readonly #gazetteer: Gazetteer;
  readonly #own: { place: OwnPlace; folded: string }[];
  readonly #remembered = remembering(MAX_REMEMBERED, (countryAndTown: string) => {
    const between = countryAndTown.indexOf('\n');
    const folded = foldName(countryAndTown.slice(between + 1));
    return folded ? this.#search(folded, countryAndTown.slice(0, between)) : undefined;
  });
  #nearby: Town[] | undefined;

  constructor(gazetteer: Gazetteer, own: readonly OwnPlace[], area: Coordinates | undefined) {
    this.area = area;
    this.#gazetteer = gazetteer;
    this.#own = own
      .map((place) => ({ place, folded: foldName(place.name) }))
      .filter(({ folded }) => folded)
      .sort((a, b) => b.folded.length - a.folded.length);
  }

  ofText(text: string): Placed | undefined {
    const coordinates = coordinatesIn(text);
    return coordinates ? placedAt(coordinates, coordinatesText(coordinates), false) : this.ofTown(text);
  }

  ofTown(town: string, country = ''): Placed | undefined {
    return this.#remembered(`${country}\n${town}`);
  }

  ofHome({ home_city: town, home_country: country }: Pick<Person, 'home_city' | 'home_country'>): Placed | undefined {
    return town ? this.ofTown(town, country) : undefined;
  }

  /** `notes` are oldest first. */
  lastKnown(notes: readonly Note[]): Placed | undefined {
    const coordinates = latestCoordinatesOf(notes);
    if (coordinates) return placedAt(coordinates, coordinatesText(coordinates), false);
    return this.ofTown(notes.findLast((note) => note.last_known_location)?.last_known_location ?? '');
  }

  #search(folded: string, country: string): Placed | undefined {
    const named = this.#own.filter((each) => ` ${folded} `.includes(` ${each.folded} `));
    if (named[0]) return placedAt(named[0].place, named[0].place.name, named[1]?.folded === named[0].folded);

    const inCountry = (name: string): Town[] =>
      this.#gazetteer.named(name).filter((town) => !country || town.country === country);
    const exact = inCountry(folded);
    const town = exact.find((each) => this.#isInArea(each)) ?? exact[0];
    if (town) return placedAt(town, town.name, exact.length > 1);

    const guess = this.#nearlyOwn(folded) ?? this.#townAmong(folded, inCountry) ?? this.#nearlyTown(folded, country);
    return guess && placedAt(guess, guess.name, true);
  }

  #isInArea(town: Coordinates): boolean {
    return this.area !== undefined && kilometresBetween(town, this.area) <= AREA_RADIUS_KM;
  }

  #nearlyOwn(folded: string): OwnPlace | undefined {
    const words = folded.split(' ');
    // "Shelter 3" is not nearly "Shelter 4".
    const digitsOf = (text: string): string => text.replace(/\D/g, '');
    return this.#own.find(
      (each) =>
        each.folded.split(' ').every((word) => words.includes(word)) ||
        (digitsOf(each.folded) === digitsOf(folded) && isNearly(each.folded, folded)),
    )?.place;
  }

  #townAmong(folded: string, lookUp: (name: string) => Town[]): Town | undefined {
    const words = foldName(romanise(folded)).split(' ').slice(0, MAX_WORDS);
    const mentioned: Town[] = [];
    for (let length = Math.min(words.length, MAX_WORDS_IN_A_NAME); length > 0; length--) {
      for (let start = 0; start + length <= words.length; start++)
        mentioned.push(...lookUp(words.slice(start, start + length).join(' ')));
    }
    return (
      mentioned.find((town) => this.#isInArea(town)) ??
      mentioned.find(({ population }) => population >= WELL_KNOWN_POPULATION)
    );
  }

  /** A misspelling, or another script's spelling, of a town in the area. */
  #nearlyTown(folded: string, country: string): Town | undefined {
    if (/\d/.test(folded) || folded.split(' ').length > 3) return undefined;
    this.#nearby ??= this.#gazetteer.towns.filter((town) => this.#isInArea(town)).slice(0, MAX_NEARBY_TOWNS);
    return this.#nearby.find((town) => (!country || town.country === country) && isNearly(foldName(town.name), folded));
  }
}

function isNearly(one: string, other: string): boolean {
  return one.split(' ').length === other.split(' ').length && nameSimilarity(one, other) >= NEARLY_THE_SAME;
}
