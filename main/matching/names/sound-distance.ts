import { MAX_WORD_LENGTH } from './fold.ts';
import { type Reading, STYLES, type Style, WEAK } from './sounds.ts';

// Costs are hundredths of one wrong consonant.
const UNLIKE = 100;
const SWAP = 55;
const VOWELS = 'aeiouA';

/** "ab:20" says that a for b, or b for a, costs 20. */
const ALIKE = `
ei:22 ou:20 ae:28 ao:30 Aa:8 Ae:10 Ao:10 Au:15 iy:8 ey:30 uw:12 ow:25 vw:12 uv:55 fv:25 fw:40 bv:40 bp:45 fp:45 bw:60 mn:50 lr:65
dt:40 Tt:10 Td:45 Ts:35 Tz:50 Tf:65 sz:18 cs:15 cz:15 ck:30 cC:22 cS:40 ct:55 sS:28 SC:20 SZ:35 zZ:30 ZJ:12 CJ:40 CZ:45 zJ:45 sC:55 zS:50 zC:55 tC:65 dJ:60
jJ:5 jZ:8 jy:8 ji:15 jh:30 jX:20 jG:15 jg:50 jC:45 jz:50 jS:55 Jy:55 gG:3 GJ:8 GZ:15 Gh:45 GX:35 Gk:45 Gy:50 gJ:55 gk:40 gh:55 gX:45 hX:10 kX:25 CX:12 Ck:25 Ch:35 hk:70
Wu:3 Wo:3 Ww:0 Wv:8 WA:25 Yi:0 Yy:0 Ye:10 Yj:10 YJ:55 Bb:0 Bv:3 Bw:20 Pp:0 Pf:0 Kk:0 KX:3 KC:10 Kh:25 Kc:30 Ah:10`;

interface StyleCosts {
  /** Between two vowels not listed as alike. */
  otherVowel: number;
  /** For a vowel or weak sound that only the other word has. */
  missingVowel: number;
  missingWeak: number;
  alike: string;
}

const BY_STYLE: Record<Style, StyleCosts> = {
  spelt: { otherVowel: 42, missingVowel: 45, missingWeak: 40, alike: '' },
  alphabet: { otherVowel: 38, missingVowel: 40, missingWeak: 28, alike: 'gh:35 au:28' },
  abjad: {
    otherVowel: 35,
    missingVowel: 10,
    missingWeak: 30,
    alike: 'bp:8 fv:8 Ss:15 gk:30 Gk:40 ao:22 ae:18 Tt:5 zd:45 zT:25 hX:8 hC:25 cC:12 SC:10 Aa:0 Ae:5 Ai:25 At:50',
  },
  kana: {
    otherVowel: 35,
    missingVowel: 32,
    missingWeak: 10,
    alike: 'lr:3 bv:5 bw:25 fh:25 mn:25 Ts:10 Tz:25 sS:12 zJ:20 tC:30 ct:25 ae:18 au:20 dJ:40 hX:5 hC:20 hj:20',
  },
  hangul: {
    otherVowel: 35,
    missingVowel: 32,
    missingWeak: 12,
    alike:
      'lr:8 bv:5 bw:25 fp:5 Ts:12 Td:25 zJ:8 sJ:30 sS:12 cC:8 zC:20 gk:20 bp:22 dt:30 ae:15 CJ:25 hX:5 hC:20 hj:20 Ai:25 st:50',
  },
  han: {
    otherVowel: 30,
    missingVowel: 26,
    missingWeak: 16,
    alike:
      'lr:8 Zr:20 vw:5 fv:12 fw:25 bp:22 dt:20 gk:20 Gk:25 mn:20 sS:10 Ts:15 TS:25 zS:25 zs:12 Jg:18 Jk:25 Jc:35 Jz:25 Ck:18 Cc:12 CJ:25 Sc:15 Sh:35 hX:5 hC:20 hj:20 bv:35 ae:20 ao:22 ei:15 ou:12',
  },
};

interface Table {
  replace: Uint8Array;
  /** The cost of leaving out a sound of the word in the plainer style, and of the other word. */
  dropPlain: Uint8Array;
  dropOwn: Uint8Array;
}

function dropCosts(vowel: number, weakConsonant: number): Uint8Array {
  const costs = new Uint8Array(2 * WEAK).fill(UNLIKE).fill(weakConsonant, WEAK);
  const set = (sounds: string, strong: number, weak: number): void => {
    for (const sound of sounds) {
      costs[sound.charCodeAt(0)] = strong;
      costs[sound.charCodeAt(0) + WEAK] = weak;
    }
  };
  set(VOWELS, vowel, Math.min(vowel, 10));
  set('yYW', Math.min(vowel + 5, 45), 15);
  set('wh', 55, 12);
  set('j', 60, 20);
  return costs;
}

