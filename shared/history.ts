import type { Note, Person } from '../pfif/model.ts';
import type { Origin, Signatory } from './case.ts';

/** One entry of the log about a person, one of their notes, or a merge. For staff only. */
export interface HistoryEvent {
  /** The entry's hash. */
  entry: string;
  kind: string;
  /** The person or note. For `same` and `different`, both persons. */
  ids: string[];
  at: number;
  /** Absent while the signer's certificate has not arrived. */
  by?: Signatory;
  /** `replaced`: another version stands. `powerless`: its signer was revoked, is unknown or lacked the right. */
  effect: 'stands' | 'replaced' | 'undone' | 'powerless';
  reason?: string;
  origin?: Origin;
  source?: string;
  person?: Person;
  note?: Note;
  remarks?: string;
  /** For `extend`. */
  until?: number;
  /** For `undo`: the kind of what it undid. */
  undoes?: string;
}
