import { z } from 'zod';
import type { Sex, Status } from '../../pfif/model.ts';
import { peopleFilterSchema } from '../people-filter.ts';
import { call, defineApi, download } from './contract.ts';

/** About 300 pages, and as many as a browser lays out without stalling. */
export const MAX_PRINTED_NAMES = 10_000;
export const MAX_POSTERS = 100;

/** The two lists that belong to no place. */
export const SOUGHT_LIST = ':sought';
export const ASK_LIST = ':ask';

export interface PrintedPerson {
  id: string;
  /** Family name first, where it is known. */
  name: string;
  sex?: Sex;
  age?: string;
  home: string;
  status?: Status;
  isRestricted: boolean;
}

export interface NoticeList {
  key: string;
  /** The shelter or other place; absent on the two lists above. */
  place?: string;
  count: number;
  /** Empty unless the list is to be printed. */
  people: PrintedPerson[];
}

export interface Noticeboard {
  lists: NoticeList[];
  /** The lists asked for hold more than MAX_PRINTED_NAMES, so none has its people. */
  isTooLong: boolean;
}

export interface Poster extends Pick<PrintedPerson, 'id' | 'name' | 'sex' | 'age' | 'home' | 'status'> {
  otherNames: string[];
  description?: string;
  lastSeen?: string;
  photo?: { personId: string; hash: string };
}

const view = z.enum(['public', 'staff']);
export type PrintView = z.infer<typeof view>;

export const printoutsApi = defineApi('printouts', {
  noticeboard: call(
    'volunteer',
    z.object({
      /** The staff view is for caseworkers and up. */
      view,
      filter: peopleFilterSchema.optional(),
      ids: z.array(z.string()).optional(),
      /** The key of the one list to print. By default, all. */
      only: z.string().max(2000).optional(),
    }),
  ).returns<Noticeboard>(),
  /** Always in the public view, so a restricted person has none. */
  posters: call('volunteer', z.object({ ids: z.array(z.string()).max(MAX_POSTERS) })).returns<Poster[]>(),
  findForPoster: call('volunteer', z.object({ query: z.string().max(200) })).returns<Poster[]>(),
  /** A workbook with only a header, for typing in the paper sheets. */
  blankWorkbook: download('volunteer', z.object({ columns: z.array(z.string().max(100)).min(1).max(50) })),
  /** Records in the audit that something was sent to print. */
  printed: call(
    'volunteer',
    z.object({ kind: z.enum(['noticeboard', 'poster']), view, people: z.number().int().min(0) }),
  ).returns(),
});
