import { distance } from 'fastest-levenshtein';
import { relatedNames } from './nicknames.ts';
import { romaniseWord, type Script, scriptOf } from './romanise.ts';
import { soundSimilarity } from './sound-distance.ts';
import { keysOfReadings, type Reading, readingsOf } from './sounds.ts';

/** A folded word with all that comparing it needs. */
export interface Word {
  text: string;
  script: Script;
  latin: string;
  readings: Reading[];
}

/** The most that two different words can score, so that an exact match always ranks first. */
const NOT_EXACT = 0.97;
const SPELLING_SHARE = 0.12;
const SHORTEST_WITH_TYPO = 4;
const SHORTEST_STEM = 3;
const PET_ENDING = /(?:(.)\1)?(?:ie|ey|y|i|ito|ita)$/;

export function analyseWord(text: string): Word {
  const script = scriptOf(text);
  return { text, script, latin: romaniseWord(text, script), readings: /\d/.test(text) ? [] : readingsOf(text) };
}

/** What is left of a pet name without its ending: "Debbie" gives "deb". */
export function stemOf(latin: string): string {
  return latin.replace(PET_ENDING, '$1');
}

/** Many short forms are on no list: they are the start or the end of the name, perhaps with a pet ending. */
function clippingSimilarity(short: string, long: string): number {
  if (short.length < SHORTEST_STEM || short.length >= long.length) return 0;
  const share = short.length / long.length;
  if (long.startsWith(short)) return 0.68 + 0.15 * share;
  if (long.endsWith(short)) return 0.6 + 0.15 * share;
  if (!long.startsWith(short.slice(0, SHORTEST_STEM))) return 0;
  const stem = stemOf(short);
  return stem.length >= SHORTEST_STEM && long.startsWith(stem) ? 0.62 + 0.15 * share : 0;
}

/** From 0 to 1. Anything under `floor` may come back as 0, which is faster. */
export function compareWords(a: Word, b: Word, floor = 0): number {
  if (a.text === b.text) return 1;
  if (a.readings.length === 0 || b.readings.length === 0) return 0;
  let sound = 0;
  for (const first of a.readings) {
    for (const second of b.readings) sound = Math.max(sound, soundSimilarity(first, second, Math.max(sound, floor)));
  }
  let best = relatedNames(a.latin).get(b.latin) ?? 0;
  const [short, long] = a.latin.length <= b.latin.length ? [a.latin, b.latin] : [b.latin, a.latin];
  const spelledOut = a.script === b.script && (a.script === 'latin' || a.script === 'alphabet');
  const mayBeTypo = a.script === b.script && Math.max(a.text.length, b.text.length) >= SHORTEST_WITH_TYPO;
  if (spelledOut) best = Math.max(best, clippingSimilarity(short, long));
  if (sound > 0) {
    const spelling = 1 - distance(short, long) / long.length;
    best = Math.max(best, NOT_EXACT * (sound - SPELLING_SHARE * Math.max(0, sound - spelling)));
  }
  if (mayBeTypo && Math.abs(a.text.length - b.text.length) <= 1 && distance(a.text, b.text) === 1) {
    best = Math.max(best, NOT_EXACT * (1 - 1.1 / Math.max(a.text.length, b.text.length)));
  }
  return best;
}

const MAX_CACHED_WORDS = 50_000;
const cache = new Map<string, Word>();

export function wordOf(text: string): Word {
  let word = cache.get(text);
  if (!word) {
    if (cache.size >= MAX_CACHED_WORDS) cache.clear();
    word = analyseWord(text);
    cache.set(text, word);
  }
  return word;
}

/** How alike two folded words are, in any scripts: 1 only when equal, under 0.6 when unrelated. */
export function wordSimilarity(a: string, b: string): number {
  return a === b ? 1 : compareWords(wordOf(a), wordOf(b));
}

/** Coarse keys for blocking: spellings of one folded word, in any script, mostly share one. */
export function soundKeys(word: string): string[] {
  return keysOfReadings(wordOf(word).readings);
}
