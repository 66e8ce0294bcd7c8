// Letters that spellings swap freely count as one.
const LIKE_LETTERS: Record<string, string> = { c: 'k', q: 'k', z: 's', y: 'i', e: 'i', o: 'u', w: 'u', v: 'b' };
const PLACES = Uint8Array.from({ length: 128 }, (_, code) => {
  const letter = String.fromCharCode(code);
  return ((LIKE_LETTERS[letter] ?? letter).charCodeAt(0) - 97) & 31;
});
const EDGE = 31;

/** The letters of a Latin word as one set of bits, and its pairs of neighbouring letters as another. */
export interface Signature {
  letters: number;
  pairs: number;
}

export function signatureOf(latin: string): Signature {
  let [letters, pairs, previous] = [0, 0, EDGE];
  for (let at = 0; at <= latin.length; at++) {
    const place = at < latin.length ? (PLACES[latin.charCodeAt(at) & 127] as number) : EDGE;
    if (place === previous) continue;
    letters |= 1 << place;
    pairs |= 1 << (Math.imul(previous * 32 + place + 1, 0x9e3779b1) >>> 27);
    previous = place;
  }
  return { letters, pairs };
}

export function countBits(bits: number): number {
  const twos = bits - ((bits >>> 1) & 0x55555555);
  const fours = (twos & 0x33333333) + ((twos >>> 2) & 0x33333333);
  return Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}
