import { z } from 'zod';
import type { Case, Decision } from '../case.ts';
import { MAX_GROUP_SIZE, type News, type Proposal } from '../duplicates.ts';
import type { Placed } from '../places.ts';
import { call, defineApi, defineEvent } from './contract.ts';
import type { PersonSummary } from './people.ts';

export const MAX_QUEUE_PAGE = 200;
export const MAX_SKIPPED = 1000;
export const MAX_REASON_LENGTH = 1000;
/** Enough to undo the largest acceptance or refusal in one call. */
const MAX_UNDONE_ENTRIES = 10_000;

export const QUEUE_VIEWS = ['all', 'reunions', 'likely', 'possible', 'contradictions'] as const;
export type QueueView = (typeof QUEUE_VIEWS)[number];

export interface QueueItem {
  key: string;
  ids: string[];
  people: PersonSummary[];
  news: News;
  /** Staff decided both ways about these two records. */
  isContradiction: boolean;
  /** Absent for a contradiction, and for people whom staff chose to compare. */
  proposal?: Proposal;
}

export interface QueueSummary {
  counts: Record<QueueView, number>;
  /** False while newer records wait to be compared. */
  isCurrent: boolean;
}

export interface PairDecision extends Decision {
  ids: [string, string];
  verdict: 'same' | 'different';
}

export interface ComparedPlace extends Placed {
  /** The position in `cases`. */
  caseIndex: number;
  kind: 'home' | 'last-known';
}

export interface Compared {
  /** One for each distinct live person, in the order asked. */
  cases: Case[];
  places: ComparedPlace[];
  /** What staff have said about these people that still stands. */
  decisions: PairDecision[];
}

/** The entries that were signed, by which they can be undone. */
export interface Signed {
  entries: string[];
}

const id = z.string().regex(/^[^\0]{1,2000}$/);
const ids = z.array(id).max(MAX_GROUP_SIZE);
const reason = z.string().trim().min(1).max(MAX_REASON_LENGTH);
const judged = z.object({ ids: ids.min(2), reason });

export const duplicatesApi = defineApi('duplicates', {
  summary: call('caseworker', z.void()).returns<QueueSummary>(),
  queue: call(
    'caseworker',
    z.object({
      /** `routine`: likely, and no news to anyone. */
      view: z.enum([...QUEUE_VIEWS, 'routine']),
      /** Keys to leave out. */
      except: z
        .array(z.string().regex(/^[\w-]{1,40}$/))
        .max(MAX_SKIPPED)
        .default([]),
      limit: z.number().int().min(1).max(MAX_QUEUE_PAGE),
    }),
  ).returns<QueueItem[]>(),
  /** The queue's items about one person, and who staff have said they are not. */
  about: call('caseworker', z.object({ id })).returns<{
    items: QueueItem[];
    refusals: { decision: PairDecision; other: PersonSummary }[];
  }>(),
  /** These people as an item, whether or not the queue has them. */
  item: call('caseworker', z.object({ ids: ids.min(2) })).returns<QueueItem | undefined>(),
  /** `asRecords` shows each id's own record, even where they are merged. */
  compare: call('caseworker', z.object({ ids: ids.min(1), asRecords: z.boolean().default(false) })).returns<Compared>(),
  /** `except` are the people of the same proposal who are someone else. */
  same: call('caseworker', judged.extend({ except: ids.default([]) })).returns<Signed>(),
  different: call('caseworker', judged).returns<Signed>(),
  acceptMany: call(
    'caseworker',
    z.object({ groups: z.array(ids.min(2)).min(1).max(MAX_QUEUE_PAGE), reason }),
  ).returns<Signed>(),
  undo: call(
    'caseworker',
    z.object({ entries: z.array(z.string().max(100)).min(1).max(MAX_UNDONE_ENTRIES) }),
  ).returns(),
  unmerge: call('caseworker', z.object({ id })).returns(),
  autoMerge: call('caseworker', z.void()).returns<boolean>(),
  setAutoMerge: call('coordinator', z.boolean()).returns(),
});

/** The queue was brought up to date. */
export const queueChanged = defineEvent('duplicates.queueChanged', 'caseworker');

/** New possible reunions wait for review. */
export const reunionsFound = defineEvent<{ count: number }>('duplicates.reunionsFound', 'caseworker');

/** Those of them that hold no restricted record, for a notification that shows whoever is at the computer. */
export const unrestrictedReunionsFound = defineEvent<{ count: number }>(
  'duplicates.unrestrictedReunionsFound',
  'anyone',
);
