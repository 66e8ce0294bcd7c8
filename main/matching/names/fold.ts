/** Longer "words" are not names; cutting them bounds the cost of every comparison. */
export const MAX_WORD_LENGTH = 40;

const PLAIN = /^[a-z0-9]*$/;
const ASCII = /^[\n -~]*$/;
// Accents, Arabic and Hebrew vowel points, tatweel, and marks that writers leave out at will.
const OPTIONAL_MARKS =
  /[\u0300-\u036f]|[\u0591-\u05bd\u05bf-\u05c2\u05c4-\u05c7]|[\u064b-\u065f]|\u0670|\u0640|\p{Cf}/gu;
const APOSTROPHES = /['`´‘’ʻʼʽʾʿ׳״]/g;
const SEPARATORS = /[^\p{L}\p{M}\p{N}]+/gu;
const SAME_LETTER: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  đ: 'd',
  ð: 'd',
  þ: 'th',
  ł: 'l',
  ı: 'i',
  ħ: 'h',
  ə: 'e',
  ŋ: 'ng',
  ɛ: 'e',
  ɔ: 'o',
  ς: 'σ',
  ى: 'ي',
  ی: 'ي',
  ک: 'ك',
  ة: 'ه',
  ٱ: 'ا',
  ך: 'כ',
  ם: 'מ',
  ן: 'נ',
  ף: 'פ',
  ץ: 'צ',
};
const VARIANT_LETTERS = new RegExp(`[${Object.keys(SAME_LETTER).join('')}]`, 'g');

/** Drops what two writers of one name differ in: case, accents, vowel points, punctuation. The script stays. */
export function foldName(text: string): string {
  const lower = text.toLowerCase();
  if (PLAIN.test(lower)) return lower;
  if (ASCII.test(lower))
    return lower
      .replace(/['`]/g, '')
      .replace(/[^a-z0-9]{2,}|[^a-z0-9 ]/g, ' ')
      .trim();
  return lower
    .replace(APOSTROPHES, '')
    .normalize('NFKD')
    .toLowerCase()
    .replace(OPTIONAL_MARKS, '')
    .normalize('NFC')
    .replace(VARIANT_LETTERS, (letter) => SAME_LETTER[letter] ?? letter)
    .replace(SEPARATORS, ' ')
    .trim();
}

/** The folded words of a name, in order. */
export function nameWords(text: string): string[] {
  const folded = foldName(text);
  return folded === '' ? [] : folded.split(' ').map((word) => word.slice(0, MAX_WORD_LENGTH));
}
