import { countBits, mix } from './bits.ts';
import type { Population, Profile } from './population.ts';

const YEARS_PER_BIT = 3;
/** How many namesakes it takes to doubt that a name's words combine freely. */
const TRUST_IN_INDEPENDENCE = 0.5;

function keyOf(profile: Profile): number | undefined {
  const [name] = profile.names;
  const [given, family] = [name?.words[0], name?.words[name.familyFrom]];
  if (given === undefined || family === undefined || given === family) return undefined;
  return mix(0, ((given.sounds[0] ?? 0) + (family.sounds[0] ?? 0)) | 0) >> 1;
}

/**
 * Given and family names go together by community, so "Mohammed Haddad" is commoner than the shares of "Mohammed" and
 * "Haddad" suggest. Bearers of one whole name are counted by their distinct birth years, which duplicates do not inflate.
 */
export class Namesakes {
  readonly #birthYears = new Map<number, number>();
  readonly #population: Population;

  constructor(population: Population) {
    this.#population = population;
  }

  add(profile: Profile): void {
    const key = keyOf(profile);
    if (key === undefined || profile.birth === undefined) return;
    const bit = 1 << (Math.floor(profile.birth.year / YEARS_PER_BIT) & 31);
    this.#birthYears.set(key, (this.#birthYears.get(key) ?? 0) | bit);
  }

  /** How much commoner this record's whole name is than `chance`, the product of its words' chances. */
  lift(profile: Profile, chance: number): number {
    const key = keyOf(profile);
    const bits = key === undefined ? 0 : (this.#birthYears.get(key) ?? 0);
    const spans = countBits(bits);
    if (spans <= 2) return 1;
    // The usual estimate of how many draws leave this many of 32 slots filled.
    const others = -32 * Math.log(1 - (spans - 2) / 31);
    const expected = chance * this.#population.size;
    return Math.max(1, (others + TRUST_IN_INDEPENDENCE) / (expected + TRUST_IN_INDEPENDENCE));
  }
}
