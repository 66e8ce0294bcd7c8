import { KEY_LETTERS, keysOfReadings } from '../names/sounds.ts';
import { stemOf, type Word } from '../names/word-similarity.ts';
import { shortlist } from './shortlist.ts';
import type { SoundAlikes, Vocabulary } from './vocabulary.ts';

/** Places on the shortlist, for each script. */
const PLACES = { typed: 40, guessed: 10 };
const MOST_LONGER_FORMS = 30;
const SHORTEST_STEM = 3;
const PET_ENDINGS = ['', 'ie', 'y', 'i', 'ey'];
const LATIN_LETTERS = 'abcdefghijklmnopqrstuvwxyz';

function clippingsOf(text: string): string[] {
  const clippings: string[] = [];
  for (let length = SHORTEST_STEM; length < text.length; length++) {
    const start = text.slice(0, length);
    clippings.push(text.slice(-length), `${start}${start.slice(-1)}ie`, `${start}${start.slice(-1)}y`);
    for (const ending of PET_ENDINGS) clippings.push(start + ending);
  }
  return clippings;
}

function withKeys({ bySoundKey }: Vocabulary, keys: string[]): SoundAlikes[] {
  return keys.map((key) => bySoundKey.get(key)).filter((list) => list !== undefined);
}

function withNearbyKeys(vocabulary: Vocabulary, keys: string[]): SoundAlikes[] {
  const nearby = new Set<string>();
  for (const key of keys) {
    for (const slip of vocabulary.keySpellings.slipsOf(key, KEY_LETTERS)) nearby.add(withoutDoubles(slip));
  }
  for (const key of keys) nearby.delete(key);
  return withKeys(vocabulary, [...nearby]);
}

/** No key has a letter twice running. */
function withoutDoubles(slip: string): string {
  for (let at = 1; at < slip.length; at++) {
    if (slip.charCodeAt(at) === slip.charCodeAt(at - 1)) return withoutDoubles(slip.slice(0, at) + slip.slice(at + 1));
  }
  return slip;
}

/** The words, from `firstId` on, that have a word's consonants. */
export function soundAlikes(vocabulary: Vocabulary, word: Word, firstId: number): Iterable<number> {
  const sameKey = withKeys(vocabulary, keysOfReadings(word.readings));
  if (sameKey.length === 0) return [];
  return shortlist(word, { sameKey, nearbyKey: [], firstId, perScript: PLACES.guessed });
}

/** The words, from `firstId` on, that are worth comparing with a word: by sound, by a slip, or as a short form. */
export function candidatesFor(vocabulary: Vocabulary, word: Word, firstId: number): Set<number> {
  const keys = keysOfReadings(word.readings);
  const sameKey = withKeys(vocabulary, keys);
  const nearbyKey = withNearbyKeys(vocabulary, keys);
  const candidates = shortlist(word, { sameKey, nearbyKey, firstId, perScript: PLACES.typed });
  const consider = (id: number | undefined): void => {
    if (id !== undefined && id >= firstId) candidates.add(id);
  };

  const related = [...word.related.keys()];
  // A typo can change a key by more than one slip. Only a word that no one has is taken for any typo.
  const isUnknown = word.script === 'latin' && vocabulary.table.find(word.text) === undefined;
  const slips = vocabulary.spellings.slipsOf(word.text, isUnknown ? LATIN_LETTERS : '');
  for (const text of related.concat(clippingsOf(word.text), slips)) consider(vocabulary.table.find(text));
  for (const latin of [word.latin, ...related]) vocabulary.byLatin.get(latin)?.forEach(consider);
  const stem = stemOf(word.text);
  if (stem.length >= SHORTEST_STEM) wordsStartingWith(vocabulary, stem, firstId, MOST_LONGER_FORMS).forEach(consider);
  return candidates;
}

export function wordsStartingWith(vocabulary: Vocabulary, start: string, firstId: number, most = Infinity): number[] {
  const found: number[] = [];
  for (const id of vocabulary.byStart.get(start.slice(0, start.length >= 3 ? 3 : 1)) ?? []) {
    if (id >= firstId && (vocabulary.table.texts[id] as string).startsWith(start) && found.push(id) === most) break;
  }
  return found;
}
