import { nameWords } from './fold.ts';

/** Words of one name past this many are not compared. */
export const MAX_NAME_WORDS = 12;

const UNSPACED = /^(\p{sc=Han}{2,5}|\p{sc=Hangul}{2,4})$/u;
const KANJI_THEN_KANA = /^(\p{sc=Han}+)([\p{sc=Hiragana}\p{sc=Katakana}ー]{2,})$/u;
const HYPHENATED = /[\p{L}\p{M}]+[-‐‑–][\p{L}\p{M}]+/gu;
const PARTICLES = new Set(
  'abd abdul abdel abdal abdur abu abou al el ben bin ibn bar de del della di da dos du la le van von der mc mac o san st عبد ابو بن ال ام בן בר'.split(
    ' ',
  ),
);

function cutAt(words: string[], length: number): string[] {
  return words.flatMap((word) => {
    const characters = Array.from(word);
    if (!UNSPACED.test(word) || characters.length <= length) return [word];
    if (length === 0) return characters.length <= 3 ? characters : [word];
    return [characters.slice(0, length).join(''), characters.slice(length).join('')];
  });
}

/**
 * The ways to divide a name into words, the written one first. Chinese, Japanese and Korean names are written with
 * no space, after a surname of one or two characters.
 */
export function divisionsOf(name: string): string[][] {
  const written = nameWords(name).slice(0, MAX_NAME_WORDS);
  if (!written.some((word) => word.charCodeAt(0) >= 0x3040)) return [written];
  const words = written.flatMap((word) => KANJI_THEN_KANA.exec(word)?.slice(1) ?? [word]);
  const divisions = [words, cutAt(words, 1), cutAt(words, 2), cutAt(words, 0)];
  return [...new Map(divisions.map((division) => [division.join(' '), division.slice(0, MAX_NAME_WORDS)])).values()];
}

/** Words that others would write as one: "Abdul Rahman", "de la Cruz", "Min-jun". */
export function compoundsOf(name: string, words: string[]): string[] {
  const compounds = (name.match(HYPHENATED) ?? []).slice(0, MAX_NAME_WORDS).map((pair) => nameWords(pair).join(''));
  for (let at = 0; at + 1 < words.length; at++) {
    if (!PARTICLES.has(words[at] as string)) continue;
    const length = PARTICLES.has(words[at + 1] as string) ? 3 : 2;
    compounds.push(words.slice(at, at + length).join(''));
  }
  return compounds;
}