function tableFor(style: Style): Table {
  const { otherVowel, missingVowel, missingWeak, alike } = BY_STYLE[style];
  const replace = new Uint8Array(WEAK * WEAK).fill(UNLIKE);
  const set = (a: number, b: number, cost: number): void => {
    replace[a * WEAK + b] = cost;
    replace[b * WEAK + a] = cost;
  };
  for (const a of `${VOWELS}WY`) for (const b of VOWELS) set(a.charCodeAt(0), b.charCodeAt(0), otherVowel);
  for (const pair of `${ALIKE} ${alike}`.trim().split(/\s+/))
    set(pair.charCodeAt(0), pair.charCodeAt(1), Number(pair.slice(3)));
  for (let sound = 0; sound < WEAK; sound++) set(sound, sound, 0);
  return {
    replace,
    dropPlain: dropCosts(missingVowel, missingWeak),
    dropOwn: dropCosts(style === 'abjad' ? 40 : missingVowel, missingWeak),
  };
}

const TABLES = STYLES.map(tableFor);
const SPELT = STYLES.indexOf('spelt');

// One character can romanise to several sounds.
const MAX_SOUNDS = 2 * MAX_WORD_LENGTH;
const WIDTH = MAX_SOUNDS + 1;
// Scratch space, in which the first row and column stand for no sound yet.
const grid = new Int32Array(WIDTH * WIDTH);
const columnSounds = new Uint8Array(WIDTH);
const columnDrops = new Uint8Array(WIDTH);

/** Keeps very short words, in which every sound is cheap to drop, from looking like everything. */
const BASE_WEIGHT = 40;

/** With no branch, since a processor cannot foresee which of two costs is less. */
function lesser(a: number, b: number): number {
  const excess = (a - b) | 0;
  return (b + (excess & (excess >> 31))) | 0;
}

/** An edit distance in which like sounds are cheap, as a share of the words' weight: 1 is the same, 0 is under `floor`. */
export function soundSimilarity(first: Reading, second: Reading, floor: number): number {
  if (first.rank > second.rank) return soundSimilarity(second, first, floor);
  const a = first.sounds;
  const b = second.sounds;
  // Between two words of one script nothing was lost in transcription, so no allowance is made for it.
  const { replace, dropPlain, dropOwn } = TABLES[first.rank === second.rank ? SPELT : second.rank] as Table;
  const rows = Math.min(a.length, MAX_SOUNDS);
  const columns = Math.min(b.length, MAX_SOUNDS);

  let drops = 0;
  for (let column = 1; column <= columns; column++) {
    const sound = b.charCodeAt(column - 1);
    columnSounds[column] = sound & (WEAK - 1);
    columnDrops[column] = dropOwn[sound] as number;
    drops += dropOwn[sound] as number;
    grid[column] = drops;
  }
  for (let row = 0; row < rows; row++) drops += dropPlain[a.charCodeAt(row)] as number;
  const weight = drops / 2 + BASE_WEIGHT;
  const allowed = (1 - floor) * weight;

  for (let row = 0, soundBefore = -1; row < rows; row++) {
    const above = row * WIDTH;
    const sound = a.charCodeAt(row) & (WEAK - 1);
    const drop = dropPlain[a.charCodeAt(row)] as number;
    const replacements = sound * WEAK;
    let diagonal = grid[above] as number;
    let left = (diagonal + drop) | 0;
    let least = left;
    grid[above + WIDTH] = left;
    for (let column = 1; column <= columns; column++) {
      const other = columnSounds[column] as number;
      const upper = grid[above + column] as number;
      const fromAbove = lesser(upper + drop, diagonal + (replace[replacements + other] as number));
      left = lesser(left + (columnDrops[column] as number), fromAbove);
      if (other === soundBefore && sound === columnSounds[column - 1])
        left = lesser(left, (grid[above - WIDTH + column - 2] as number) + SWAP);
      grid[above + WIDTH + column] = left;
      least = lesser(least, left);
      diagonal = upper;
    }
    if (least > allowed + SWAP / 2) return 0;
    soundBefore = sound;
  }
  const cost = grid[rows * WIDTH + columns] as number;
  return cost > allowed ? 0 : 1 - cost / weight;
}
