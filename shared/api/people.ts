import { z } from 'zod';
import type { Sex, Status } from '../../pfif/model.ts';
import type { Origin, TrustLevel } from '../case.ts';
import { peopleFilterSchema } from '../people-filter.ts';
import { call, defineApi } from './contract.ts';

export const PEOPLE_PAGE_SIZE = 60;
/** A browser cannot scroll much further; past this, people are found by search or filter. */
export const MAX_LISTED_PEOPLE = 100_000;
export const MAX_SEARCH_HITS = 100;
export const MAX_QUERY_LENGTH = 200;

const PEOPLE_ORDERS = ['name', 'recent'] as const;
export type PeopleOrder = (typeof PEOPLE_ORDERS)[number];

/** One line of a list of people. */
export interface PersonSummary {
  id: string;
  name: string;
  otherNames: string[];
  sex?: Sex;
  /** As stated, or worked out from the birth date. */
  age?: string;
  home: string;
  status?: Status;
  location?: string;
  trust: TrustLevel;
  restricted: boolean;
  /** How many records are merged into this person. */
  records: number;
  photo?: string;
  /** When the latest record or note reached this centre, and how. */
  updatedAt: number;
  updatedFrom: Origin;
}

export interface SearchHit extends PersonSummary {
  matchedOn: 'name' | 'id' | 'phone' | 'description';
}

export interface Overview {
  byStatus: Partial<Record<Status | 'none', number>>;
  arrivals: PersonSummary[];
  /** Notes whose person, and entries whose signer's certificate, has not arrived. */
  waiting: { forPerson: number; forCertificate: number };
}

const filter = peopleFilterSchema;

export const peopleApi = defineApi('people', {
  overview: call('volunteer', z.void()).returns<Overview>(),
  count: call('volunteer', z.object({ filter })).returns<number>(),
  page: call(
    'volunteer',
    z.object({
      filter,
      order: z.enum(PEOPLE_ORDERS),
      page: z
        .int()
        .min(0)
        .max(Math.floor(MAX_LISTED_PEOPLE / PEOPLE_PAGE_SIZE)),
    }),
  ).returns<PersonSummary[]>(),
  /** `complete` is false while a large import is still being indexed. */
  search: call('volunteer', z.object({ filter, query: z.string().max(MAX_QUERY_LENGTH) })).returns<{
    hits: SearchHit[];
    complete: boolean;
  }>(),
});
