import { isPlaceholder, type MarkedNote, type MarkedPerson, type Note, type Person } from '../../pfif/model.ts';
import { addsNothingTo } from './copies.ts';
import type { NoteState } from './note-state.ts';
import type { PersonState } from './person-state.ts';
import { rankOf, rankOfOrigin, type Version } from './versions.ts';

export type IntakeOrigin = 'import' | 'phone';

export interface IntakeOutcome {
  result: 'added' | 'updated' | 'unchanged' | 'refused';
  /** Why it was refused, or a warning. */
  message?: string;
  /** A note whose person has not arrived. */
  waiting?: boolean;
  /** An unchanged record that another source supplied first, and that would go if that source were withdrawn. */
  heldFrom?: string;
}

/** Rival copies from the open network are kept for review, up to this many for one record. */
export const MAX_RIVAL_COPIES = 20;

const ADDED: IntakeOutcome = { result: 'added' };
const UPDATED: IntakeOutcome = { result: 'updated' };
const UNCHANGED: IntakeOutcome = { result: 'unchanged' };
const unchanged = (message: string): IntakeOutcome => ({ result: 'unchanged', message });

/** What taking in a person would do. `restricted` says whether it, or a record merged with it, is so now. */
export function judgePerson(
  marked: MarkedPerson,
  origin: IntakeOrigin,
  state: PersonState,
  restricted: boolean,
): IntakeOutcome {
  const { person } = marked;
  const { choice, removal } = state;
  if (removal?.decision) {
    return isPlaceholder(person)
      ? UNCHANGED
      : unchanged(`This record was ${removal.reason.replace('-', ' ')} here, and stays so.`);
  }
  if (isPlaceholder(person)) {
    if (origin === 'phone') return { result: 'refused', message: 'The person has no name or other detail.' };
    // Feeds serve a placeholder for a record that was restricted, and partners pass it back.
    if (restricted || state.facts.some(({ kind }) => kind === 'restrict')) {
      return unchanged('This record is protected here, so its placeholder was not applied.');
    }
  }
  if (!choice || choice.version.setAside) return ADDED;
  if (isPlaceholder(person) && !state.keptElsewhere) {
    return unchanged('This record belongs to this deployment, so a placeholder cannot delete it.');
  }
  const outcome = judgeCopy(person, origin, choice.version, state.versions, state.sourceDate);
  return outcome === UNCHANGED && addsRemarks(marked, origin, choice.version) ? UPDATED : outcome;
}

export function judgeNote(marked: MarkedNote, origin: IntakeOrigin, state: NoteState): IntakeOutcome {
  const { note } = marked;
  if (state.removal === 'retracted') return unchanged('Its author deleted this note, and it stays so.');
  const current = state.choice?.version;
  if (!current || current.setAside) return ADDED;
  if (current.record.person_record_id !== note.person_record_id) {
    return {
      result: 'refused',
      message: `The note id ${note.note_record_id} already belongs to a note about another person.`,
    };
  }
  const outcome = judgeCopy(note, origin, current, state.versions, Date.parse(current.record.source_date));
  return outcome === UNCHANGED && marked.restricted && !state.restricted ? UPDATED : outcome;
}

/** A staff export that follows a partner's copy of the same version brings the staff's remarks. */
function addsRemarks({ person, remarks }: MarkedPerson, origin: IntakeOrigin, current: Version<'person'>): boolean {
  const isSameVersion = current.body.origin === origin && addsNothingTo(current.record, person);
  return origin === 'import' && isSameVersion && remarks !== undefined && current.body.remarks === undefined;
}

function judgeCopy(
  copy: Person | Note,
  origin: IntakeOrigin,
  current: Version,
  versions: readonly Version[],
  currentDate: number,
): IntakeOutcome {
  const [rank, currentRank] = [rankOfOrigin(origin, current.fact.id), rankOf(current)];
  const copyDate = Date.parse(copy.source_date);
  const isDeletion = 'full_name' in copy && isPlaceholder(copy);
  const saysNothingNew = (): boolean =>
    versions.some(
      ({ record, setAside }) => !setAside && addsNothingTo({ ...copy, source_date: record.source_date }, record),
    );

  if (origin === 'phone') {
    if (rank < currentRank || saysNothingNew()) return UNCHANGED;
    if (versions.length < MAX_RIVAL_COPIES) return UPDATED;
    return { result: 'refused', message: `This record already has ${MAX_RIVAL_COPIES} differing copies.` };
  }
  if (current.body.origin !== 'import' || current.standing.revoked) {
    if (saysNothingNew()) return UNCHANGED;
    if (rank > currentRank && current.body.origin !== 'staff') return UPDATED;
    return unchanged('This record was made in this deployment, so an import cannot change it. Add a note instead.');
  }
  if (copyDate !== currentDate) return copyDate > currentDate ? UPDATED : UNCHANGED;
  const wasDeleted = 'full_name' in current.record && isPlaceholder(current.record);
  if (isDeletion || wasDeleted) return wasDeleted ? UNCHANGED : UPDATED;
  if (saysNothingNew()) return UNCHANGED;
  if (addsNothingTo(current.record, copy)) return UPDATED;
  return unchanged('This differs from the stored copy but has the same source_date, so the stored copy stays.');
}
