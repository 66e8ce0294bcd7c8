import { type Comparison, Field, NameLevel, OrderLevel, UNKNOWN } from './evidence.ts';
import type { Name } from './population.ts';
import type { Vocabulary } from './vocabulary.ts';
import { levelOfWords, type Word } from './words.ts';

/** A slip of a name is as telling as the name is rare, unless the "slip" is itself a name that others bear. */
function chanceOf(a: Word, b: Word, level: number, words: Vocabulary<Word>): number {
  if (a === b) return level === NameLevel.initial ? 0 : words.chance(a.count - 2);
  const commoner = words.chance(Math.max(a.count, b.count) - 1);
  const rarer = words.share(Math.min(a.count, b.count) - 1);
  if (level === NameLevel.soundsSame) return Math.max(0.3 * commoner, 0.5 * rarer);
  if (level === NameLevel.misspelt) return Math.max(0.3 * commoner, 5 * rarer);
  return level === NameLevel.resembles ? Math.max(0.5 * commoner, 10 * rarer) : 0;
}

const levels = new Uint8Array(64);

/** Pairs the words of two names, closest first, and fills the name fields of `result`. */
class Alignment {
  #a!: Name;
  #b!: Name;
  #result!: Comparison;
  #pairedA = 0;
  #pairedB = 0;
  #crossings = 0;

  run(a: Name, b: Name, words: Vocabulary<Word>, result: Comparison): void {
    this.#a = a;
    this.#b = b;
    this.#result = result;
    this.#pairedA = this.#pairedB = this.#crossings = 0;
    this.#pairWords(words);
    this.#pairJoinedWords(a.words, b.words, true, words);
    this.#pairJoinedWords(b.words, a.words, false, words);
    this.#noteLeftovers();
  }

  #pairWords(words: Vocabulary<Word>): void {
    const a = this.#a.words;
    const b = this.#b.words;
    // Equal words first, since a paired word need not be measured against the rest.
    for (let i = 0; i < a.length; i++) {
      const word = a[i] as Word;
      for (let j = 0; j < b.length; j++) {
        if (word === b[j] && !word.isInitial && this.#areFree(i, j))
          this.#pair(i, j, NameLevel.same, chanceOf(word, word, NameLevel.same, words));
      }
    }
    let present = 0;
    for (let i = 0; i < a.length; i++) {
      for (let j = 0; j < b.length; j++) {
        if (!this.#areFree(i, j)) continue;
        const level = levelOfWords(a[i] as Word, b[j] as Word);
        levels[i * 8 + j] = level;
        present |= 1 << level;
      }
    }
    for (let level: number = NameLevel.soundsSame; level < NameLevel.differs; level++) {
      if ((present & (1 << level)) === 0) continue;
      for (let i = 0; i < a.length; i++) {
        for (let j = 0; j < b.length; j++) {
          if (levels[i * 8 + j] !== level || !this.#areFree(i, j)) continue;
          this.#pair(i, j, level, chanceOf(a[i] as Word, b[j] as Word, level, words));
        }
      }
    }
  }

  #areFree(i: number, j: number): boolean {
    return (((this.#pairedA >> i) | (this.#pairedB >> j)) & 1) === 0;
  }

  /** "Abdul Rahman" and "Abdulrahman". */
  #pairJoinedWords(split: Word[], whole: Word[], isFirstSplit: boolean, words: Vocabulary<Word>): void {
    for (let i = 0; i + 1 < split.length; i++) {
      const head = split[i] as Word;
      const tail = split[i + 1] as Word;
      for (let j = 0; j < whole.length; j++) {
        const joined = whole[j] as Word;
        if (joined.letters !== (head.letters | tail.letters) || joined.text !== head.text + tail.text) continue;
        this.#pair(isFirstSplit ? i : j, isFirstSplit ? j : i, NameLevel.same, words.chance(joined.count - 1), true);
        if (isFirstSplit) this.#pairedA |= 2 << i;
        else this.#pairedB |= 2 << i;
      }
    }
  }

  #pair(i: number, j: number, level: number, chance: number, replaces = false): void {
    const a = this.#a;
    const b = this.#b;
    const result = this.#result;
    const isFamilyInA = i >= a.familyFrom;
    const isFamilyInB = j >= b.familyFrom;
    const isFirstInA = i === 0 && !isFamilyInA;
    const isFirstInB = j === 0 && !isFamilyInB;
    const isCrossed = (isFamilyInA && isFirstInB) || (isFamilyInB && isFirstInA);
    // A loose likeness between a given name and a family name is noise.
    if (isCrossed && level >= NameLevel.resembles) return;
    let field: number =
      isFamilyInA || isFamilyInB ? Field.family : isFirstInA || isFirstInB ? Field.given : Field.otherNames;
    if (isCrossed) {
      this.#crossings++;
      const trustsA = a.hasKnownOrder === b.hasKnownOrder ? a.words.length >= b.words.length : a.hasKnownOrder;
      field = (trustsA ? isFamilyInA : isFamilyInB) ? Field.family : Field.given;
    }
    if (result.level(field) !== UNKNOWN && !replaces) field = Field.otherNames;
    if (result.level(field) === UNKNOWN || replaces) result.set(field, level, chance);
    this.#pairedA |= 1 << i;
    this.#pairedB |= 1 << j;
  }

  #noteLeftovers(): void {
    const a = this.#a;
    const b = this.#b;
    const result = this.#result;
    const leftA = ~this.#pairedA & ((1 << a.words.length) - 1);
    const leftB = ~this.#pairedB & ((1 << b.words.length) - 1);
    if (a.hasKnownOrder && b.hasKnownOrder && (this.#pairedA !== 0 || this.#pairedB !== 0)) {
      result.set(Field.nameOrder, this.#crossings > 0 ? OrderLevel.swapped : OrderLevel.same);
    }
    if (leftA === 0 || leftB === 0) return;
    const lacksGiven = result.level(Field.given) === UNKNOWN;
    const lacksFamily = result.level(Field.family) === UNKNOWN;
    if (lacksGiven && lacksFamily) {
      result.set(Field.given, NameLevel.differs);
      if (a.words.length > 1 && b.words.length > 1) result.set(Field.family, NameLevel.differs);
    } else if (lacksGiven) result.set(Field.given, NameLevel.differs);
    else if (lacksFamily) result.set(Field.family, NameLevel.differs);
    else result.set(Field.otherNames, NameLevel.differs);
  }
}

const alignment = new Alignment();
const NAME_FIELDS = [Field.given, Field.family, Field.otherNames, Field.nameOrder];

function remoteness(result: Comparison): number {
  return (result.level(Field.given) || NameLevel.initial) + (result.level(Field.family) || NameLevel.initial);
}

/** Compares the closest of each record's names. */
export function compareNames(
  a: readonly Name[],
  b: readonly Name[],
  words: Vocabulary<Word>,
  result: Comparison,
): void {
  if (a.length * b.length === 1) {
    alignment.run(a[0] as Name, b[0] as Name, words, result);
    return;
  }
  const align = (first: Name, second: Name): void => {
    for (const field of NAME_FIELDS) result.set(field, UNKNOWN);
    alignment.run(first, second, words, result);
  };
  let best: [Name, Name] | undefined;
  let least = Number.POSITIVE_INFINITY;
  for (const first of a) {
    for (const second of b) {
      align(first, second);
      if (remoteness(result) < least) [best, least] = [[first, second], remoteness(result)];
    }
  }
  if (best !== undefined) align(...best);
}
