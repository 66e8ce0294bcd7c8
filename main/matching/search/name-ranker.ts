import { JOINED } from '../names/name-similarity.ts';
import { INITIAL_SIMILARITY, leastMatchFor, scoreCeiling, scorePerson } from './name-score.ts';
import type { PersonTable } from './person-table.ts';
import { type Reading, readQuery, type Term } from './query-readings.ts';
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

/** A tally holds the sum of a person's matches in these units, above the number of the last term that added to it. */
const UNITS = 2 ** 24;
const TERM_BITS = 5;
const TERM_MASK = 2 ** TERM_BITS - 1;

/** Ranks persons by name. Summing each term's best match gives a ceiling, so only the few who could lead are scored. */
export class NameRanker {
  readonly #table: PersonTable;
  readonly #matcher: WordMatcher;
  /** Scratch, by `num`; all zero between searches. */
  #tallies = new Int32Array(0);
  #touched = new Int32Array(0);
  #touchedCount = 0;

  constructor(table: PersonTable) {
    this.#table = table;
    this.#matcher = new WordMatcher(table.vocabulary);
  }

  rank(query: string, ranking: Ranking): Ranked[] {
    const size = this.#table.starts.length;
    if (this.#tallies.length < size) {
      this.#tallies = new Int32Array(size);
      this.#touched = new Int32Array(size);
    }
    const leaders = new Leaders(ranking);
    for (const reading of readQuery(this.#table, this.#matcher, query, ranking.asYouType)) {
      const bestMatch = reading.terms.reduce((sum, term) => sum + bestOf(term), 0);
      if (rounded(scoreCeiling(reading, bestMatch, 0)) >= leaders.leastScore) {
        this.#sumMatches(reading, bestMatch - leastMatchFor(reading, leaders.leastScore));
        this.#scoreTouched(reading, leaders, ranking);
      }
      if (leaders.leastScore > JOINED) break;
    }
    return leaders.ranked;
  }

  /** Whoever falls short of the best possible match by more than `slack` cannot lead, and is not tallied. */
  #sumMatches({ terms }: Reading, slack: number): void {
    this.#touchedCount = 0;
    let missed = 0;
    for (const [at, term] of terms.toSorted((a, b) => b.weight - a.weight).entries()) {
      const { matches, weight, initial } = term;
      const best = bestOf(term);
      const add = (id: number, amount: number): void => {
        if (best - amount <= slack) this.#tally(id, at + 1, amount, missed + best - amount <= slack);
      };
      const least = initial === undefined ? 0 : INITIAL_SIMILARITY;
      for (const [id, similarity] of matches) add(id, weight * Math.max(similarity, least));
      if (initial !== undefined) add(initial, weight * INITIAL_SIMILARITY);
      missed += best;
    }
  }

  #tally(word: number, term: number, amount: number, takesNewcomers: boolean): void {
    const holders = this.#table.holders[word] ?? [];
    const tallies = this.#tallies;
    const touched = this.#touched;
    const added = (Math.ceil(amount * UNITS) << TERM_BITS) | term;
    let count = this.#touchedCount;
    for (let at = holders.length - 1; at >= 0; at--) {
      const num = holders[at] as number;
      const tally = tallies[num] as number;
      if (tally === 0) {
        if (!takesNewcomers) continue;
        touched[count++] = num;
      } else if ((tally & TERM_MASK) === term) continue;
      tallies[num] = (tally & ~TERM_MASK) + added;
    }
    this.#touchedCount = count;
  }

  #scoreTouched(reading: Reading, leaders: Leaders, { accept }: Ranking): void {
    const table = this.#table;
    const tallies = this.#tallies;
    const touched = this.#touched;
    let leastMatch = leastMatchFor(reading, leaders.leastScore);
    for (let at = 0, count = this.#touchedCount; at < count; at++) {
      const num = touched[at] as number;
      const matched = ((tallies[num] as number) >> TERM_BITS) / UNITS;
      tallies[num] = 0;
      if (matched < leastMatch) continue;
      const ceiling = scoreCeiling(reading, matched, table.fewestWords[num] as number);
      if (!leaders.wouldTake(num, rounded(ceiling)) || !accept(num)) continue;
      leaders.offer(num, rounded(scorePerson(table, reading, num)));
      leastMatch = leastMatchFor(reading, leaders.leastScore);
    }
  }
}

function bestOf({ matches, weight, initial }: Term): number {
  return weight * Math.max(matches.values().next().value ?? 0, initial === undefined ? 0 : INITIAL_SIMILARITY);
}
