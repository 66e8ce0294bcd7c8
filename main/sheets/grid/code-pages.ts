import iconv from 'iconv-lite';

// Detectors built on statistics of running text need far more of it than a short list of names gives. This asks instead
// how surprising each reading's letters are for one language. Costs are in nats: lower is likelier.

interface CodePage {
  encoding: string;
  /** How unusual the code page is. */
  cost: number;
  /** For each language that it serves, the letters beyond ASCII, commonest first. */
  alphabets?: string[];
  /** For double-byte code pages: the range of first bytes of everyday characters. */
  everyday?: [number, number];
}

const WESTERN = ['éáíóñúèüöäçãêàôëïâåøõîßæûòùìœšžÿ', 'éèçëïêàôâîûùœ', 'íáéóñúü', 'üöäßé', 'ãéçáíóôêâúõà', 'øåæäöé'];
const CYRILLIC = ['аоиенрвлктсмдяйьугбчыпхзшюжфіцэщїєёъґўјњљћђџ'];

const CODE_PAGES: CodePage[] = [
  { encoding: 'windows-1252', cost: 0, alphabets: WESTERN },
  { encoding: 'windows-1256', cost: 2, alphabets: ['اليمرنبدوةحعسهفتأكقجصخشطزىإضغئذءثآظؤگپچکژ'] },
  { encoding: 'windows-1251', cost: 2, alphabets: CYRILLIC },
  { encoding: 'windows-1250', cost: 3, alphabets: ['áíéěřšýčžůúňťďóľäô', 'łóąęśżńćź', 'áéóöőíüúű', 'ćčšžđ', 'ăţşâî'] },
  { encoding: 'windows-1253', cost: 3, alphabets: ['αοινςτκρεηλπμάίυσόήγδέωύχθώβφζξψϊΐϋ'] },
  { encoding: 'windows-1255', cost: 3, alphabets: ['יוהלרמאבנתשדעחקןסכםפגזטצךףץ'] },
  { encoding: 'windows-1254', cost: 3.5, alphabets: ['ıüşçğöİâîû'] },
  { encoding: 'macintosh', cost: 4.5, alphabets: WESTERN },
  { encoding: 'cp850', cost: 5, alphabets: WESTERN },
  { encoding: 'windows-1257', cost: 6, alphabets: ['ėšūžčįųąę', 'āēīšņļžūčķģ'] },
  { encoding: 'koi8-u', cost: 5, alphabets: CYRILLIC },
  { encoding: 'cp866', cost: 5, alphabets: CYRILLIC },
  { encoding: 'iso-8859-6', cost: 6, alphabets: ['اليمرنبدوةحعسهفتأكقجصخشطزىإضغئذءثآظؤ'] },
  { encoding: 'windows-874', cost: 5, alphabets: ['านรอัมิงกวสยีเ์ทดลพุชต่ค้บปะจหูศแณธภโขญ็ืำษไถใฐผึซฟฉฑฤฒฎฏฝฮ๊๋ฆฬฌๆฯ'] },
  { encoding: 'gb18030', cost: 3, everyday: [0xb0, 0xd7] },
  { encoding: 'shift_jis', cost: 3, everyday: [0x88, 0x98] },
  { encoding: 'euc-kr', cost: 3, everyday: [0xb0, 0xc8] },
  { encoding: 'big5', cost: 4, everyday: [0xa4, 0xc6] },
];

const LETTER = /[\p{L}\p{M}]/u;
const LATIN = /\p{Script=Latin}/u;
const LOWER_CASE = /\p{Ll}/u;
const UPPER_CASE = /\p{Lu}/u;
const NEVER_TYPED = /[\p{Control}\p{Private_Use}\ufffd]/u;
const INSIDE_WORDS = '’´\u00a0–—\u200e\u200f،・\u3000、。，';
const BETWEEN_WORDS = '‘“”„°ºª€£«»…¿¡•·№؛؟（）：「」';

export interface Reading {
  encoding: string;
  text: string;
  cost: number;
}

/** The different texts that these bytes could be, likeliest first. */
export function rankReadings(bytes: Buffer): Reading[] {
  const readings = CODE_PAGES.map((page): Reading => {
    const text = iconv.decode(bytes, page.encoding);
    const costs = page.alphabets?.map((alphabet) => costOf(text, (letter) => alphabetCost(alphabet, letter)));
    const cost = costs ? Math.min(...costs) : costOf(text, (letter) => doubleByteCost(page, letter));
    return { encoding: page.encoding, text, cost: page.cost + cost };
  }).sort((a, b) => a.cost - b.cost);
  return readings.filter((reading, index) => readings.findIndex(({ text }) => text === reading.text) === index);
}

function alphabetCost(alphabet: string, letter: string): number {
  const rank = Math.max(alphabet.indexOf(letter), alphabet.indexOf(letter.toLowerCase()));
  return rank < 0 ? 8 : 1.2 + Math.log(rank + 1.5);
}

function doubleByteCost({ encoding, everyday = [0, 0] }: CodePage, letter: string): number {
  if (encoding === 'shift_jis' && /[ぁ-ヺー々]/.test(letter)) return 5;
  const [first = 0, second = 0] = iconv.encode(letter, encoding);
  const isExtension = (encoding === 'gb18030' || encoding === 'euc-kr') && second < 0xa1;
  if (first < everyday[0] || first > everyday[1] || isExtension) return 13;
  return encoding === 'euc-kr' ? 6 : 7.2;
}

function costOf(text: string, letterCost: (letter: string) => number): number {
  let cost = 0;
  for (const { 0: character, index } of text.matchAll(/[^\0-\x7f]/gu)) {
    const before = text[index - 1] ?? ' ';
    const after = text[index + character.length] ?? ' ';
    if (NEVER_TYPED.test(character)) cost += 20;
    else if (INSIDE_WORDS.includes(character)) cost += 5;
    else if (BETWEEN_WORDS.includes(character)) cost += LETTER.test(before) && LETTER.test(after) ? 12 : 5;
    else if (!LETTER.test(character)) cost += 12;
    else cost += letterCost(character) + neighbourCost(before, character, after);
  }
  return cost;
}

function neighbourCost(before: string, letter: string, after: string): number {
  const isLatin = LATIN.test(letter);
  let cost = 0;
  if (UPPER_CASE.test(letter) && LOWER_CASE.test(before)) cost += 6;
  if (LOWER_CASE.test(letter) && UPPER_CASE.test(after)) cost += 6;
  if (UPPER_CASE.test(letter) && UPPER_CASE.test(before)) cost += 0.5;
  if (isLatin && before > '\x7f' && LETTER.test(before)) cost += 2;
  if (!isLatin && /[A-Za-z]/.test(before + after)) cost += 7;
  if (!LETTER.test(before) && !LETTER.test(after)) cost += 2;
  return cost;
}
