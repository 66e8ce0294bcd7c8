import { TextTable, Vocabulary } from './vocabulary.ts';

/**
 * A person is a run of integers: these fields, then `detailCount` hashes, then each name as its number of words
 * followed by their ids. Times are whole days.
 */
export const FIELD = {
  length: 0,
  traits: 1,
  liveUntil: 2,
  bornFrom: 3,
  bornTo: 4,
  home: 5,
  location: 6,
  detailCount: 7,
  details: 8,
} as const;

const DETAIL_BITS = 26;

function grown<Column extends Int32Array | Uint8Array>(column: Column, needed: number): Column {
  if (needed <= column.length) return column;
  const larger = new (column.constructor as new (length: number) => Column)(Math.ceil(needed * 1.5));
  larger.set(column);
  return larger;
}

export function namesStart(cells: ArrayLike<number>, start: number): number {
  return start + FIELD.details + (cells[start + FIELD.detailCount] as number);
}

/** Everyone's searchable facts, packed in typed arrays so that a million persons fit an old laptop. */
export class PersonTable {
  readonly vocabulary = new Vocabulary();
  readonly places = new TextTable();
  /** By word id, who has or once had the word. Whoever reads it checks the person's own cells. */
  readonly holders: number[][] = [];
  cells = new Int32Array(1024);
  /** By a person's `num`, where their cells start; 0 for no one. */
  starts = new Int32Array(1024);
  /** By `num`, the number of words in the shortest name. */
  fewestWords = new Uint8Array(1024);
  count = 0;
  #used = 1;
  readonly #detailsSeen = new Uint8Array(2 ** (DETAIL_BITS - 3));

  /** Copies the person that starts at `from` in `source`. */
  put(num: number, source: ArrayLike<number>, from = 0): void {
    const length = source[from] as number;
    this.starts = grown(this.starts, num + 1);
    this.fewestWords = grown(this.fewestWords, num + 1);
    let start = this.starts[num] as number;
    if (start === 0) this.count++;
    this.#listWords(num, source, from, start === 0 ? undefined : this.#wordsAt(start));
    if (start === 0 || length > (this.cells[start] as number)) {
      start = this.#used;
      this.#used += length;
      this.cells = grown(this.cells, this.#used);
      this.starts[num] = start;
    }
    const { cells } = this;
    for (let at = 0; at < length; at++) cells[start + at] = source[from + at] as number;
    for (let at = start + FIELD.details, end = namesStart(cells, start); at < end; at++) {
      const bit = (cells[at] as number) >>> (32 - DETAIL_BITS);
      this.#detailsSeen[bit >> 3] = (this.#detailsSeen[bit >> 3] as number) | (1 << (bit & 7));
    }
  }

  remove(num: number): void {
    if (!this.starts[num]) return;
    this.starts[num] = 0;
    this.count--;
  }

  /** Those who have every one of the hashed details, newest first. */
  withDetails(hashes: number[], accept: (num: number) => boolean, limit: number): number[] {
    const found: number[] = [];
    const [first, ...others] = hashes;
    if (!hashes.every((hash) => this.#mayHaveDetail(hash))) return found;
    const { cells, starts } = this;
    for (let num = starts.length - 1; num >= 0 && found.length < limit; num--) {
      const start = starts[num] as number;
      if (start === 0) continue;
      const end = namesStart(cells, start);
      let at = start + FIELD.details;
      while (at < end && cells[at] !== first) at++;
      if (at === end) continue;
      const own = cells.subarray(start + FIELD.details, end);
      if (others.every((hash) => own.includes(hash)) && accept(num)) found.push(num);
    }
    return found;
  }

  #mayHaveDetail(hash: number): boolean {
    const bit = hash >>> (32 - DETAIL_BITS);
    return ((this.#detailsSeen[bit >> 3] as number) & (1 << (bit & 7))) !== 0;
  }

  #wordsAt(start: number): Set<number> {
    const words = new Set<number>();
    const end = start + (this.cells[start] as number);
    for (let at = namesStart(this.cells, start); at < end; at += (this.cells[at] as number) + 1) {
      for (let word = 1; word <= (this.cells[at] as number); word++) words.add(this.cells[at + word] as number);
    }
    return words;
  }

  #listWords(num: number, source: ArrayLike<number>, from: number, listed: Set<number> | undefined): void {
    while (this.holders.length < this.vocabulary.size) this.holders.push([]);
    let fewest = 255;
    for (let at = namesStart(source, from), end = from + (source[from] as number); at < end; ) {
      const count = source[at++] as number;
      fewest = Math.min(fewest, count);
      for (const stop = at + count; at < stop; at++) {
        const word = source[at] as number;
        const holders = this.holders[word] as number[];
        if (holders[holders.length - 1] !== num && !listed?.has(word)) holders.push(num);
      }
    }
    this.fewestWords[num] = fewest;
  }
}
