import { mix } from './bits.ts';
import { BlockIndex } from './block-index.ts';
import type { Population, Profile } from './population.ts';

/** A key that more records share than this says too little to be worth following. */
export const MAX_BLOCK_SIZE = 100;
const ALWAYS_WANTED = 10;
const KEYED_WORDS = 4;
const BIRTH_YEARS_PER_BLOCK = 4;
/** The index is packed again once this share of it has been added since. */
const REPACK_SHARE = 0.02;
const FEWEST_TO_REPACK = 500;
/** More than a record has keys, so that a block's size and its key's position fit in one number. */
const KEY_POSITIONS = 4096;

const Pass = { word: 1, twoWords: 2, birthDate: 3, place: 4, contact: 5, birthYears: 6 } as const;

function nameKeys({ names }: Profile): number[] {
  const keys: number[] = [];
  for (const name of names) {
    const sounds: number[] = [];
    let keyed = 0;
    for (const { isInitial, sound, otherSound } of name.words) {
      if (isInitial || ++keyed > KEYED_WORDS) continue;
      const earlier = sounds.length;
      sounds.push(sound);
      if (otherSound !== sound) sounds.push(otherSound);
      for (let own = earlier; own < sounds.length; own++) {
        keys.push(mix(Pass.word, sounds[own] as number));
        // A sum, so that the order of the words does not matter.
        for (let other = 0; other < earlier; other++)
          keys.push(mix(Pass.twoWords, ((sounds[own] as number) + (sounds[other] as number)) | 0));
      }
    }
  }
  return keys;
}

/** The blocking passes. A record is filed under its own birth years, and looks under the neighbouring ones too. */
function keysOf(profile: Profile, isLooking: boolean): number[] {
  const { birth, birthDate, street, postalCode, neighbourhood, town, description } = profile;
  const keys: number[] = [];
  const withYears = (key: number): void => {
    if (birth === undefined) return;
    const position = birth.year / BIRTH_YEARS_PER_BLOCK;
    const first = Math.floor(isLooking ? position - 0.5 : position);
    keys.push(mix(key, mix(Pass.birthYears, first)));
    if (isLooking) keys.push(mix(key, mix(Pass.birthYears, first + 1)));
  };
  for (const key of nameKeys(profile)) {
    keys.push(key);
    withYears(key);
    if (town) keys.push(mix(key, town.hash));
  }
  if (town) for (const word of profile.names[0]?.words ?? []) withYears(mix(word.sound, town.hash));
  if (birthDate) keys.push(mix(Pass.birthDate, birthDate.hash));
  for (const place of [street, postalCode, neighbourhood, town, description]) {
    if (place) keys.push(mix(Pass.place, place.hash));
  }
  for (const place of [street, town]) if (place) withYears(mix(Pass.place, place.hash));
  for (const contact of profile.contacts) keys.push(mix(Pass.contact, contact.hash));
  return keys;
}

function filingKeys(profile: Profile | undefined): number[] {
  return profile ? keysOf(profile, false).filter((key, at, keys) => keys.indexOf(key) === at) : [];
}

/** Finds the few records worth comparing with one. It keeps up with the population by itself. */
export class Blocking {
  readonly #profiles: Population['profiles'];
  #index: BlockIndex | undefined;
  #packed = 0;
  #filed = 0;

  constructor({ profiles }: Population) {
    this.#profiles = profiles;
  }

  /**
   * Indexes of other records that share a telling key with this one; some may have been removed. Blocks are opened
   * smallest first until there are about `budget`, which keeps a full pass linear.
   */
  candidates(profile: Profile, budget: number): number[] {
    const index = this.#currentIndex();
    const keys = keysOf(profile, true);
    const ranked: number[] = [];
    for (let at = 0; at < keys.length; at++) {
      const size = index.sizeOf(keys[at] as number);
      if (size !== 0 && size <= MAX_BLOCK_SIZE) ranked.push(size * KEY_POSITIONS + at);
    }
    const found = [profile.index];
    for (const rank of new Int32Array(ranked).sort()) {
      if (found.length + rank / KEY_POSITIONS / 2 >= budget && found.length > ALWAYS_WANTED) break;
      index.collect(keys[rank % KEY_POSITIONS] as number, found);
    }
    return found.slice(1);
  }

  #currentIndex(): BlockIndex {
    const profiles = this.#profiles;
    if (!this.#index || profiles.length - this.#packed > Math.max(FEWEST_TO_REPACK, this.#packed * REPACK_SHARE)) {
      this.#index = new BlockIndex(profiles.length, (at) => filingKeys(profiles[at]));
      this.#packed = this.#filed = profiles.length;
    }
    for (; this.#filed < profiles.length; this.#filed++)
      this.#index.add(this.#filed, filingKeys(profiles[this.#filed]));
    return this.#index;
  }
}
