import { LEAST_JOINED_SIMILARITY, LEAST_WORD_SIMILARITY } from '../names/name-similarity.ts';
import { compareWords, wordOf } from '../names/word-similarity.ts';
import type { Vocabulary } from './vocabulary.ts';
import { candidatesFor, soundAlikes, wordsStartingWith } from './word-candidates.ts';

/** Word ids with their similarity, most alike first. */
export type Matches = ReadonlyMap<number, number>;

/** `whole`: as typed. `unfinished`: it may also be a word's start. `guessed`: made by joining or splitting what was typed. */
export type WordKind = 'whole' | 'unfinished' | 'guessed';

/** Up to this many words are simply all compared. */
const FEW_WORDS = 1200;
/** Among this many words, weak likenesses are nearly all chance. */
const MANY_WORDS = 20_000;
const LEAST_AMONG_MANY = 0.68;
/** So few new words are not worth shortlisting. */
const FEW_NEW_WORDS = 20;
const MOST_REMEMBERED_MATCHES = 1_500_000;
const COST_OF_REMEMBERING = 20;

interface Remembered {
  matches: Matches;
  /** The vocabulary's size when they were found. */
  upTo: number;
}

/** Finds the indexed words that a word of a query may stand for, and remembers them. */
export class WordMatcher {
  readonly #vocabulary: Vocabulary;
  readonly #remembered = new Map<string, Remembered>();
  #rememberedMatches = 0;

  constructor(vocabulary: Vocabulary) {
    this.#vocabulary = vocabulary;
  }

  matchesOf(text: string, kind: WordKind): Matches {
    const key = `${kind} ${text}`;
    const { matches: known, upTo } = this.#forget(key) ?? { matches: new Map(), upTo: 0 };
    const fresh = upTo < this.#vocabulary.size ? this.#find(text, kind, upTo) : [];
    const matches = fresh.length === 0 ? known : new Map([...known, ...fresh].sort((a, b) => b[1] - a[1]));
    this.#remember(key, { matches, upTo: this.#vocabulary.size });
    return matches;
  }

  #find(text: string, kind: WordKind, firstId: number): [number, number][] {
    const vocabulary = this.#vocabulary;
    const word = wordOf(text);
    const least = vocabulary.size > MANY_WORDS ? LEAST_AMONG_MANY : LEAST_WORD_SIMILARITY;
    const floor = kind === 'guessed' ? LEAST_JOINED_SIMILARITY : least;
    const found = new Map<number, number>();
    for (const id of this.#candidates(text, kind, firstId)) {
      const similarity = compareWords(word, vocabulary.word(id), floor);
      if (similarity >= floor) found.set(id, similarity);
    }
    if (kind === 'unfinished') {
      for (const id of wordsStartingWith(vocabulary, text, firstId)) {
        const typed = text.length / (vocabulary.table.texts[id] as string).length;
        found.set(id, Math.max(found.get(id) ?? 0, 0.75 + 0.18 * typed));
      }
    }
    const same = vocabulary.table.find(text);
    if (same !== undefined && same >= firstId) found.set(same, 1);
    return [...found];
  }

  #candidates(text: string, kind: WordKind, firstId: number): Iterable<number> {
    const vocabulary = this.#vocabulary;
    const unseen = vocabulary.size - firstId;
    if (/^[a-z]$/.test(text)) return [];
    if (kind !== 'guessed' && (vocabulary.size <= FEW_WORDS || unseen <= FEW_NEW_WORDS))
      return Array.from({ length: unseen }, (_, at) => firstId + at);
    return (kind === 'guessed' ? soundAlikes : candidatesFor)(vocabulary, wordOf(text), firstId);
  }

  #remember(key: string, remembered: Remembered): void {
    this.#remembered.set(key, remembered);
    this.#rememberedMatches += remembered.matches.size + COST_OF_REMEMBERING;
    if (this.#rememberedMatches <= MOST_REMEMBERED_MATCHES) return;
    for (const oldest of this.#remembered.keys()) {
      if (this.#rememberedMatches <= MOST_REMEMBERED_MATCHES / 2) break;
      this.#forget(oldest);
    }
  }

  #forget(key: string): Remembered | undefined {
    const remembered = this.#remembered.get(key);
    this.#remembered.delete(key);
    if (remembered) this.#rememberedMatches -= remembered.matches.size + COST_OF_REMEMBERING;
    return remembered;
  }
}
