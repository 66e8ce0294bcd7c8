import { z } from 'zod';
import type { CaseNote, HiddenReason } from '../case.ts';
import { call, defineApi } from './contract.ts';
import type { PersonSummary } from './people.ts';

/** A queue shows this many of its most pressing items; the rest move up as those are dealt with. */
export const QUEUE_PAGE = 100;
export const EXPIRY_NOTICE_DAYS = 14;

export interface Queue<Item> {
  items: Item[];
  total: number;
}

export interface HeldDeath {
  person: PersonSummary;
  report: CaseNote;
  /** Notes that say the person is alive, which a coordinator must weigh first. */
  contrary: CaseNote[];
}

export interface Conflict {
  /** Of the person or the note whose copies differ. */
  id: string;
  person: PersonSummary;
  /** The copy that stands is first. `values` has only the fields in which the copies differ. */
  copies: { entry: string; receivedAt: number; source?: string; values: Record<string, string> }[];
}

export interface PublicRequest {
  entry: string;
  type: 'abuse' | 'takedown';
  at: number;
  message: string;
  contact?: string;
  person: PersonSummary;
  note?: CaseNote;
}

export interface HiddenRecord {
  person: PersonSummary;
  reason: HiddenReason;
  by?: string;
  why?: string;
  erasedAt: number;
  canRestore: boolean;
  /** It expired, and a note about the person has arrived since. */
  hasLateNews: boolean;
}

export interface WaitingGroup {
  waitsFor: 'certificate' | 'person';
  /** The unknown key's fingerprint, or the missing person's id. */
  id: string;
  entries: number;
  since: number;
  from?: string;
}

export interface ExpiringPerson {
  person: PersonSummary;
  expiresAt: number;
  /** A clone keeps the expiry that its home registry gave it. */
  canExtend: boolean;
}

export const QUEUE_NAMES = ['deaths', 'requests', 'conflicts', 'expiring', 'hidden', 'waiting'] as const;
export type QueueName = (typeof QUEUE_NAMES)[number];

/** What asks for a decision. Of the hidden records, only those with late news do. */
export type DecisionCounts = Record<Exclude<QueueName, 'hidden' | 'waiting'> | 'lateNews', number>;

export type QueueCounts = DecisionCounts & Record<QueueName, number>;

export interface ClockDoubt {
  now: number;
  /** About what the time should be, had no one set the clock. */
  expected: number;
  /** A date before this release cannot be right, whoever says so. */
  couldBeRight: boolean;
}

const id = z.string().max(4000);
const reason = z.string().min(1).max(1000);
const requestAnswer = z.object({
  entry: z.string().max(64),
  answer: z.enum(['dismiss', 'flag', 'restrict', 'takedown']),
  reason: reason.optional(),
});
export type RequestAnswer = z.infer<typeof requestAnswer>;

export const queuesApi = defineApi('queues', {
  /** Zero for the queues above the caller's role. */
  decisions: call('caseworker', z.void()).returns<DecisionCounts>(),
  counts: call('caseworker', z.void()).returns<QueueCounts>(),
  deaths: call('coordinator', z.void()).returns<Queue<HeldDeath>>(),
  requests: call('coordinator', z.void()).returns<Queue<PublicRequest>>(),
  answerRequest: call('coordinator', requestAnswer).returns(),
  conflicts: call('caseworker', z.void()).returns<Queue<Conflict>>(),
  settle: call('caseworker', z.object({ id })).returns(),
  expiring: call('caseworker', z.void()).returns<Queue<ExpiringPerson>>(),
  extend: call(
    'caseworker',
    z.object({ ids: z.union([z.literal('all'), z.array(id).max(QUEUE_PAGE)]), days: z.int().min(1).max(3650) }),
  ).returns<{ extended: number }>(),
  hidden: call('caseworker', z.object({ name: z.string().max(200) })).returns<Queue<HiddenRecord>>(),
  waiting: call('caseworker', z.void()).returns<Queue<WaitingGroup>>(),
  clockDoubt: call('volunteer', z.void()).returns<ClockDoubt | null>(),
  confirmClock: call('coordinator', z.void()).returns(),
});
