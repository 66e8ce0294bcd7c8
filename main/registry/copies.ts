import { NOTE_FIELDS, type Note, PERSON_FIELDS, type Person } from '../../pfif/model.ts';
import { REDACTED, WITHHELD_TEXT } from './redaction.ts';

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
    return full !== undefined && isRedactionOf(value, full);
  });
}

/** What was hidden depends on the person's other fields and merged records, so a mark may stand for any text. */
function isRedactionOf(value: string, full: string): boolean {
  const [first = '', ...others] = value.split(REDACTED);
  const last = others.pop();
  if (last === undefined || !full.startsWith(first) || !full.endsWith(last)) return false;
  let reached = first.length;
  for (const piece of others) {
    const at = full.indexOf(piece, reached);
    if (at < 0) return false;
    reached = at + piece.length;
  }
  return reached < full.length - last.length;
}
