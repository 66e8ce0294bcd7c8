const HASH_BITS = 23;
const BASE = 0x01000193;
const SPREAD = 0x9e3779b1;

function extended(hash: number, code: number): number {
  return (Math.imul(hash, BASE) + code) | 0;
}

/**
 * Finds the texts that are one slip from another. A word has hundreds of slips and nearly all spell nothing, so each is
 * first tried by its hash, which follows from those of the word's two ends with no text being built.
 */
export class Spellings {
  readonly #seen = new Uint8Array(2 ** (HASH_BITS - 3));

  add(text: string): void {
    let hash = 0;
    for (let at = 0; at < text.length; at++) hash = extended(hash, text.charCodeAt(at));
    const bit = Math.imul(hash, SPREAD) >>> (32 - HASH_BITS);
    this.#seen[bit >> 3] = (this.#seen[bit >> 3] as number) | (1 << (bit & 7));
  }

  /** Every text added that has a letter dropped or two swapped, or one of `letters` added or put in; and a few not added. */
  slipsOf(text: string, letters: string): string[] {
    const { length } = text;
    // By place, the hash of the text from there on, and the factor that makes room for that in a longer hash.
    const tails = new Int32Array(length + 1);
    const shifts = new Int32Array(length + 1).fill(1);
    for (let at = length - 1; at >= 0; at--) {
      const shift = shifts[at + 1] as number;
      tails[at] = Math.imul(text.charCodeAt(at), shift) + (tails[at + 1] as number);
      shifts[at] = Math.imul(shift, BASE);
    }
    const mayExist = (head: number, tailFrom: number): boolean => {
      const hash = Math.imul(head, shifts[tailFrom] as number) + (tails[tailFrom] as number);
      const bit = Math.imul(hash, SPREAD) >>> (32 - HASH_BITS);
      return ((this.#seen[bit >> 3] as number) & (1 << (bit & 7))) !== 0;
    };

    const slips: string[] = [];
    for (let at = 0, head = 0; ; head = extended(head, text.charCodeAt(at++))) {
      for (let tailFrom = at; tailFrom <= Math.min(at + 1, length); tailFrom++) {
        for (let letter = 0; letter < letters.length; letter++) {
          if (mayExist(extended(head, letters.charCodeAt(letter)), tailFrom))
            slips.push(text.slice(0, at) + letters.charAt(letter) + text.slice(tailFrom));
        }
      }
      if (at === length) return slips;
      if (mayExist(head, at + 1)) slips.push(text.slice(0, at) + text.slice(at + 1));
      if (at + 1 < length && mayExist(extended(extended(head, text.charCodeAt(at + 1)), text.charCodeAt(at)), at + 2))
        slips.push(text.slice(0, at) + text.charAt(at + 1) + text.charAt(at) + text.slice(at + 2));
    }
  }
}
