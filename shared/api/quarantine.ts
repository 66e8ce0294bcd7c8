import { z } from 'zod';
import type { MarkedRecord } from '../../pfif/model.ts';
import { call, defineApi, download } from './contract.ts';

export const QUARANTINE_PAGE = 25;

export interface QuarantineItem {
  id: string;
  at: number;
  /** The file's name for an import; otherwise the router, partner or peer. */
  source: string;
  place: string;
  reason: string;
  /** Present where the input was read but refused. Only this can be accepted. */
  record?: MarkedRecord;
  /** Otherwise, as much of the input as reads as text. */
  text?: string;
}

export interface Acceptance {
  accepted: number;
  /** Why the others are still refused. */
  reasons: string[];
}

const id = z.string().max(64);
const ids = z.object({ ids: z.array(id).min(1).max(QUARANTINE_PAGE) });

export const quarantineApi = defineApi('quarantine', {
  count: call('caseworker', z.void()).returns<number>(),
  /** Newest first; pages count from 0. */
  page: call('caseworker', z.object({ page: z.number().int().min(0).max(100_000) })).returns<QuarantineItem[]>(),
  accept: call('caseworker', ids).returns<Acceptance>(),
  discard: call('caseworker', ids).returns(),
  /** The input as it arrived. */
  save: download('caseworker', z.object({ id })),
});
