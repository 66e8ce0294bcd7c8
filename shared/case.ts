import type { Note, Person, Status } from '../pfif/model.ts';
import type { KeyRole } from './roles.ts';

/** How a version reached the log: typed by staff, received from a phone or the public site, or imported. */
export const ORIGINS = ['staff', 'phone', 'public', 'import'] as const;
export type Origin = (typeof ORIGINS)[number];

export const TRUST_LEVELS = ['signed', 'vouched', 'unauthenticated', 'clone'] as const;
export type TrustLevel = (typeof TRUST_LEVELS)[number];

export interface Signatory {
  fingerprint: string;
  name: string;
  role: KeyRole;
  /** The name of the centre that certified this key; a centre's own name for its own key. */
  centre: string;
}

/** A signed act of staff. */
export interface Decision {
  /** The entry's hash. */
  entry: string;
  by: Signatory;
  at: number;
  reason?: string;
}

export interface Provenance {
  trust: TrustLevel;
  origin: Origin;
  /** For staff only. */
  signature?: {
    /** The author for `signed`; otherwise whoever received or imported it. */
    by: Signatory;
    at: number;
    /** The key was revoked or had expired, and no coordinator has adopted this work. */
    revoked: boolean;
    batch: string;
    /** The router, import or partner that supplied it. */
    source?: string;
    vouch?: Decision;
  };
}

export type HiddenReason = 'taken-down' | 'deleted' | 'withdrawn' | 'blocked' | 'expired' | 'absent';

export interface CaseRecord {
  /** With this node's `entry_date` and the expiry in force. */
  person: Person;
  remarks?: string;
  provenance: Provenance;
  restrictions: Decision[];
  /** Phones sent differing copies and no one has looked yet. */
  conflict: boolean;
  /** Only where hidden records were asked for. */
  hidden?: { reason: HiddenReason; since: number; decision?: Decision };
}

export interface CaseNote {
  /** A flagged note has no `status`. */
  note: Note;
  remarks?: string;
  provenance: Provenance;
  /** Why this one note is for staff only. */
  restricted?: string;
  flag?: Decision;
  /** A death report that no coordinator has released. */
  deathPending: boolean;
  conflict: boolean;
}

export interface CasePhoto {
  /** SHA-256 of the image, in hex. */
  hash: string;
  entry: string;
  personId: string;
  noteId?: string;
}

/** Two records that staff decided are one person. Outsiders get the time and the centre's name only. */
export interface CaseLink extends Decision {
  ids: [string, string];
}

/** All that is known of one human: the merged records and their pooled notes. */
export interface Case {
  /** The leading id: the highest of `ids`. */
  id: string;
  ids: string[];
  /** The leading record, with its gaps filled from the others. */
  person: Person;
  /** The leading record first. */
  records: CaseRecord[];
  /** Oldest first. */
  notes: CaseNote[];
  photos: CasePhoto[];
  links: CaseLink[];
  status?: Status;
  lastKnownLocation?: string;
  /** Some record is signed or vouched for. */
  authenticated: boolean;
  restricted: boolean;
  /** Staff also decided that two of these records are different people. */
  contradicted: boolean;
  /** May be under 18, as of the records' own dates; an unknown age counts. */
  mayBeMinor: boolean;
  /** Public view of someone who may be under 18: show "ask at a centre". */
  whereaboutsWithheld: boolean;
}

export function isSought(status: Status | null | undefined): boolean {
  return status === 'information_sought' || status === 'believed_missing';
}

export function isFoundAlive(status: Status | null | undefined): boolean {
  return status === 'believed_alive' || status === 'is_note_author';
}
