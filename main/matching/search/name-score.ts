import { namesStart, type PersonTable } from './person-table.ts';
import type { Reading, Term } from './query-readings.ts';

export const INITIAL_SIMILARITY = 0.6;
/** A word of the query that a shorter name simply lacks, such as a second surname, is not held against it in full. */
const LACKING_WORD = 0.4;
// These three are so small that a name with every word of the query beats any name that is only spelt alike.
const EXTRA_WORD = 0.006;
const MOST_EXTRA_WORDS = 3;
const OUT_OF_ORDER = 0.003;
const ROUNDING = 0.0001;

const MOST_TERMS = 32;
const pairedWith = new Int8Array(MOST_TERMS);
const similarities = new Float64Array(MOST_TERMS * MOST_TERMS);

function lengthFactor(extraWords: number): number {
  return 1 - EXTRA_WORD * Math.min(Math.max(extraWords, 0), MOST_EXTRA_WORDS);
}

/** The most that a person can score, given the sum of each term's best match and their shortest name. */
export function scoreCeiling({ terms, faith }: Reading, matched: number, fewestWords: number): number {
  const credit = fewestWords < terms.length ? LACKING_WORD * (1 - matched) : 0;
  return faith * (matched + credit) * lengthFactor(fewestWords - terms.length);
}

/** The least sum of matches whose ceiling can round up to a score. */
export function leastMatchFor({ terms, faith }: Reading, score: number): number {
  const credit = terms.length > 1 ? LACKING_WORD : 0;
  return ((score - ROUNDING) / faith - credit) / (1 - credit);
}

/** Pairs terms with the words of one name, best pairs first, each at most once. */
function scoreName(terms: Term[], cells: Int32Array, first: number, count: number): number {
  for (let term = 0; term < terms.length; term++) {
    const { matches, initial } = terms[term] as Term;
    pairedWith[term] = -1;
    for (let word = 0; word < count; word++) {
      const id = cells[first + word] as number;
      similarities[term * count + word] = matches.get(id) ?? (id === initial ? INITIAL_SIMILARITY : 0);
    }
  }
  let score = 0;
  let unpairedWeight = 1;
  let paired = 0;
  for (let usedWords = 0; paired < terms.length; paired++) {
    let [best, bestTerm, bestWord] = [0, 0, 0];
    for (let term = 0; term < terms.length; term++) {
      for (let word = 0; word < count && pairedWith[term] === -1; word++) {
        const similarity = similarities[term * count + word] as number;
        if (similarity <= best || usedWords & (1 << word)) continue;
        best = similarity;
        bestTerm = term;
        bestWord = word;
      }
    }
    if (best === 0) break;
    const { weight } = terms[bestTerm] as Term;
    pairedWith[bestTerm] = bestWord;
    usedWords |= 1 << bestWord;
    score += weight * best;
    unpairedWeight -= weight;
  }
  if (paired === count) score += LACKING_WORD * unpairedWeight;
  return score * lengthFactor(count - terms.length) * (isInOrder(terms.length) ? 1 : 1 - OUT_OF_ORDER);
}

function isInOrder(termCount: number): boolean {
  for (let term = 0, last = -1; term < termCount; term++) {
    const word = pairedWith[term] as number;
    if (word === -1) continue;
    if (word < last) return false;
    last = word;
  }
  return true;
}

/** From 0 to 1, by the person's name that fits the reading best. */
export function scorePerson({ cells, starts }: PersonTable, reading: Reading, num: number): number {
  const start = starts[num] as number;
  const end = start + (cells[start] as number);
  let best = 0;
  for (let at = namesStart(cells, start); at < end; at += (cells[at] as number) + 1) {
    best = Math.max(best, scoreName(reading.terms, cells, at + 1, cells[at] as number));
  }
  return best * reading.faith;
}
