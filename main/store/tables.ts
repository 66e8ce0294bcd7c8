import type { Sex, Status } from '../../pfif/model.ts';
import type { HiddenReason, Origin, TrustLevel } from '../../shared/case.ts';

/** Both databases hold a yes or no as a small integer. */
export type Flag = 0 | 1;

export function flagOf(value: unknown): Flag {
  return value ? 1 : 0;
}

/** The registry's tables. Each feature's migration adds its own. Times are epoch milliseconds. */
export interface Tables {
  migrations: { name: string };
  meta: { key: string; value: string };
  batches: BatchRow;
  entries: EntryRow;
  anchors: { fingerprint: string; pem: string };
  persons: PersonRow;
  notes: NoteRow;
  links: LinkRow;
  /** Those whom only notes name so far. `since` is the steady clock's reading at the latest of the notes. */
  awaited_persons: { id: string; since: number };
  /** The later files that held a record which an import had already stored. */
  import_repeats: { source: string; file_name: string };
  quarantine: QuarantineRow;
  audit: AuditRow;
}

export interface BatchRow {
  /** Local, gapless and in order of commit. */
  seq: number;
  hash: string;
  header: string;
  signature: string;
  signer: string;
  signed_at: number;
  entry_count: number;
  /** 0: certificates, revocations and protection; 1: everything else. */
  priority: number;
  /** The signer's role, `revoked` or `unknown`, as the query tables last took it. */
  standing: string;
  received_at: number;
  /** The peer that supplied it; null if it was signed here. */
  received_from: string | null;
}

export interface EntryRow {
  /** `batch_seq * 1000` plus the position in the batch. */
  seq: number;
  batch_seq: number;
  kind: string;
  id: string;
  hash: string;
  salt: string | null;
  /** Null once erased. */
  body: string | null;
  source: string | null;
  /** Set while the content is missing and this node would take it back. */
  wanted_since: number | null;
}

/** An index over the log. Columns marked "pooled" are the same on every record of a merged person. */
export interface PersonRow {
  /** Local, and never changes. */
  num: number;
  id: string;
  /** The leading record's id; null on the leading record itself. */
  merged_into: string | null;
  /** The entry of the version that stands; null where its content is gone. */
  entry_seq: number | null;
  full_name: string;
  /** Family name first, folded. */
  sort_name: string;
  /** Pooled. */
  sex: Sex | null;
  born_from: number | null;
  born_to: number | null;
  /** Pooled and folded: home neighbourhood, town and state. */
  home: string;
  /** Pooled: the home town and country as written, joined by a line break. */
  town: string;
  /** Pooled: those of the last known place, as text. */
  coordinates: string | null;
  /** Pooled, as staff see them; `location` is folded. */
  status: Status | null;
  location: string;
  trust: TrustLevel;
  origin: Origin;
  /** Pooled. */
  restricted: Flag;
  conflict: Flag;
  /** Pooled: staff decided both ways about two of its records. */
  contradicted: Flag;
  source_date: number;
  entry_date: number;
  expires_at: number;
  /** The record is live while this lies ahead. */
  live_until: number;
  hidden_reason: HiddenReason | null;
  /** The steady clock's reading when this node first hid it. */
  hidden_since: number | null;
  erased: Flag;
  /** Grows by one, across the table, whenever anything about the record or its notes may have changed. */
  changed: number;
}

export interface NoteRow {
  num: number;
  id: string;
  person_id: string;
  /** Null where no version counts: erased, deleted, set aside, or waiting for a certificate. */
  entry_seq: number | null;
  linked_id: string | null;
  status: Status | null;
  location: string | null;
  flagged: Flag;
  death_pending: Flag;
  conflict: Flag;
  source_date: number;
  entry_date: number;
  /** The steady clock's reading when this node first hid the note itself, rather than its person. */
  hidden_since: number | null;
  erased: Flag;
}

export interface LinkRow {
  low_id: string;
  high_id: string;
  /** `contradicted`: staff decided both ways, so the two stay apart. `undone`: no decision stands. */
  verdict: 'same' | 'different' | 'contradicted' | 'undone';
}

export interface QuarantineRow {
  id: string;
  at: number;
  source: string;
  place: string;
  reason: string;
  /** JSON: see `QuarantinedContent`. */
  content: string;
}

export interface AuditRow {
  seq: number;
  at: number;
  /** A key's fingerprint, where one is known. */
  actor: string | null;
  actor_name: string;
  action: string;
  /** A record id or a serial number; never a sought person's name. */
  subject: string | null;
  detail: string | null;
}
