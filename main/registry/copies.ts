import { NOTE_FIELDS, type Note, PERSON_FIELDS, type Person } from '../../pfif/model.ts';
import { redactorFor, WITHHELD_TEXT } from './redaction.ts';

type Fields = Partial<Record<keyof Person | keyof Note, string>>;

// Each node sets these for itself.
const isCompared = (field: string): boolean => field !== 'entry_date' && field !== 'expiry_date';
const COMPARED = [...new Set([...PERSON_FIELDS, ...NOTE_FIELDS])].filter(isCompared);

/** Whether `copy` says nothing that `original` does not: it is equal, lacks fields, or is the public view of it. */
export function addsNothingTo(copy: Person | Note, original: Person | Note): boolean {
  if (copy === original) return true;
  const [given, known]: [Fields, Fields] = [copy, original];
  return COMPARED.every((field) => {
    const [value, full] = [given[field], known[field]];
    if (!value || value === full || (field === 'text' && value === WITHHELD_TEXT)) return true;
    return full !== undefined && value === redactorFor('full_name' in original ? [original] : [])(full);
  });
}
