import type { Profile } from './population.ts';
import type { Scorer } from './scorer.ts';

/** Weaker pairs are forgotten. */
const WORTH_KEEPING = 0.01;
const REMEMBERED_PER_RECORD = 32;
const NONE: ReadonlyMap<Profile, number> = new Map();

/** Records in this order open much the same blocks one after another, which are then in the processor's cache. */
function byFamilyName(profiles: readonly (Profile | undefined)[]): Profile[] {
  const live = profiles.filter((profile) => profile !== undefined);
  const ranks = Float64Array.from(live, ({ names: [name] }, at) => {
    const sound = (name?.words[name.familyFrom] ?? name?.words[0])?.sound ?? 0;
    return (sound >>> 8) * live.length + at;
  });
  return Array.from(ranks.sort(), (rank) => live[rank % live.length] as Profile);
}

/** The pairs of records that may be one person, with their probabilities. */
export class Pairs {
  readonly #neighbours = new Map<Profile, Map<Profile, number>>();
  readonly #scorer: Scorer;

  constructor(scorer: Scorer) {
    this.#scorer = scorer;
  }

  of(profile: Profile): ReadonlyMap<Profile, number> {
    return this.#neighbours.get(profile) ?? NONE;
  }

  /** Compares one record with its candidates. */
  scoreAround(profile: Profile): void {
    for (const other of this.#scorer.candidates(profile)) this.score(profile, other);
  }

  /** Compares every record with its candidates. Most pairs find each other from both ends, and are compared once. */
  scoreAll(onProgress?: (done: number) => void): void {
    const { profiles } = this.#scorer.population;
    // Sixteen bits of an index are enough to recognise it among so few, and halve the memory.
    const compared = new Uint16Array(profiles.length * REMEMBERED_PER_RECORD);
    const mark = (index: number): number => 1 + (index % 0xffff);
    const wasCompared = (earlier: number, later: number): boolean => {
      const from = earlier * REMEMBERED_PER_RECORD;
      for (let at = from; at < from + REMEMBERED_PER_RECORD && compared[at] !== 0; at++)
        if (compared[at] === later) return true;
      return false;
    };
    const isDone = new Uint8Array(profiles.length);
    for (const [done, profile] of byFamilyName(profiles).entries()) {
      isDone[profile.index] = 1;
      let remembered = 0;
      for (const index of this.#scorer.candidateIndexes(profile)) {
        if (isDone[index]) {
          if (wasCompared(index, mark(profile.index))) continue;
        } else if (remembered < REMEMBERED_PER_RECORD) {
          compared[profile.index * REMEMBERED_PER_RECORD + remembered++] = mark(index);
        }
        const other = profiles[index];
        if (other !== undefined) this.score(profile, other);
      }
      if (done % 5000 === 4999) onProgress?.(done);
    }
  }

  score(a: Profile, b: Profile): void {
    const probability = this.#scorer.probability(a, b);
    if (probability < WORTH_KEEPING) return;
    this.#neighbours.set(a, (this.#neighbours.get(a) ?? new Map()).set(b, probability));
    this.#neighbours.set(b, (this.#neighbours.get(b) ?? new Map()).set(a, probability));
  }
}
