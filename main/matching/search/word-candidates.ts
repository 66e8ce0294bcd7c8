import { relatedNames } from '../names/nicknames.ts';
import { KEY_LETTERS, keysOfReadings } from '../names/sounds.ts';
import { stemOf, type Word } from '../names/word-similarity.ts';
import { shortlist } from './shortlist.ts';
import type { SoundAlikes, Vocabulary } from './vocabulary.ts';

/** Places on the shortlist, for each script. */
const PLACES = { typed: 40, guessed: 10 };
const MOST_LONGER_FORMS = 30;
const SHORTEST_STEM = 3;
const PET_ENDINGS = ['', 'ie', 'y', 'i', 'ey'];
const LATIN_LETTERS = [...'abcdefghijklmnopqrstuvwxyz'];
const MOST_KEYS_REMEMBERED = 5000;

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

const slipsOfKeys = new Map<string, string[]>();

function nearbyKeys(key: string): string[] {
  if (slipsOfKeys.size >= MOST_KEYS_REMEMBERED) slipsOfKeys.clear();
  // No key has a letter twice running.
  const nearby = slipsOfKeys.get(key) ?? slipsOf(key, KEY_LETTERS).map((slip) => slip.replace(/(.)\1+/g, '$1'));
  slipsOfKeys.set(key, nearby);
  return nearby;
}

function withKeys(vocabulary: Vocabulary, keys: string[], except: SoundAlikes[] = []): SoundAlikes[] {
  const lists = new Set(keys.map((key) => vocabulary.bySoundKey.get(key)));
  return [...lists].filter((list): list is SoundAlikes => list !== undefined && !except.includes(list));
}

/** The words, from `firstId` on, that have a word's consonants. */
export function soundAlikes(vocabulary: Vocabulary, word: Word, firstId: number): Set<number> {
  const sameKey = withKeys(vocabulary, keysOfReadings(word.readings));
  return shortlist(word, { sameKey, nearbyKey: [], firstId, perScript: PLACES.guessed });
}

/** The words, from `firstId` on, that are worth comparing with a word: by sound, by a slip, or as a short form. */
export function candidatesFor(vocabulary: Vocabulary, word: Word, firstId: number): Set<number> {
  const keys = keysOfReadings(word.readings);
  const sameKey = withKeys(vocabulary, keys);
  const nearbyKey = withKeys(vocabulary, keys.flatMap(nearbyKeys), sameKey);
  const candidates = shortlist(word, { sameKey, nearbyKey, firstId, perScript: PLACES.typed });
  const consider = (id: number | undefined): void => {
    if (id !== undefined && id >= firstId) candidates.add(id);
  };

  const related = [...relatedNames(word.latin).keys()];
  // A typo can change a key by more than one slip. Trying every letter is slow, so only an unknown word gets that.
  const isUnknown = word.script === 'latin' && vocabulary.table.find(word.text) === undefined;
  const slips = slipsOf(word.text, isUnknown ? LATIN_LETTERS : []);
  for (const text of related.concat(clippingsOf(word.text), slips)) consider(vocabulary.table.find(text));
  for (const latin of [word.latin, ...related]) vocabulary.byLatin.get(latin)?.forEach(consider);
  const stem = stemOf(word.text);
  if (stem.length >= SHORTEST_STEM)
    wordsStartingWith(vocabulary, stem, firstId).slice(0, MOST_LONGER_FORMS).forEach(consider);
  return candidates;
}

export function wordsStartingWith(vocabulary: Vocabulary, start: string, firstId: number): number[] {
  const ids = vocabulary.byStart.get(start.slice(0, start.length >= 3 ? 3 : 1)) ?? [];
  return ids.filter((id) => id >= firstId && (vocabulary.table.texts[id] as string).startsWith(start));
}
