import { mix } from './bits.ts';
import type { Profile } from './population.ts';

/** A key that more records share than this says too little to be worth following. */
export const MAX_BLOCK_SIZE = 100;
/** Blocks are opened smallest first until a record has this many candidates, which keeps a full pass linear. */
const CANDIDATE_BUDGET = 40;
const FEWEST_CANDIDATES = 10;
const KEYED_WORDS = 4;
const BIRTH_YEARS_PER_BLOCK = 4;
const BUCKETS_PER_RECORD = 32;

const Pass = { word: 1, twoWords: 2, birthDate: 3, place: 4, contact: 5, birthYears: 6 } as const;

function nameKeys({ names }: Profile): number[] {
  const keys: number[] = [];
  for (const name of names) {
    const earlier: number[] = [];
    for (const { sounds } of name.words.filter((word) => !word.isInitial).slice(0, KEYED_WORDS)) {
      for (const sound of sounds) {
        keys.push(mix(Pass.word, sound));
        // A sum, so that the order of the words does not matter.
        for (const other of earlier) keys.push(mix(Pass.twoWords, (sound + other) | 0));
      }
      earlier.push(...sounds);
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
  if (town) for (const word of profile.names[0]?.words ?? []) withYears(mix(word.sounds[0] as number, town.hash));
  if (birthDate) keys.push(mix(Pass.birthDate, birthDate.hash));
  for (const place of [street, postalCode, neighbourhood, town, description]) {
    if (place) keys.push(mix(Pass.place, place.hash));
  }
  for (const place of [street, town]) if (place) withYears(mix(Pass.place, place.hash));
  for (const contact of profile.contacts) keys.push(mix(Pass.contact, contact.hash));
  return keys;
}

/**
 * Finds the few records worth comparing with one. Keys are hashed into chains held in typed arrays, since a million
 * records have tens of millions of keys. Two keys in one bucket only add a few needless comparisons.
 */
export class BlockIndex {
  readonly #heads: Int32Array;
  readonly #sizes: Uint8Array;
  /** Pairs of a record's index and the position of the next pair in its chain; position 0 ends a chain. */
  #links = new Int32Array(1024);
  #used = 2;

  constructor(expectedRecords: number) {
    const buckets = Math.max(expectedRecords, 16_384) * BUCKETS_PER_RECORD;
    this.#heads = new Int32Array(buckets);
    this.#sizes = new Uint8Array(buckets);
  }

  #bucketOf(key: number): number {
    return (key >>> 1) % this.#heads.length;
  }

  add(profile: Profile): void {
    for (const key of keysOf(profile, false)) {
      const bucket = this.#bucketOf(key);
      const size = this.#sizes[bucket] as number;
      const head = this.#heads[bucket] as number;
      if (size > MAX_BLOCK_SIZE || (head !== 0 && this.#links[head] === profile.index)) continue;
      if (this.#used === this.#links.length) this.#grow();
      this.#links[this.#used] = profile.index;
      this.#links[this.#used + 1] = head;
      this.#heads[bucket] = this.#used;
      this.#sizes[bucket] = size + 1;
      this.#used += 2;
    }
  }

  #grow(): void {
    const larger = new Int32Array(2 * Math.ceil(this.#links.length * 0.75));
    larger.set(this.#links);
    this.#links = larger;
  }

  /** Indexes of records that share a telling key with this one, itself excluded. */
  candidates(profile: Profile): Set<number> {
    const buckets = this.#heads.length;
    const ranked: number[] = [];
    for (const key of keysOf(profile, true)) {
      const bucket = this.#bucketOf(key);
      const size = this.#sizes[bucket] as number;
      if (size !== 0 && size <= MAX_BLOCK_SIZE) ranked.push(size * buckets + bucket);
    }
    const found = new Set<number>();
    for (const rank of Float64Array.from(ranked).sort()) {
      if (found.size + Math.floor(rank / buckets) / 2 >= CANDIDATE_BUDGET && found.size > FEWEST_CANDIDATES) break;
      for (let link = this.#heads[rank % buckets] as number; link !== 0; link = this.#links[link + 1] as number) {
        found.add(this.#links[link] as number);
      }
    }
    found.delete(profile.index);
    return found;
  }
}
