import anyAscii from 'any-ascii';
import { foldName } from './fold.ts';

export const SCRIPTS = ['latin', 'alphabet', 'arabic', 'hebrew', 'indic', 'kana', 'hangul', 'han'] as const;
export type Script = (typeof SCRIPTS)[number];

const LETTERS: [Script, RegExp][] = [
  ['latin', /^[a-z0-9]*$/],
  ['arabic', /\p{sc=Arabic}/u],
  ['hebrew', /\p{sc=Hebrew}/u],
  ['indic', /[\u0900-\u0d7f]/],
  ['han', /\p{sc=Han}/u],
  ['kana', /[\p{sc=Hiragana}\p{sc=Katakana}]/u],
  ['hangul', /\p{sc=Hangul}/u],
];

export function scriptOf(word: string): Script {
  return LETTERS.find(([, letters]) => letters.test(word))?.[0] ?? 'alphabet';
}

// Where a letter-for-letter transliteration strays from how names are said and usually spelt.
const AS_SPOKEN: Record<string, string> = {
  ου: 'ou',
  αυ: 'av',
  ευ: 'ev',
  μπ: 'b',
  ντ: 'nd',
  γγ: 'ng',
  γκ: 'g',
  χ: 'ch',
  ու: 'u',
  եւ: 'ev',
  ј: 'y',
  ћ: 'ch',
  ђ: 'dzh',
  ц: 'ts',
  щ: 'sh',
  дж: 'dzh',
  ق: 'q',
  ث: 'th',
  ذ: 'dh',
  ج: 'j',
  چ: 'ch',
  ا: 'a',
  ع: 'a',
  ء: '',
  ظ: 'z',
  ژ: 'zh',
  א: 'a',
  ע: 'a',
  ח: 'ch',
  צ: 'ts',
  ש: 'sh',
  פ: 'p',
  ב: 'b',
  כ: 'k',
  ק: 'k',
  ט: 't',
  ת: 't',
};
const SPOKEN_DIFFERENTLY = new RegExp(Object.keys(AS_SPOKEN).join('|'), 'g');

export function asciiLetters(text: string): string {
  return anyAscii(text)
    .toLowerCase()
    .replace(/[^a-z0-9]/g, '');
}

/** The nine main scripts of India share one layout, so a letter's place in its block says what it is. */
function romaniseIndic(word: string): string {
  const places = Array.from(word, (letter) => letter.charCodeAt(0) & 0x7f).filter((place) => place !== 0x3c);
  return places
    .map((place, at) => {
      const next = places[at + 1];
      if (place <= 0x02) return next !== undefined && next >= 0x2a && next <= 0x2e ? 'm' : 'n';
      if (place === 0x0b || place === 0x43) return 'ri';
      if (place === 0x1a) return withInherentVowel('ch', next);
      const sound = asciiLetters(String.fromCharCode(0x900 + place));
      if (place < 0x15 || place > 0x39) return sound;
      return withInherentVowel(place === 0x36 || place === 0x37 ? 'sh' : sound, next);
    })
    .join('');
}

function withInherentVowel(consonant: string, next: number | undefined): string {
  return next === undefined || (next >= 0x3e && next <= 0x4d) ? consonant : `${consonant}a`;
}

/** A small kana replaces the vowel of the one before it: テ+ィ is "ti", シ+ャ is "sha". */
function romaniseKana(word: string): string {
  let latin = '';
  for (const kana of word.replace(/[ッっー]/g, '')) {
    const sound = asciiLetters(kana);
    if (/[ァィゥェォぁぃぅぇぉ]/.test(kana)) latin = latin.replace(/(^|[aeioun])u$/, '$1wu').slice(0, -1) + sound;
    else if (/[ャュョゃゅょ]/.test(kana))
      latin = latin.slice(0, -1) + (/(sh|ch|j)i$/.test(latin) ? sound.slice(1) : sound);
    else latin += sound;
  }
  return latin;
}

export function romaniseWord(word: string, script: Script): string {
  if (script === 'latin') return word;
  if (script === 'indic') return romaniseIndic(word.replace(/[^\u0900-\u0d7f]/g, ''));
  if (script === 'kana') return romaniseKana(word);
  return asciiLetters(word.replace(SPOKEN_DIFFERENTLY, (letters) => AS_SPOKEN[letters] ?? letters));
}

/** A name in lower-case Latin letters. Arabic and Hebrew come out without the vowels that they do not write. */
export function romanise(text: string): string {
  return foldName(text)
    .split(' ')
    .map((word) => romaniseWord(word, scriptOf(word)))
    .join(' ');
}
