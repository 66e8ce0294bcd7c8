import { SCRIPTS } from '../names/romanise.ts';
import type { Word } from '../names/word-similarity.ts';
import { countBits, type Signature, signatureOf } from './letter-signature.ts';
import { SOUND_ALIKE, type SoundAlikes } from './vocabulary.ts';

const GRADES = 64;
const MOST_GRADED = 16_000;
const NEARBY_KEY_PENALTY = 2;
/** A word this many grades behind the closest of its script is not worth comparing. */
const WIDEST_GAP = 11;

// Scratch space: no two shortlists are made at once.
const gradedIds = new Int32Array(MOST_GRADED);
const gradedSlots = new Uint16Array(MOST_GRADED);
const slotCounts = new Int32Array(SCRIPTS.length * GRADES);

export interface Pool {
  /** Words with one of the word's sound keys, and words with a key one slip away. */
  sameKey: SoundAlikes[];
  nearbyKey: SoundAlikes[];
  firstId: number;
  perScript: number;
}

/** Grades some cells of a list, after the `count` words graded so far, and returns the new count. */
function gradeWords(
  cells: SoundAlikes,
  from: number,
  to: number,
  count: number,
  { letters, pairs }: Signature,
  penalty: number,
): number {
  let next = count;
  for (let at = from; at < to; at += SOUND_ALIKE.cells) {
    const unlike =
      2 * countBits(letters ^ (cells[at + SOUND_ALIKE.letters] as number)) +
      countBits(pairs ^ (cells[at + SOUND_ALIKE.pairs] as number));
    const slot = (cells[at + SOUND_ALIKE.script] as number) * GRADES + Math.min(unlike + penalty, GRADES - 1);
    gradedIds[next] = cells[at] as number;
    gradedSlots[next++] = slot;
    slotCounts[slot] = (slotCounts[slot] as number) + 1;
  }
  return next;
}

/** Turns the number of words in each slot into the number to take from it. */
function allot(perScript: number): void {
  for (let first = 0; first < slotCounts.length; first += GRADES) {
    for (let grade = 0, left = perScript, worst = GRADES; grade < GRADES; grade++) {
      const taken = grade > worst ? 0 : Math.min(left, slotCounts[first + grade] as number);
      if (taken > 0) worst = Math.min(worst, grade + WIDEST_GAP);
      slotCounts[first + grade] = taken;
      left -= taken;
    }
  }
}

/**
 * Comparing by sound is slow, so a word meets only those spelt most like it. Each script has places of its own, since
 * one that writes no vowels looks less alike. Of a long list the earliest are taken: common names arrive first.
 */
export function shortlist({ latin }: Word, { sameKey, nearbyKey, firstId, perScript }: Pool): Set<number> {
  const signature = signatureOf(latin);
  let count = 0;
  slotCounts.fill(0);
  for (const lists of [sameKey, nearbyKey]) {
    lists.sort((a, b) => a.length - b.length);
    for (const [done, cells] of lists.entries()) {
      let from = firstId === 0 ? 0 : cells.length;
      while (from > 0 && (cells[from - SOUND_ALIKE.cells] as number) >= firstId) from -= SOUND_ALIKE.cells;
      const share = Math.floor((MOST_GRADED - count) / (lists.length - done));
      const to = Math.min(cells.length, from + share * SOUND_ALIKE.cells);
      count = gradeWords(cells, from, to, count, signature, lists === sameKey ? 0 : NEARBY_KEY_PENALTY);
    }
  }

  allot(perScript);
  const chosen = new Set<number>();
  for (let at = 0; at < count; at++) {
    const slot = gradedSlots[at] as number;
    if (slotCounts[slot] === 0) continue;
    slotCounts[slot] = (slotCounts[slot] as number) - 1;
    chosen.add(gradedIds[at] as number);
  }
  return chosen;
}
