import { INITIAL_SIMILARITY, scoreCeiling, scorePerson } from './name-score.ts';
import type { PersonTable } from './person-table.ts';
import { type Reading, readQuery } from './query-readings.ts';
import { WordMatcher } from './word-matcher.ts';

export interface Ranked {
  num: number;
  score: number;
}

export interface Ranking {
  asYouType: boolean;
  leastScore: number;
  limit: number;
  accept(num: number): boolean;
}

/** Beside a good match, a far weaker one is only noise. */
const WIDEST_GAP = 0.33;
const PRECISION = 10_000;

function rounded(score: number): number {
  return Math.round(score * PRECISION) / PRECISION;
}

/** The best so far. Of two with one score, the newer record comes first. */
class Leaders {
  readonly ranked: Ranked[] = [];
  readonly #limit: number;
  #last: Ranked;

  constructor({ limit, leastScore }: Ranking) {
    this.#limit = limit;
    this.#last = { num: -1, score: leastScore };
  }

  get leastScore(): number {
    return this.#last.score;
  }

  wouldTake(num: number, score: number): boolean {
    return score > this.#last.score || (score === this.#last.score && num > this.#last.num);
  }

  offer(num: number, score: number): void {
    if (!this.wouldTake(num, score)) return;
    const { ranked } = this;
    const earlier = ranked.findIndex((other) => other.num === num);
    if (earlier !== -1 && (ranked[earlier] as Ranked).score >= score) return;
    if (earlier !== -1) ranked.splice(earlier, 1);
    const place = ranked.findLastIndex((other) => other.score > score || (other.score === score && other.num > num));
    ranked.splice(place + 1, 0, { num, score });
    if (ranked.length > this.#limit) ranked.pop();
    if (ranked.length === this.#limit) this.#last = ranked.at(-1) as Ranked;
    const least = (ranked[0] as Ranked).score - WIDEST_GAP;
    if (least <= this.#last.score) return;
    this.#last = { num: -1, score: least };
    while ((ranked.at(-1) as Ranked).score < least) ranked.pop();
  }
}

/** Ranks persons by name. Summing each term's best match gives a ceiling, so only the few who could lead are scored. */
export class NameRanker {
  readonly #table: PersonTable;
  readonly #matcher: WordMatcher;
  // Scratch columns by `num`, all zero between searches.
  #matched = new Float64Array(0);
  #lastTerm = new Uint8Array(0);
  #touched = new Int32Array(0);

  constructor(table: PersonTable) {
    this.#table = table;
    this.#matcher = new WordMatcher(table.vocabulary);
  }

  rank(query: string, ranking: Ranking): Ranked[] {
    const size = this.#table.starts.length;
    if (this.#matched.length < size) {
      this.#matched = new Float64Array(size);
      this.#lastTerm = new Uint8Array(size);
      this.#touched = new Int32Array(size);
    }
    const leaders = new Leaders(ranking);
    for (const reading of readQuery(this.#table, this.#matcher, query, ranking.asYouType)) {
      const bestMatch = reading.terms.reduce(
        (sum, { matches, weight }) => sum + weight * Math.max(matches.values().next().value ?? 0, INITIAL_SIMILARITY),
        0,
      );
      if (rounded(scoreCeiling(reading, bestMatch, 0)) >= leaders.leastScore)
        this.#scoreTouched(reading, this.#sumMatches(reading), leaders, ranking);
    }
    return leaders.ranked;
  }

  /** Returns how many persons it touched. */
  #sumMatches({ terms }: Reading): number {
    const [matched, lastTerm, touched] = [this.#matched, this.#lastTerm, this.#touched];
    let count = 0;
    const add = (id: number, term: number, amount: number): void => {
      const holders = this.#table.holders[id] ?? [];
      for (let at = holders.length - 1; at >= 0; at--) {
        const num = holders[at] as number;
        if (lastTerm[num] === term) continue;
        if (lastTerm[num] === 0) touched[count++] = num;
        lastTerm[num] = term;
        matched[num] = (matched[num] as number) + amount;
      }
    };
    terms.forEach(({ matches, weight, initial }, at) => {
      const least = initial === undefined ? 0 : INITIAL_SIMILARITY;
      for (const [id, similarity] of matches) add(id, at + 1, weight * Math.max(similarity, least));
      if (initial !== undefined) add(initial, at + 1, weight * INITIAL_SIMILARITY);
    });
    return count;
  }

  #scoreTouched(reading: Reading, count: number, leaders: Leaders, { accept }: Ranking): void {
    const [table, matched, lastTerm, touched] = [this.#table, this.#matched, this.#lastTerm, this.#touched];
    for (let at = 0; at < count; at++) {
      const num = touched[at] as number;
      const ceiling = scoreCeiling(reading, matched[num] as number, table.fewestWords[num] as number);
      matched[num] = 0;
      lastTerm[num] = 0;
      if (leaders.wouldTake(num, rounded(ceiling)) && accept(num))
        leaders.offer(num, rounded(scorePerson(table, reading, num)));
    }
  }
}
