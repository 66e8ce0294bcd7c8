import { distance } from 'fastest-levenshtein';
import { relatedNames } from '../names/nicknames.ts';
import type { Script } from '../names/romanise.ts';
import { KEY_LETTERS, keysOfReadings } from '../names/sounds.ts';
import { stemOf, type Word } from '../names/word-similarity.ts';
import type { Vocabulary } from './vocabulary.ts';

/** Comparing by sound is slow, so a word meets only this many words of each script: those spelt most like it. */
const SHORTLIST_PER_SCRIPT = 90;
const MOST_WITH_NEARBY_KEY = 2500;
const ROUGH_GRADES = 24;
const NEARBY_KEY_PENALTY = 3;
const SHORTEST_STEM = 3;
const PET_ENDINGS = ['', 'ie', 'y', 'i', 'ey'];
const LATIN_LETTERS = [...'abcdefghijklmnopqrstuvwxyz'];

/** Every text that is one slip away: a letter dropped, added, changed or swapped with the next. */
function slipsOf(text: string, letters: readonly string[]): string[] {
  const slips: string[] = [];
  for (let at = 0; at <= text.length; at++) {
    const [before, from, after] = [text.slice(0, at), text.slice(at), text.slice(at + 1)];
    for (const letter of letters) slips.push(before + letter + from);
    if (from === '') break;
    for (const letter of letters) slips.push(before + letter + after);
    slips.push(before + after, before + after.charAt(0) + from.charAt(0) + after.slice(1));
  }
  return slips;
}

function clippingsOf(text: string): string[] {
  const clippings: string[] = [];
  for (let length = SHORTEST_STEM; length < text.length; length++) {
    const start = text.slice(0, length);
    clippings.push(text.slice(-length), `${start}${start.slice(-1)}ie`, `${start}${start.slice(-1)}y`);
    for (const ending of PET_ENDINGS) clippings.push(start + ending);
  }
  return clippings;
}

class Shortlist {
  readonly #grades = new Map<Script, number[][]>();
  readonly #seen = new Set<number>();
  readonly #vocabulary: Vocabulary;
  readonly #latin: string;
  readonly #firstId: number;

  constructor(vocabulary: Vocabulary, word: Word, firstId: number) {
    this.#vocabulary = vocabulary;
    this.#latin = word.latin;
    this.#firstId = firstId;
  }

  /** Takes the earliest words of a long list, since common names arrive first. */
  offer(ids: readonly number[], penalty: number, most = ids.length): void {
    let start = this.#firstId === 0 ? 0 : ids.length;
    while (start > 0 && (ids[start - 1] as number) >= this.#firstId) start--;
    for (let at = start; at < Math.min(ids.length, start + most); at++) this.#grade(ids[at] as number, penalty);
  }

  best(): number[] {
    return [...this.#grades.values()].flatMap((grades) => {
      const best: number[] = [];
      for (const ids of grades) if (ids) best.push(...ids.slice(0, SHORTLIST_PER_SCRIPT - best.length));
      return best;
    });
  }

  #grade(id: number, penalty: number): void {
    if (this.#seen.has(id)) return;
    this.#seen.add(id);
    const latin = this.#vocabulary.latins[id] as string;
    const script = this.#vocabulary.scripts[id] as Script;
    const unlike = distance(this.#latin, latin) / Math.max(this.#latin.length, latin.length, 1);
    const grade = Math.round(unlike * ROUGH_GRADES) + penalty;
    const grades = this.#grades.get(script) ?? [];
    this.#grades.set(script, grades);
    grades[grade] ??= [];
    grades[grade].push(id);
  }
}

function withKey(vocabulary: Vocabulary, keys: Iterable<string>): number[][] {
  return Array.from(keys, (key) => vocabulary.bySoundKey.get(key)).filter((ids) => ids !== undefined);
}

/** The words, from `firstId` on, that have a word's consonants. */
export function soundAlikes(vocabulary: Vocabulary, word: Word, firstId: number): number[] {
  const shortlist = new Shortlist(vocabulary, word, firstId);
  for (const ids of withKey(vocabulary, keysOfReadings(word.readings))) shortlist.offer(ids, 0);
  return shortlist.best();
}

/** The words, from `firstId` on, that are worth comparing with a word: by sound, by a slip, or as a short form. */
export function candidatesFor(vocabulary: Vocabulary, word: Word, firstId: number): Set<number> {
  const shortlist = new Shortlist(vocabulary, word, firstId);
  const keys = keysOfReadings(word.readings);
  for (const ids of withKey(vocabulary, keys)) shortlist.offer(ids, 0);
  const nearby = withKey(vocabulary, new Set(keys.flatMap((key) => slipsOf(key, KEY_LETTERS))));
  for (const ids of nearby) shortlist.offer(ids, NEARBY_KEY_PENALTY, Math.ceil(MOST_WITH_NEARBY_KEY / nearby.length));

  const related = [...relatedNames(word.latin).keys()];
  const spellings = [...related, ...clippingsOf(word.text)].concat(
    slipsOf(word.text, word.script === 'latin' ? LATIN_LETTERS : []),
  );
  const candidates = new Set(shortlist.best());
  const consider = (id: number | undefined): void => {
    if (id !== undefined && id >= firstId) candidates.add(id);
  };
  for (const text of spellings) consider(vocabulary.table.find(text));
  for (const latin of [word.latin, ...related]) vocabulary.byLatin.get(latin)?.forEach(consider);
  const stem = stemOf(word.text);
  if (stem.length >= SHORTEST_STEM)
    wordsStartingWith(vocabulary, stem, firstId).slice(0, SHORTLIST_PER_SCRIPT).forEach(consider);
  return candidates;
}

export function wordsStartingWith(vocabulary: Vocabulary, start: string, firstId: number): number[] {
  const ids = vocabulary.byFirstLetter.get(start.charAt(0)) ?? [];
  return ids.filter((id) => id >= firstId && (vocabulary.table.texts[id] as string).startsWith(start));
}
