import { divisionsOf } from './name-parts.ts';
import { wordSimilarity } from './word-similarity.ts';

/** Under this, two words are taken for different names. */
export const LEAST_WORD_SIMILARITY = 0.58;
/** Words run together are long enough to be alike by chance, so they must be closer. */
export const LEAST_JOINED_SIMILARITY = 0.78;
export const JOINED = 0.97;
const MOST_JOINED_WORDS = 3;
const INITIAL = 0.7;

interface Alignment {
  /** The sum, over the first name's words, of their similarity to what each was paired with. */
  total: number;
  pairedFirst: number;
  pairedSecond: number;
}

interface Pairing {
  first: number;
  firstCount: number;
  second: number;
  secondCount: number;
  similarity: number;
}

/** A run of words against one word. It counts only if joining helps, or "Alexander Wu" would pass for "Alexander". */
function joinedSimilarity(run: string[], whole: string): number {
  const joined = run.join('');
  if (joined === whole) return JOINED;
  const similarity = wordSimilarity(joined, whole);
  if (similarity < LEAST_JOINED_SIMILARITY || run.some((word) => wordSimilarity(word, whole) >= similarity)) return 0;
  return JOINED * similarity;
}

function pairingsOf(a: string[], b: string[]): Pairing[] {
  const pairings: Pairing[] = [];
  const offer = (first: number, firstCount: number, second: number, secondCount: number, similarity: number): void => {
    if (similarity >= LEAST_WORD_SIMILARITY) pairings.push({ first, firstCount, second, secondCount, similarity });
  };
  a.forEach((word, i) => {
    b.forEach((other, j) => {
      offer(i, 1, j, 1, compareWithInitials(word, other));
      if (word === other) return;
      for (let count = 2; count <= MOST_JOINED_WORDS; count++) {
        if (i + count <= a.length && other.length > word.length / 2)
          offer(i, count, j, 1, joinedSimilarity(a.slice(i, i + count), other));
        if (j + count <= b.length && word.length > other.length / 2)
          offer(i, 1, j, count, joinedSimilarity(b.slice(j, j + count), word));
      }
    });
  });
  return pairings.sort((x, y) => y.similarity - x.similarity);
}

/** Pairs the words of two names, best pairs first, each word at most once. */
function alignWords(a: string[], b: string[]): Alignment {
  const alignment = { total: 0, pairedFirst: 0, pairedSecond: 0 };
  let usedFirst = 0;
  let usedSecond = 0;
  for (const pairing of pairingsOf(a, b)) {
    const firstBits = ((1 << pairing.firstCount) - 1) << pairing.first;
    const secondBits = ((1 << pairing.secondCount) - 1) << pairing.second;
    if (usedFirst & firstBits || usedSecond & secondBits) continue;
    usedFirst |= firstBits;
    usedSecond |= secondBits;
    alignment.total += pairing.similarity * pairing.firstCount;
    alignment.pairedFirst += pairing.firstCount;
    alignment.pairedSecond += pairing.secondCount;
  }
  return alignment;
}

function compareWithInitials(a: string, b: string): number {
  const isInitial = (short: string, long: string): boolean => /^[a-z]$/.test(short) && long.startsWith(short);
  return a !== b && (isInitial(a, b) || isInitial(b, a)) ? INITIAL : wordSimilarity(a, b);
}

/** A word that only one name has may be a middle name or a second surname; it weighs less than a disagreement. */
const EXTRA_WORD = 0.25;

function divisionSimilarity(a: string[], b: string[]): number {
  const { total, pairedFirst, pairedSecond } = alignWords(a, b);
  if (pairedFirst === 0) return 0;
  const paired = Math.max(pairedFirst, pairedSecond);
  const [leftFirst, leftSecond] = [a.length - pairedFirst, b.length - pairedSecond];
  const weight = paired + Math.min(leftFirst, leftSecond) + EXTRA_WORD * Math.abs(leftFirst - leftSecond);
  return ((total / pairedFirst) * paired) / weight;
}

/** How alike two whole names are, from 0 to 1, whatever their scripts, word order and spacing. */
export function nameSimilarity(a: string, b: string): number {
  const [first, second] = a <= b ? [a, b] : [b, a];
  const others = divisionsOf(second);
  return Math.max(...divisionsOf(first).flatMap((words) => others.map((other) => divisionSimilarity(words, other))));
}
