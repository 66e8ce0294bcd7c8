import { countBits, mix } from './bits.ts';
import type { Population, Profile } from './population.ts';

const YEARS_PER_BIT = 3;
/** Past this many spans of years, most further bearers would fall in one already taken, so they are counted one by one. */
const CROWDED_SPANS = 12;
/** How many namesakes it takes to doubt that a name's words combine freely. */
const TRUST_IN_INDEPENDENCE = 0.5;

function keyOf(profile: Profile): number | undefined {
  const [name] = profile.names;
  const [given, family] = [name?.words[0], name?.words[name.familyFrom]];
  if (given === undefined || family === undefined || given === family) return undefined;
  return mix(0, (given.sound + family.sound) | 0) >> 1;
}

/**
 * Given and family names go together by community, so "Mohammed Haddad" is commoner than the shares of "Mohammed" and
 * "Haddad" suggest. Bearers of one whole name are counted by their distinct birth years, which duplicates do not inflate.
 */
export class Namesakes {
  readonly #birthYears = new Map<number, number>();
  readonly #furtherBearers = new Map<number, number>();
  readonly #population: Population;

  constructor(population: Population) {
    this.#population = population;
  }

  add(profile: Profile): void {
    const key = keyOf(profile);
    if (key === undefined || profile.birth === undefined) return;
    const bit = 1 << (Math.floor(profile.birth.year / YEARS_PER_BIT) & 31);
    const bits = this.#birthYears.get(key) ?? 0;
    if (countBits(bits) < CROWDED_SPANS) this.#birthYears.set(key, bits | bit);
    else this.#furtherBearers.set(key, (this.#furtherBearers.get(key) ?? 0) + 1);
  }

  /** How much commoner this record's whole name is than `chance`, the product of its words' chances. */
  lift(profile: Profile, chance: number): number {
    const key = keyOf(profile);
    if (key === undefined) return 1;
    const spans = countBits(this.#birthYears.get(key) ?? 0);
    if (spans <= 2) return 1;
    // The usual estimate of how many draws leave this many of 32 slots filled.
    const others = -32 * Math.log(1 - (spans - 2) / 31) + (this.#furtherBearers.get(key) ?? 0);
    const expected = chance * this.#population.size;
    return Math.max(1, (others + TRUST_IN_INDEPENDENCE) / (expected + TRUST_IN_INDEPENDENCE));
  }
}
