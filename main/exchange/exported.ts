import { hash } from 'node:crypto';
import { cleanNote, cleanPerson } from '../../pfif/clean.ts';
import { type MarkedNote, type Note, type StaffMarks, toPfifTime } from '../../pfif/model.ts';
import type { Case, CaseLink, CaseRecord } from '../../shared/case.ts';
import type { Audience } from '../../shared/roles.ts';
import { DEFAULT_DOMAIN } from '../registry/settings.ts';
import type { ExportedPerson } from './formats.ts';

export interface ExportView {
  /** The audience that the case was loaded for. */
  audience: Audience;
  /** For the ids of the notes that stand for merges. */
  domain: string;
}

/**
 * A case as PFIF has it: every record by itself with its own notes, and each merge as a pair of linking notes.
 * Values are cleaned once more, since another release or a faulty peer may have stored what the schema forbids.
 */
export function exportedPersonsOf(
  found: Case,
  { audience, domain }: ExportView = { audience: 'public', domain: DEFAULT_DOMAIN },
): ExportedPerson[] {
  const notes = found.notes.map(({ note, remarks, restricted }) =>
    exportedNote(note, { remarks, restricted }, audience),
  );
  for (const link of found.links.flatMap((each) => linkNotes(each, domain))) {
    // An export that was imported here again has already made it a note.
    if (notes.some(({ note }) => note.note_record_id === link.note.note_record_id)) continue;
    notes.push(exportedNote(link.note, link, audience));
  }
  return found.records.map((record) => {
    const marks = { remarks: record.remarks, restricted: restrictionOf(record, found) };
    const cleaned = cleanPerson({ ...record.person, ...marks }).record ?? { person: record.person, ...marks };
    const own = notes.filter(({ note }) => note.person_record_id === record.person.person_record_id);
    return audience === 'staff' ? { ...cleaned, notes: own } : { person: cleaned.person, notes: own };
  });
}

function exportedNote(note: Note, { remarks, restricted }: StaffMarks, audience: Audience): MarkedNote {
  const cleaned = cleanNote({ ...note, remarks, restricted }).record ?? { note, remarks, restricted };
  return audience === 'staff' ? cleaned : { note: cleaned.note };
}

/** Links merge nothing where the file is imported, so every record of a restricted person needs a mark of its own. */
function restrictionOf({ restrictions }: CaseRecord, found: Case): string | undefined {
  if (!found.restricted) return undefined;
  const reasons = new Set(restrictions.map(({ reason }) => reason?.trim() || 'restricted'));
  return [...reasons].join('; ') || 'merged with a restricted record';
}

/** The ids depend only on the decision, so every node and every export gives the same notes. */
function linkNotes({ ids, at, by, reason }: CaseLink, domain: string): MarkedNote[] {
  const [first, second] = ids;
  const decidedAt = toPfifTime(at);
  const noteOn = (personId: string, otherId: string): MarkedNote => ({
    note: {
      note_record_id: `${domain}/link.${hash('sha256', `${decidedAt}\n${personId}\n${otherId}`).slice(0, 24)}`,
      person_record_id: personId,
      linked_person_record_id: otherId,
      entry_date: decidedAt,
      author_name: by.name,
      source_date: decidedAt,
      text: 'Staff compared this record with the linked one and decided that they are the same person.',
    },
    // A note's text may reach the public, and the reason was written for staff.
    remarks: reason ? `reason: ${reason}` : undefined,
  });
  return [noteOn(first, second), noteOn(second, first)];
}
