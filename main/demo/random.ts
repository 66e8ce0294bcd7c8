/** A seeded source of chance: the same seed gives the same run on every machine. Not for secrets. */
export interface Random {
  /** From 0 up to, but not including, 1. */
  next(): number;
  /** From `low` to `high`, both included. */
  between(low: number, high: number): number;
  chance(probability: number): boolean;
  pick<T>(items: readonly T[]): T;
  /** A rank below `count` under Zipf's law; a larger `flatness` makes the first ranks less dominant. */
  rank(count: number, flatness?: number): number;
  /** Like `pick`, but early items are far more common than late ones. */
  pickSkewed<T>(items: readonly T[], flatness?: number): T;
}

export function createRandom(seed: number): Random {
  let state = Math.imul(seed ^ 0x5bd1e995, 0x2c1b3c6d);
  const next = (): number => {
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32;
  };
  const rank = (count: number, flatness = 5): number =>
    Math.floor(flatness * (1 + count / flatness) ** next() - flatness);
  return {
    next,
    rank,
    between: (low, high) => low + Math.floor(next() * (high - low + 1)),
    chance: (probability) => next() < probability,
    pick: <T>(items: readonly T[]): T => items[Math.floor(next() * items.length)] as T,
    pickSkewed: <T>(items: readonly T[], flatness?: number): T => items[rank(items.length, flatness)] as T,
  };
}
