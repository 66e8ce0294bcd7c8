import { addTo } from '../../../shared/collections.ts';
import type { Script } from '../names/romanise.ts';
import { keysOfReadings } from '../names/sounds.ts';
import { analyseWord, type Word } from '../names/word-similarity.ts';

/** What is slow to work out about a word, and so is saved with it: `text script latin key key…`. */
export type Sketch = string;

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
  readonly latins: string[] = [];
  readonly scripts: Script[] = [];
  readonly bySoundKey = new Map<string, number[]>();
  readonly byFirstLetter = new Map<string, number[]>();
  /** Words of other scripts, by their Latin spelling. */
  readonly byLatin = new Map<string, number[]>();
  readonly #analysed: (Word | undefined)[] = [];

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

  #insert(sketch: Sketch, analysed: Word | undefined): number {
    const [text, script, latin, ...keys] = sketch.split(' ') as [string, Script, string, ...string[]];
    const id = this.table.add(text);
    this.sketches.push(sketch);
    this.latins.push(latin);
    this.scripts.push(script);
    this.#analysed.push(analysed);
    for (const key of keys) addTo(this.bySoundKey, key, id);
    addTo(this.byFirstLetter, text.charAt(0), id);
    if (script !== 'latin') addTo(this.byLatin, latin, id);
    return id;
  }
}
