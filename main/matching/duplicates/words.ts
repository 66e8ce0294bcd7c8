import { distance } from 'fastest-levenshtein';
import { relatedNames } from '../names/nicknames.ts';
import { keysOfReadings } from '../names/sounds.ts';
import { type Word as Analysis, analyseWord, compareWords } from '../names/word-similarity.ts';
import { countBits, hashText, letterBits, mix } from './bits.ts';
import { NameLevel } from './evidence.ts';
import { Term } from './vocabulary.ts';

/** The least similarity of each level. */
const SOUNDS_SAME = 0.9;
const MISSPELT = 0.75;
const RESEMBLES = 0.6;
const LOST_IN_TRANSCRIPTION = 0.07;
const MAX_UNSHARED_LETTERS = 4;

/** One word of a name, with what tells at a glance that another word is nothing like it. */
export class Word extends Term {
  readonly isInitial: boolean;
  /** Hashed sound keys; equal where the word has only one. */
  readonly sound: number;
  readonly otherSound: number;
  readonly consonants: string;
  readonly consonantBits: number;
  readonly opening: number;
  readonly hasNicknames: boolean;
  /** Kept, since a large register has more words than any cache of them holds. */
  readonly analysis: Analysis;

  constructor(text: string) {
    super(text);
    this.analysis = analyseWord(text);
    const keys = keysOfReadings(this.analysis.readings);
    this.isInitial = text.length === 1 && text < '\u2e80';
    this.sound = hashText(keys[0] ?? text);
    this.otherSound = hashText(keys[1] ?? keys[0] ?? text);
    this.consonants = keys[0] ?? '';
    this.consonantBits = letterBits(this.consonants);
    this.opening = hashText(text.slice(0, 3));
    this.hasNicknames = relatedNames(text).size > 0;
  }
}

function shareSound(a: Word, b: Word): boolean {
  return a.sound === b.sound || a.sound === b.otherSound || a.otherSound === b.sound || a.otherSound === b.otherSound;
}

function areWorthMeasuring(a: Word, b: Word): boolean {
  if (a.opening === b.opening || (a.hasNicknames && b.hasNicknames) || shareSound(a, b)) return true;
  if (a.isLatin !== b.isLatin) return countBits(a.consonantBits ^ b.consonantBits) <= 1;
  return countBits(a.letters ^ b.letters) <= MAX_UNSHARED_LETTERS;
}

function measure(a: Word, b: Word): number {
  const longer = Math.max(a.text.length, b.text.length);
  const edits = distance(a.text, b.text);
  const isClose = a.isLatin === b.isLatin ? edits <= longer / 2 : distance(a.consonants, b.consonants) <= 1;
  if (!(isClose || a.opening === b.opening || shareSound(a, b) || (a.hasNicknames && relatedNames(a.text).has(b.text))))
    return NameLevel.differs;
  const allowance = a.isLatin === b.isLatin ? 0 : LOST_IN_TRANSCRIPTION;
  const similarity = compareWords(a.analysis, b.analysis, RESEMBLES - allowance) + allowance;
  if (similarity >= SOUNDS_SAME) return NameLevel.soundsSame;
  const isSlip =
    longer >= 4 && (edits === 1 || (edits === 2 && a.letters === b.letters && a.text.length === b.text.length));
  if (similarity >= MISSPELT || isSlip) return NameLevel.misspelt;
  return similarity >= RESEMBLES || edits <= longer / 3 ? NameLevel.resembles : NameLevel.differs;
}

/** Slots of id, id, level. Names are so skewed that most pairs of words have been measured before. */
const remembered = new Int32Array(3 << 19);

export function levelOfWords(a: Word, b: Word): number {
  if (a.isInitial || b.isInitial) return a.text[0] === b.text[0] ? NameLevel.initial : NameLevel.differs;
  if (a === b) return NameLevel.same;
  if (!areWorthMeasuring(a, b)) return NameLevel.differs;
  const low = Math.min(a.id, b.id);
  const high = Math.max(a.id, b.id);
  const slot = 3 * (mix(low, high) >>> 13);
  if (remembered[slot] !== low || remembered[slot + 1] !== high) {
    remembered[slot] = low;
    remembered[slot + 1] = high;
    remembered[slot + 2] = a.text < b.text ? measure(a, b) : measure(b, a);
  }
  return remembered[slot + 2] as number;
}
