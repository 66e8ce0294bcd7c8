import { readAsJapanese, spellingsOfSurname } from './han-names.ts';
import { asciiLetters, romaniseWord, type Script, scriptOf } from './romanise.ts';

/** What a way of writing does to the sounds of a name; each has its own costs in sound-distance.ts. */
export const STYLES = ['spelt', 'alphabet', 'abjad', 'kana', 'hangul', 'han'] as const;
export type Style = (typeof STYLES)[number];

/**
 * One way to say a word, a character a sound. Lower-case letters sound as in English, except `c` (ts, or a soft c) and
 * `j` (which is read in many ways). C is ch, S sh, Z zh, J the j of "jam", G a g that may be soft, X kh, T th,
 * W and Y the Arabic and Hebrew letters that are both vowel and glide. A sound with WEAK added may be silent.
 */
export interface Reading {
  sounds: string;
  /** The place of its style in STYLES, where the plainer come first. */
  rank: number;
}

export const WEAK = 128;

/** In a replacement, "?" marks the sound before it as weak. */
type Rule = [RegExp, string];

const DIGRAPHS: Rule[] = [
  [/t?sch|shch|szcz|sh/g, 'S'],
  [/tch|cz|ch/g, 'C'],
  [/dzh|dj|dg(?=[ei])/g, 'J'],
  [/zh/g, 'Z'],
  [/kh/g, 'X'],
  [/ph/g, 'f'],
  [/th/g, 'T'],
  [/t[sz]/g, 'c'],
];

const LATIN: Rule[] = [
  [/^mc/, 'mak'],
  [/^[kp](?=[ns][aeiouy])|^w(?=r)/, '$&?'],
  [/ch(?=[rlnt])|ck|cq|c(?![eiyhz]|$)|(?<!i)c$/g, 'k'],
  [/(?<=[aeiou])gh(?![aeiou])/g, 'g?'],
  [/sz(?!cz)/g, 's'],
  [/(?<=[^aeiou])rz/g, 'Z'],
  ...DIGRAPHS,
  [/sc/g, 's'],
  [/qu(?=[aeiouy])/g, 'kw?'],
  [/q/g, 'k'],
  [/(?<=[aeo]u)x$/, 's?'],
  [/^x/, 'S'],
  [/x/g, 'ks'],
  [/g(?=[eiy])/g, 'G'],
  [/gu(?=[ei])/g, 'gw?'],
  [/gh/g, 'g'],
  [/eau/g, 'o'],
  [/ee/g, 'i'],
  [/oo|ou/g, 'u'],
  [/([a-zA-Z])\1+/g, '$1'],
  [/y(?![aeiou])|(?<=[^aeiou])y/g, 'i'],
  [/(?<=[aeiou])[wj](?![aeiou?])/g, '$&?'],
  [/(?<=[^aeiou])e(?=s?$)/, 'e?'],
  [/(?<=[aeiou])r(?![aeiouy?])/g, 'r?'],
  [/(?<=n)g(?![aeiou?])|(?<=[aeiou])g(?=n)|(?<=m)[bp](?![aeiourl])|d(?=t)|(?<=[ao])l(?=[kmf])/g, '$&?'],
  [/(?<=[^aeiou])h|h(?![aeiouy])/g, 'h?'],
];

const ALPHABET: Rule[] = [
  ...DIGRAPHS,
  [/dz(?=[iy])/g, 'J'],
  [/(?<=[^aeiou])y(?=[aeou])/g, 'y?'],
  [/q/g, 'k'],
  [/x/g, 'ks'],
  [/ou/g, 'u'],
  [/(.)\1+/g, '$1'],
  [/y(?![aeiou?])/g, 'i'],
  [/(?<=[^aeiou])h/g, 'h?'],
];

const KANA: Rule[] = [...DIGRAPHS, [/j/g, 'J'], [/(.)\1+/g, '$1'], [/(?<=[^aeiouwy])u|(?<=[td])o|(?<=[CJS])i/g, '$&?']];

const HANGUL: Rule[] = [
  [/ch/g, 'C'],
  [/j/g, 'J'],
  [/eu/g, 'u?'],
  [/eo/g, 'A'],
  [/ae|oe/g, 'e'],
  [/s(?=y|wi)[yw]/g, 'S'],
  [/(.)\1+/g, '$1'],
  [/ng/g, 'ng?'],
  [/(?<=[CJS])i/g, 'i?'],
];

/** Applied to one syllable at a time: Chinese spells a foreign name with whole syllables, padding each consonant. */
const PINYIN: Rule[] = [
  [/^er$/, 'l'],
  [/^zh|^j/, 'J'],
  [/^ch|^q/, 'C'],
  [/^sh|^x/, 'S'],
  [/^r/, 'Z'],
  [/ng$/, 'n'],
  [/^yi/, 'i'],
  [/^wu/, 'u'],
  [/(?<=^[szcSCJZ])i$|(?<=^[dtkglh])e$|(?<=^[bpfml])u$/, '$&?'],
  [/(?<=[ae])i|(?<=a)o|(?<=o)u|u(?=o)|(?<=[SCJ])i(?=[aeou])/, '$&?'],
];

function soundsOfLetters(letters: string): Map<string, string> {
  return new Map(letters.split(' ').map((entry) => [entry.charAt(0), entry.slice(1)]));
}

