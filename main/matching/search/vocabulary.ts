import { addTo } from '../../../shared/collections.ts';
import { SCRIPTS, type Script } from '../names/romanise.ts';
import { keysOfReadings } from '../names/sounds.ts';
import { analyseWord, type Word } from '../names/word-similarity.ts';
import { signatureOf } from './letter-signature.ts';
import { Spellings } from './spellings.ts';

/** What is slow to work out about a word, and so is saved with it: `text script latin key key…`. */
export type Sketch = string;

/** The words with one sound key: for each, its id and then these cells, side by side so that they are quick to scan. */
export type SoundAlikes = number[];
export const SOUND_ALIKE = { script: 1, letters: 2, pairs: 3, cells: 4 } as const;

/** Numbers each distinct text, in order of arrival. */
export class TextTable {
  readonly texts: string[] = [];
  readonly #ids = new Map<string, number>();

  find(text: string): number | undefined {
    return this.#ids.get(text);
  }

  add(text: string): number {
    let id = this.#ids.get(text);
    if (id === undefined) {
      id = this.texts.push(text) - 1;
      this.#ids.set(text, id);
    }
    return id;
  }
}

/** Every word of every indexed name. Each list of ids in it is in ascending order. */
export class Vocabulary {
  readonly table = new TextTable();
  readonly sketches: Sketch[] = [];
  readonly bySoundKey = new Map<string, SoundAlikes>();
  /** Each word is under its first letter, and under its first three. */
  readonly byStart = new Map<string, number[]>();
  /** Words of other scripts, by their Latin spelling. */
  readonly byLatin = new Map<string, number[]>();
  readonly spellings = new Spellings();
  /** Each sound key, also with any one letter doubled: a slip can bring two like letters together. */
  readonly keySpellings = new Spellings();
  readonly #analysed: (Word | undefined)[] = [];
  #warmed = 0;

  get size(): number {
    return this.sketches.length;
  }

  add(text: string): number {
    const known = this.table.find(text);
    if (known !== undefined) return known;
    const word = analyseWord(text);
    return this.#insert([text, word.script, word.latin, ...keysOfReadings(word.readings)].join(' '), word);
  }

  addSketch(sketch: Sketch): number {
    return this.table.find(sketch.slice(0, sketch.indexOf(' '))) ?? this.#insert(sketch, undefined);
  }

  word(id: number): Word {
    this.#analysed[id] ??= analyseWord(this.table.texts[id] as string);
    return this.#analysed[id];
  }

  /** Analyses some of the words that were loaded as sketches, so that no search has to. False once none is left. */
  warm(count: number): boolean {
    for (const end = Math.min(this.#warmed + count, this.size); this.#warmed < end; ) this.word(this.#warmed++);
    return this.#warmed < this.size;
  }

  #insert(sketch: Sketch, analysed: Word | undefined): number {
    const [text, script, latin, ...keys] = sketch.split(' ') as [string, Script, string, ...string[]];
    const id = this.table.add(text);
    this.sketches.push(sketch);
    this.#analysed.push(analysed);
    const { letters, pairs } = signatureOf(latin);
    const cells = [id, SCRIPTS.indexOf(script), letters, pairs];
    for (const key of keys) (this.bySoundKey.get(key) ?? this.#addKey(key)).push(...cells);
    this.spellings.add(text);
    addTo(this.byStart, text.charAt(0), id);
    if (text.length >= 3) addTo(this.byStart, text.slice(0, 3), id);
    if (script !== 'latin') addTo(this.byLatin, latin, id);
    return id;
  }

  #addKey(key: string): SoundAlikes {
    const alikes: SoundAlikes = [];
    this.bySoundKey.set(key, alikes);
    for (let at = 0; at <= key.length; at++) this.keySpellings.add(key.slice(0, at + 1) + key.slice(at));
    return alikes;
  }
}
