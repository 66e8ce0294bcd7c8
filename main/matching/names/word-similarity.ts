import { distance } from 'fastest-levenshtein';
import { remembering } from '../../../shared/remembering.ts';
import { relatedNames } from './nicknames.ts';
import { romaniseWord, type Script, scriptOf } from './romanise.ts';
import { soundSimilarity } from './sound-distance.ts';
import { type Reading, readingsOf } from './sounds.ts';

/** A folded word with all that comparing it needs. */
export interface Word {
  text: string;
  script: Script;
  latin: string;
  readings: Reading[];
  related: ReadonlyMap<string, number>;
}

/** The most that two different words can score, so that an exact match always ranks first. */
const NOT_EXACT = 0.97;
const SPELLING_SHARE = 0.12;
const SHORTEST_WITH_TYPO = 4;
const SHORTEST_STEM = 3;
const PET_ENDING = /(?:(.)\1)?(?:ie|ey|y|i|ito|ita)$/;

export function analyseWord(text: string): Word {
  const script = scriptOf(text);
  const latin = romaniseWord(text, script);
  return { text, script, latin, readings: /\d/.test(text) ? [] : readingsOf(text), related: relatedNames(latin) };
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

function isOneEditApart(a: string, b: string): boolean {
  if (Math.abs(a.length - b.length) > 1) return false;
  const shorter = Math.min(a.length, b.length);
  let same = 0;
  while (same < shorter && a.charCodeAt(same) === b.charCodeAt(same)) same++;
  for (let back = 1; same < shorter && a.charCodeAt(a.length - back) === b.charCodeAt(b.length - back); back++) same++;
  return same === Math.max(a.length, b.length) - 1;
}

/** From 0 to 1. Anything under `floor` may come back as 0, which is faster. */
export function compareWords(a: Word, b: Word, floor = 0): number {
  if (a.text === b.text) return 1;
  if (a.readings.length === 0 || b.readings.length === 0) return 0;
  let sound = 0;
  for (const first of a.readings) {
    for (const second of b.readings) sound = Math.max(sound, soundSimilarity(first, second, Math.max(sound, floor)));
  }
  let best = a.related.size > 0 ? (a.related.get(b.latin) ?? 0) : 0;
  const short = a.latin.length <= b.latin.length ? a.latin : b.latin;
  const long = short === a.latin ? b.latin : a.latin;
  const spelledOut = a.script === b.script && (a.script === 'latin' || a.script === 'alphabet');
  const mayBeTypo = a.script === b.script && Math.max(a.text.length, b.text.length) >= SHORTEST_WITH_TYPO;
  if (spelledOut) best = Math.max(best, clippingSimilarity(short, long));
  if (sound > 0) {
    const spelling = 1 - distance(short, long) / long.length;
    best = Math.max(best, NOT_EXACT * (sound - SPELLING_SHARE * Math.max(0, sound - spelling)));
  }
  if (mayBeTypo && isOneEditApart(a.text, b.text)) {
    best = Math.max(best, NOT_EXACT * (1 - 1.1 / Math.max(a.text.length, b.text.length)));
  }
  return best;
}

const MAX_CACHED_WORDS = 50_000;

export const wordOf: (text: string) => Word = remembering(MAX_CACHED_WORDS, analyseWord);

/** How alike two folded words are, in any scripts: 1 only when equal, under 0.6 when unrelated. */
export function wordSimilarity(a: string, b: string): number {
  return a === b ? 1 : compareWords(wordOf(a), wordOf(b));
}
