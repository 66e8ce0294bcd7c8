import { SURNAME_SPELLINGS } from './han-names.ts';
import { NICKNAME_LIST, TRANSLATED_NAMES } from './nickname-list.ts';

const NICKNAME = 0.9;
const SURNAME_SPELLING = 0.85;
const TRANSLATION = 0.8;
const SIBLING_NICKNAME = 0.72;

const NONE: ReadonlyMap<string, number> = new Map();
const related = new Map<string, Map<string, number>>();

function relate(these: string[], those: string[], similarity: number): void {
  for (const [from, to] of [
    [these, those],
    [those, these],
  ] as const) {
    for (const word of from) {
      const known = related.get(word) ?? new Map<string, number>();
      for (const other of to) if (other !== word) known.set(other, Math.max(similarity, known.get(other) ?? 0));
      related.set(word, known);
    }
  }
}

function groupsOf(list: string): string[] {
  return list.trim().split(/[;\n]/);
}

for (const group of groupsOf(NICKNAME_LIST)) {
  const [full = [], short = []] = group.split(':').map((words) => words.split(' '));
  relate(full, short, NICKNAME);
  relate(short, short, SIBLING_NICKNAME);
}
for (const group of groupsOf(TRANSLATED_NAMES)) relate(group.split(' '), group.split(' '), TRANSLATION);
for (const spellings of SURNAME_SPELLINGS) relate(spellings, spellings, SURNAME_SPELLING);

/** The words that can stand for a folded Latin word without sounding like it, and how surely. */
export function relatedNames(word: string): ReadonlyMap<string, number> {
  return related.get(word) ?? NONE;
}
