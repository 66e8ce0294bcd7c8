import { writeMarks } from './marks.ts';
import type { MarkedNote, MarkedPersonWithNotes, PfifVersion } from './model.ts';
import { type Layout, NOTE_LAYOUTS, PERSON_LAYOUTS, personForVersion } from './versions.ts';
import { textElement } from './xml-text.ts';

/** Fields whose element must be there even when it is empty. */
const NAME_PARTS: ReadonlySet<string> = new Set(['given_name', 'family_name']);
const FULL_NAME: ReadonlySet<string> = new Set(['full_name']);
const AUTHOR_AND_TEXT: ReadonlySet<string> = new Set(['author_name', 'text']);

/** The result is valid if the person and the notes are clean: see clean.ts. */
export function writePerson(marked: MarkedPersonWithNotes, version: PfifVersion, indent: string): string {
  const inner = `${indent}  `;
  const required = version <= '1.2' ? NAME_PARTS : FULL_NAME;
  let content = writeMarks(marked, inner);
  content += writeFields(personForVersion(marked.person, version), PERSON_LAYOUTS[version], required, inner);
  for (const note of marked.notes) content += writeNote(note, version, inner);
  return `${indent}<pfif:person>\n${content}${indent}</pfif:person>\n`;
}

export function writeNote(marked: MarkedNote, version: PfifVersion, indent: string): string {
  const inner = `${indent}  `;
  const fields = writeFields(marked.note, NOTE_LAYOUTS[version], AUTHOR_AND_TEXT, inner);
  return `${indent}<pfif:note>\n${writeMarks(marked, inner)}${fields}${indent}</pfif:note>\n`;
}

function writeFields<Field extends string>(
  values: Partial<Record<Field, string>>,
  layout: Layout<Field>,
  required: ReadonlySet<string>,
  indent: string,
): string {
  let xml = '';
  for (const [element, field] of layout) {
    const value = values[field];
    if (value || required.has(field)) xml += textElement(indent, `pfif:${element}`, value ?? '');
  }
  return xml;
}
