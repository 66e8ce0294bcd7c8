import { z } from 'zod';
import { NOTE_FIELDS, type Note, PERSON_FIELDS, type Person, SEXES, STATUSES } from '../../pfif/model.ts';
import { ORIGINS } from '../../shared/case.ts';
import type { KeyRole } from '../../shared/roles.ts';
import { NEVER } from '../../shared/time.ts';

const time = z
  .string()
  .regex(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ$/)
  .refine((text) => !Number.isNaN(Date.parse(text)));
const epochMs = z.number().int().min(0).max(NEVER);
const recordId = z.string().regex(/^[^\n\0]+\/[^\n\0]+$/);
const optionalText = z.string().optional();
const hashes = z.array(z.string());

function textFields(fields: readonly string[]): Record<string, typeof optionalText> {
  return Object.fromEntries(fields.map((field) => [field, optionalText]));
}

// A value that a later release adds to a list reads as unknown here, rather than voiding the record.
const person: z.ZodType<Person> = z.object({
  ...textFields(PERSON_FIELDS),
  person_record_id: recordId,
  source_date: time,
  expiry_date: time.optional(),
  full_name: z.string(),
  sex: z.enum(SEXES).optional().catch(undefined),
});

const note: z.ZodType<Note> = z.object({
  ...textFields(NOTE_FIELDS),
  note_record_id: recordId,
  person_record_id: recordId,
  linked_person_record_id: recordId.optional(),
  source_date: time,
  author_name: z.string(),
  text: z.string(),
  author_made_contact: z.enum(['true', 'false']).optional().catch(undefined),
  status: z.enum(STATUSES).optional().catch(undefined),
});

const version = { origin: z.enum(ORIGINS), source: optionalText, remarks: optionalText };
const reasoned = z.object({ reason: optionalText });

/** Each kind's body. The comment says what an entry's id names. */
const BODIES = {
  // A person.
  person: z.object({ ...version, person, keepUntil: epochMs.optional() }),
  vouch: z.object({ version: z.string(), reason: optionalText }),
  extend: z.object({ until: epochMs }),
  delete: reasoned,
  takedown: reasoned,
  restrict: reasoned,
  photo: z.object({ hash: z.string().regex(/^[0-9a-f]{64}$/), noteId: optionalText }),
  request: z.object({
    type: z.enum(['abuse', 'takedown']),
    noteId: optionalText,
    message: z.string(),
    contact: optionalText,
  }),
  // A note.
  note: z.object({ ...version, note, restricted: optionalText }),
  retract: reasoned,
  flag: reasoned,
  release: z.object({ sourceDate: time }),
  // A person or a note, whose differing copies someone has looked at.
  settle: z.object({ versions: hashes }),
  // Two persons: the lower id, a line break, the higher id.
  same: reasoned,
  different: reasoned,
  // A source.
  withdraw: z.object({ batches: hashes, reason: optionalText }),
  block: reasoned,
  // A key's fingerprint.
  certificate: z.object({ pem: z.string(), by: optionalText }),
  revocation: z.object({ keeps: hashes, reason: optionalText, by: optionalText }),
  adopt: z.object({ batches: hashes }),
  // A place.
  place: z.object({
    name: z.string(),
    latitude: z.number().min(-90).max(90),
    longitude: z.number().min(-180).max(180),
    shelter: z.boolean(),
  }),
  // Whatever the undone entries name. Naming them by hash makes undoing independent of any clock.
  undo: z.object({ entries: hashes }),
};

export type Kind = keyof typeof BODIES;
export type Body<K extends Kind> = z.infer<(typeof BODIES)[K]>;

/** An entry before it is salted and signed. */
export type Draft = { [K in Kind]: { kind: K; id: string; body: Body<K> } }[Kind];

/** `owner`: the key whose fingerprint is in the id. `signer`: the key that signed the entry being undone. */
export type Right = KeyRole | 'owner' | 'signer';

export interface KindRule {
  /** Any one of these gives an entry its power. */
  madeBy: readonly Right[];
  undoneBy: readonly Right[];
  /** Holds nothing personal, so it is never erased, and a copy without its content is a forgery. */
  permanent?: true;
  /** Travels ahead of records. */
  urgent?: true;
  /** Keeps its effect when its signer is revoked. */
  survivesRevocation?: true;
}

export const KIND_RULES: Record<Kind, KindRule> = {
  // A version's rights also depend on its origin: see versions.ts.
  person: { madeBy: ['volunteer'], undoneBy: [] },
  note: { madeBy: ['volunteer'], undoneBy: [] },
  vouch: { madeBy: ['caseworker'], undoneBy: ['signer', 'coordinator'] },
  extend: { madeBy: ['caseworker', 'owner'], undoneBy: [], permanent: true },
  delete: { madeBy: ['owner'], undoneBy: ['owner'], urgent: true },
  retract: { madeBy: ['owner'], undoneBy: ['owner'], urgent: true },
  takedown: { madeBy: ['coordinator'], undoneBy: ['coordinator'], urgent: true },
  restrict: { madeBy: ['volunteer'], undoneBy: ['coordinator'], urgent: true, survivesRevocation: true },
  photo: { madeBy: ['volunteer'], undoneBy: ['signer', 'coordinator'] },
  request: { madeBy: ['volunteer'], undoneBy: ['coordinator'], survivesRevocation: true },
  flag: { madeBy: ['coordinator'], undoneBy: ['coordinator'], urgent: true },
  release: { madeBy: ['coordinator'], undoneBy: ['coordinator'], permanent: true },
  settle: { madeBy: ['caseworker'], undoneBy: [], permanent: true },
  same: { madeBy: ['caseworker'], undoneBy: ['caseworker'] },
  different: { madeBy: ['caseworker'], undoneBy: ['caseworker'] },
  withdraw: { madeBy: ['caseworker'], undoneBy: ['caseworker'], permanent: true, urgent: true },
  block: { madeBy: ['coordinator'], undoneBy: ['coordinator'], permanent: true, urgent: true },
  // A certificate proves itself, and who may revoke depends on the chain: see trust-graph.ts.
  certificate: { madeBy: ['volunteer'], undoneBy: [], permanent: true, urgent: true },
  revocation: { madeBy: ['centre'], undoneBy: [], permanent: true, urgent: true },
  adopt: { madeBy: ['coordinator'], undoneBy: [], permanent: true, urgent: true },
  place: { madeBy: ['caseworker'], undoneBy: ['caseworker'], permanent: true },
  undo: { madeBy: ['volunteer'], undoneBy: [], permanent: true },
};

export const NOTE_KINDS: readonly string[] = ['note', 'retract', 'flag', 'release'] satisfies Kind[];

export function isKnownKind(kind: string): kind is Kind {
  return Object.hasOwn(BODIES, kind);
}

export function isErasable(kind: string): boolean {
  return !(isKnownKind(kind) && KIND_RULES[kind].permanent);
}

export function isUrgent(kind: string): boolean {
  return isKnownKind(kind) && KIND_RULES[kind].urgent === true;
}

/** Names what is wrong with a draft, if the log could not read it back. */
export function faultOfDraft({ kind, body }: Draft): string | undefined {
  const issue = BODIES[kind].safeParse(body).error?.issues[0];
  return issue && `${issue.path.join('.')}: ${issue.message}`;
}

/** Undefined where the kind is unknown or the body does not fit it. Such an entry is kept and passed on, with no effect. */
export function readBody(kind: string, text: string): unknown {
  if (!isKnownKind(kind)) return undefined;
  try {
    return BODIES[kind].safeParse(JSON.parse(text)).data;
  } catch {
    return undefined;
  }
}
