/** Where each print stands in a sequence. Typed arrays hold a million in 12 MB; a Map of arrays takes over ten times that. */
export class PrintIndex {
  readonly #sorted: Float64Array;
  /** Beside `#sorted`, rising among equal prints. */
  readonly #positions: Int32Array;

  constructor(prints: readonly number[]) {
    this.#sorted = Float64Array.from(prints).sort();
    this.#positions = new Int32Array(prints.length);
    const filled = new Int32Array(prints.length);
    prints.forEach((print, position) => {
      this.#positions[this.#nextPlace(print, filled) ?? 0] = position;
    });
  }

  has(print: number): boolean {
    return this.#sorted[this.#firstPlace(print)] === print;
  }

  /** A function that hands out each position of a print once, the earliest first. */
  taker(): (print: number) => number | undefined {
    const taken = new Int32Array(this.#sorted.length);
    return (print) => {
      const place = this.#nextPlace(print, taken);
      return place === undefined ? undefined : this.#positions[place];
    };
  }

  /** `used` counts, at each print's first place, how many of its places are gone. */
  #nextPlace(print: number, used: Int32Array): number | undefined {
    const first = this.#firstPlace(print);
    const count = used[first] ?? 0;
    if (this.#sorted[first + count] !== print) return undefined;
    used[first] = count + 1;
    return first + count;
  }

  #firstPlace(print: number): number {
    let [low, high] = [0, this.#sorted.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((this.#sorted[middle] ?? 0) < print) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
