export interface Piece {
  text: string;
  /** Where it starts in the whole text. */
  at: number;
  differs: boolean;
}

const WORDS_AND_GAPS = /[\p{L}\p{M}\p{N}]+|[^\p{L}\p{M}\p{N}]+/gu;

/** Capitals and accents are no difference. */
function plain(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/\p{M}|[^\p{L}\p{N}]/gu, '')
    .toLowerCase();
}

export function doDiffer(values: readonly string[]): boolean {
  return new Set(values.filter(Boolean).map(plain)).size > 1;
}

/** Splits a value into words, and marks those that another of the row's values lacks. An empty value lacks nothing. */
export function markDifferences(value: string, row: readonly string[]): Piece[] {
  const others = doDiffer(row)
    ? row.filter(Boolean).map((other) => new Set(other.match(WORDS_AND_GAPS)?.map(plain)))
    : [];
  return Array.from(value.matchAll(WORDS_AND_GAPS), ({ 0: text, index }) => ({
    text,
    at: index,
    differs: plain(text) !== '' && others.some((words) => !words.has(plain(text))),
  }));
}