const ABJAD_LETTERS = soundsOfLetters(
  'اa بb تt ثT جG حh خX دd ذz رr زz سs شS صs ضd طt ظz عa? غg فf قk كk لl مm نn هh وW يY ء پp چC ژZ گg ڤv ہh ھh? ےY ۀh? ەe ' +
    'אa? בB גG דd הh וW זz חX טt יY כK לl מm נn סs עa? פP צc קk רr שS תt',
);

function rewrite(latin: string, rules: Rule[]): string {
  return rules.reduce((text, [pattern, replacement]) => text.replace(pattern, replacement), latin);
}

function reading(marked: string, style: Style): Reading {
  let sounds = '';
  for (let at = 0; at < marked.length; at++) {
    if (marked[at] !== '?') sounds += String.fromCharCode(marked.charCodeAt(at) + (marked[at + 1] === '?' ? WEAK : 0));
  }
  return { sounds, rank: STYLES.indexOf(style) };
}

function spelt(latin: string): Reading {
  return reading(rewrite(latin, LATIN), 'spelt');
}

function abjadReadings(word: string): Reading[] {
  const letters = Array.from(word.replace(/וו/g, 'ו').replace(/יי/g, 'י'));
  const marked = letters
    .map((letter) => ABJAD_LETTERS.get(letter) ?? asciiLetters(letter))
    .join('')
    .replace(/^a\??(?=[WY])/, 'a?')
    .replace(/^a(?!\?)/, 'a?')
    .replace(/h$/, 'A')
    .replace(/tS/g, 'C')
    .replace(/dG/g, 'G');
  const forms = word.startsWith('ال') && word.length > 3 ? [marked, marked.slice(3)] : [marked];
  // A final ة, which folding makes ه, is said as t after a long a: نجاة is Najat.
  if (word.endsWith('اه')) forms.push(marked.replace(/A$/, 't'));
  return forms.map((form) => reading(form, 'abjad'));
}

function hanReadings(word: string): Reading[] {
  const characters = Array.from(word);
  const syllables = characters.map(asciiLetters);
  const asSurname = characters.length === 1 ? spellingsOfSurname(word) : [];
  const spellings = new Set([...asSurname, syllables.join(''), ...readAsJapanese(word)]);
  const asForeignName = syllables.map((syllable) => rewrite(syllable, PINYIN)).join('');
  return [...Array.from(spellings, (spelling) => spelt(spelling)), reading(asForeignName, 'han')];
}

// Korean surnames whose customary spelling is far from their sound.
const HANGUL_SURNAMES: Record<string, string> = {
  이: 'lee',
  박: 'park',
  최: 'choi',
  김: 'kim',
  임: 'lim',
  노: 'roh',
  오: 'oh',
  우: 'woo',
  안: 'ahn',
  유: 'ryu',
};

function readingsIn(script: Script, word: string): Reading[] {
  if (script === 'arabic' || script === 'hebrew') return abjadReadings(word);
  if (script === 'han') return hanReadings(word);
  const latin = romaniseWord(word, script);
  if (script === 'latin') return [spelt(latin)];
  if (script === 'kana') return [reading(rewrite(latin, KANA), 'kana')];
  if (script === 'hangul') return [reading(rewrite(latin, HANGUL), 'hangul'), spelt(HANGUL_SURNAMES[word] ?? latin)];
  return [reading(rewrite(latin.replace(/j/g, 'J'), ALPHABET), 'alphabet')];
}

/** The ways a folded word may be said. */
export function readingsOf(word: string): Reading[] {
  return readingsIn(scriptOf(word), word).filter(({ sounds }) => sounds !== '');
}

const FAMILIES = { p: 'bpfvBP', t: 'tdT', s: 'szcSZCJ', k: 'kgGKX', r: 'rl', n: 'mn' };
export const KEY_LETTERS = Object.keys(FAMILIES).join('');
const familyOf = new Map(
  Object.entries(FAMILIES).flatMap(([family, members]) =>
    Array.from(members, (sound) => [sound.charCodeAt(0), family] as const),
  ),
);
// Sounds that spellings put in either of two families, or in none.
const otherFamilyOf = new Map(
  Object.entries({ j: 's', G: 's', C: 'k', X: '', w: 'p', W: 'p' }).map(([sound, family]) => [
    sound.charCodeAt(0),
    family,
  ]),
);

function keyOf(sounds: string, withWeak: boolean, otherFamily: boolean): string {
  let key = '';
  for (let at = 0; at < sounds.length; at++) {
    const code = sounds.charCodeAt(at);
    if (code >= WEAK && !withWeak) continue;
    const family = (otherFamily ? otherFamilyOf.get(code % WEAK) : undefined) ?? familyOf.get(code % WEAK) ?? '';
    if (!key.endsWith(family)) key += family;
  }
  return key;
}

/** A word's consonants by family, in each way that they can be read. Spellings of one name mostly share a key. */
export function keysOfReadings(readings: Reading[]): string[] {
  const keys = new Set<string>();
  for (const { sounds } of readings) {
    keys
      .add(keyOf(sounds, true, false))
      .add(keyOf(sounds, true, true))
      .add(keyOf(sounds, false, false));
  }
  return [...keys];
}
