import { Blocking } from './blocking.ts';
import { comparePersons, compareSurroundings } from './compare.ts';
import { Comparison, Field, UNKNOWN } from './evidence.ts';
import { learnModel } from './learning.ts';
import {
  LIKE_TWIN_NAMES,
  likelihoodRatios,
  type Model,
  type Odds,
  oddsOf,
  probabilityOfSame,
  RATIO_COUNT,
} from './model.ts';
import { Namesakes } from './namesakes.ts';
import type { Population, Profile } from './population.ts';

/** A record is compared with more others where records have many duplicates, and while that is being learnt. */
const FEWEST_CANDIDATES = 20;
const CANDIDATES_PER_DUPLICATE = 8;
const MOST_CANDIDATES = 40;
/** Larger groups are represented by this many members. */
const POOLED_MEMBERS = 6;
/** At 1 a single agreeing pair carries a field; towards 0 every pair must agree. */
const POOLING_POWER = 0.25;

/** Indexes a population, learns its model, and then scores any pair in it. Records added later use the same model. */
export class Scorer {
  readonly model: Model;
  readonly population: Population;
  readonly #blocking: Blocking;
  readonly #budget: number = MOST_CANDIDATES;
  readonly #namesakes: Namesakes;
  readonly #comparison = new Comparison();
  readonly #ratios = new Float64Array(RATIO_COUNT);

  constructor(population: Population) {
    this.population = population;
    this.#blocking = new Blocking(population);
    this.#namesakes = new Namesakes(population);
    const profiles = population.profiles.filter((profile) => profile !== undefined);
    for (const profile of profiles) this.countNamesake(profile);
    this.model = learnModel({
      profiles,
      candidates: (profile) => this.candidates(profile),
      compare: (a, b, result) => this.compare(a, b, result),
    });
    const { duplicatesPerRecord } = this.model;
    this.#budget = Math.min(MOST_CANDIDATES, FEWEST_CANDIDATES + CANDIDATES_PER_DUPLICATE * duplicatesPerRecord);
  }

  countNamesake(profile: Profile): void {
    this.#namesakes.add(profile);
  }

  candidateIndexes(profile: Profile): number[] {
    return this.#blocking.candidates(profile, this.#budget);
  }

  candidates(profile: Profile): Profile[] {
    const { profiles } = this.population;
    const found: Profile[] = [];
    for (const index of this.candidateIndexes(profile)) {
      const other = profiles[index];
      if (other !== undefined) found.push(other);
    }
    return found;
  }

  /** Unless `result` is given, the answer is overwritten by the next call. */
  compare(a: Profile, b: Profile, result = this.#comparison): Comparison {
    if (a.id > b.id) return this.compare(b, a, result);
    comparePersons(a, b, this.population, this.#namesakes, result);
    compareSurroundings(a, b, this.population, result);
    return result;
  }

  odds(a: Profile, b: Profile): Odds {
    return oddsOf(likelihoodRatios(this.compare(a, b), this.model, this.#ratios), this.model, this.population.size);
  }

  probability(a: Profile, b: Profile): number {
    return probabilityOfSame(this.odds(a, b));
  }

  /**
   * The odds that two groups are one person. Evidence is pooled field by field over the pairs that know that field,
   * so a record that leaves the age out cannot bridge two people whose ages differ.
   */
  pooledOdds(first: readonly Profile[], second: readonly Profile[]): number {
    const sums = new Float64Array(RATIO_COUNT);
    const known = new Uint16Array(RATIO_COUNT);
    for (const a of first.slice(0, POOLED_MEMBERS)) {
      for (const b of second.slice(0, POOLED_MEMBERS)) {
        const comparison = this.compare(a, b);
        likelihoodRatios(comparison, this.model, this.#ratios).forEach((ratio, field) => {
          if (comparison.level(field === LIKE_TWIN_NAMES ? Field.given : field) === UNKNOWN) return;
          sums[field] = (sums[field] as number) + ratio ** POOLING_POWER;
          known[field] = (known[field] as number) + 1;
        });
      }
    }
    if (known[Field.birthDate] !== 0) known[Field.age] = 0;
    const pooled = sums.map((sum, field) =>
      known[field] === 0 ? 1 : (sum / (known[field] as number)) ** (1 / POOLING_POWER),
    );
    const { same, relatives } = oddsOf(pooled, this.model, this.population.size);
    // Someone who has been reported often is the likelier to be reported again.
    return same / (1 / Math.sqrt(first.length * second.length) + relatives);
  }
}
