import { addTo } from '../../../shared/collections.ts';

/** An entry is eight bits of its key's hash, and then a record's index. */
const INDEX_BITS = 24;
const INDEX_MASK = 2 ** INDEX_BITS - 1;
const BUCKETS_PER_RECORD = 2;
const FEWEST_BUCKETS = 16_384;

/**
 * The records filed under each hashed key. A million records have tens of millions of keys, so they are packed at four
 * bytes each, a block's side by side. Two keys that hash alike only add a few needless comparisons.
 */
export class BlockIndex {
  /** Where each bucket's sorted entries start. */
  readonly #starts: Int32Array;
  readonly #entries: Uint32Array;
  /** What was filed after packing. */
  readonly #later = new Map<number, number[]>();

  /** `keysAt` gives the distinct keys of each record below `count`, and is asked twice. */
  constructor(count: number, keysAt: (index: number) => readonly number[]) {
    const buckets = 2 ** Math.ceil(Math.log2(Math.max(FEWEST_BUCKETS, count * BUCKETS_PER_RECORD)));
    const starts = new Int32Array(buckets + 1);
    this.#starts = starts;
    for (let index = 0; index < count; index++)
      for (const key of keysAt(index)) (starts[this.#bucketOf(key)] as number)++;
    for (let bucket = 1; bucket < starts.length; bucket++) (starts[bucket] as number) += starts[bucket - 1] as number;
    // Each bucket is filled from its end, which leaves `starts` at its start.
    this.#entries = new Uint32Array(starts.at(-1) as number);
    for (let index = 0; index < count; index++)
      for (const key of keysAt(index))
        this.#entries[--(starts[this.#bucketOf(key)] as number)] = (key << INDEX_BITS) | index;
    for (let bucket = 0; bucket + 1 < starts.length; bucket++) {
      const [from, to] = [starts[bucket] as number, starts[bucket + 1] as number];
      if (to - from > 1) this.#entries.subarray(from, to).sort();
    }
  }

  add(index: number, keys: readonly number[]): void {
    for (const key of keys) addTo(this.#later, key, index);
  }

  sizeOf(key: number): number {
    return this.#seek(key, 1) - this.#seek(key, 0) + (this.#later.get(key)?.length ?? 0);
  }

  /** Adds to `found` the records under this key that it lacks. */
  collect(key: number, found: number[]): void {
    for (let at = this.#seek(key, 0), end = this.#seek(key, 1); at < end; at++) {
      const index = (this.#entries[at] as number) & INDEX_MASK;
      if (!found.includes(index)) found.push(index);
    }
    for (const index of this.#later.get(key) ?? []) if (!found.includes(index)) found.push(index);
  }

  #bucketOf(key: number): number {
    return (key >>> (32 - INDEX_BITS)) & (this.#starts.length - 2);
  }

  /** Where the key's entries start, or with `past` 1, where they end. */
  #seek(key: number, past: 0 | 1): number {
    const bucket = this.#bucketOf(key);
    const mark = ((key << INDEX_BITS) >>> INDEX_BITS) + past;
    let low = this.#starts[bucket] as number;
    let high = this.#starts[bucket + 1] as number;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((this.#entries[middle] as number) >>> INDEX_BITS < mark) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
