import { PfifError } from './error.ts';
import type { StaffMarks } from './model.ts';
import { attributesIn, escapeAttribute, unescapeText } from './xml-text.ts';

// PFIF's schema allows no element or attribute of ours, and a mark inside a field would be shown to the public by
// other registries. A processing instruction is valid anywhere, and they pass over it.
const TARGET = 'people-finder';
const MARKS = ['restricted', 'remarks'] as const;
const WELL_FORMED = /^[\w-]+(?:\s+[\w-]+\s*=\s*(?:"[^"]*"|'[^']*')){0,50}\s*$/;

/** `<?people-finder restricted="…" remarks="…"?>` on a line of its own, or nothing where there is no mark. */
export function writeMarks(marks: StaffMarks, indent: string): string {
  if (!marks.restricted && !marks.remarks) return '';
  const attributes = MARKS.map((name) => (marks[name] ? ` ${name}="${escapeAttribute(marks[name])}"` : ''));
  return `${indent}<?${TARGET}${attributes.join('')}?>\n`;
}

/** Adds what a processing instruction says to `marks`. One that cannot be read throws, as it may hold a restriction. */
export function readMarks(instruction: string, marks: StaffMarks): void {
  if (instruction.split(/\s/, 1)[0] !== TARGET) return;
  if (!WELL_FORMED.test(instruction)) throw new PfifError('malformed-xml', `its <?${TARGET}?> marks cannot be read`);
  for (const [name, written] of attributesIn(instruction)) {
    const value = unescapeText(written);
    if (name === 'restricted') marks.restricted = value.trim() || 'restricted';
    if (name === 'remarks') marks.remarks = marks.remarks ? `${marks.remarks}\n${value}` : value;
  }
}
