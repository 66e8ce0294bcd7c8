import { z } from 'zod';
import { SEXES, type Status } from '../../pfif/model.ts';
import { type PeopleFilter, peopleFilterSchema } from '../people-filter.ts';
import { call, defineApi, defineEvent } from './contract.ts';
import { MAX_QUERY_LENGTH, type PersonSummary } from './people.ts';

export const MAX_CONTACT_LENGTH = 500;

export interface Enquiry {
  id: string;
  query: string;
  filter: PeopleFilter;
  contact: string;
  createdBy: string;
  createdAt: number;
}

export interface Alert {
  id: string;
  at: number;
  person: PersonSummary;
  cause: { kind: 'match'; enquiry: Enquiry } | { kind: 'status'; before: Status | null; after: Status | null };
  /** Who dealt with it, once someone has. */
  handledBy?: string;
}

const optionalText = z.string().max(100_000).optional();
const id = z.string().max(2000);

export const searchApi = defineApi('search', {
  /** Records that may be the person now being typed into the form. */
  similar: call(
    'volunteer',
    z.object({
      full_name: optionalText,
      given_name: optionalText,
      family_name: optionalText,
      alternate_names: optionalText,
      sex: z.enum(SEXES).optional(),
      age: optionalText,
      date_of_birth: optionalText,
      home_city: optionalText,
      except: id.optional(),
    }),
  ).returns<PersonSummary[]>(),
});

export const enquiriesApi = defineApi('enquiries', {
  list: call('volunteer', z.void()).returns<{ enquiries: Enquiry[]; watches: PersonSummary[]; alerts: Alert[] }>(),
  countAlerts: call('volunteer', z.void()).returns<number>(),
  /** Answers with how many persons match already. */
  open: call(
    'volunteer',
    z.object({
      query: z.string().trim().min(1).max(MAX_QUERY_LENGTH),
      filter: peopleFilterSchema.default({}),
      contact: z.string().trim().max(MAX_CONTACT_LENGTH).default(''),
    }),
  ).returns<{ id: string; matches: number }>(),
  close: call('volunteer', z.object({ id })).returns(),
  isWatched: call('volunteer', z.object({ personId: id })).returns<boolean>(),
  setWatched: call('volunteer', z.object({ personId: id, watched: z.boolean() })).returns(),
  setHandled: call('volunteer', z.object({ id, handled: z.boolean() })).returns(),
});

/** Enquiries, watches or alerts changed. It carries nothing, since not everyone may see every alert. */
export const enquiriesChanged = defineEvent('enquiries.changed', 'volunteer');
/** New alerts that all staff may see, and ones about restricted records. */
export const alertsRaised = defineEvent<{ count: number }>('enquiries.alerts', 'volunteer');
export const restrictedAlertsRaised = defineEvent<{ count: number }>('enquiries.restrictedAlerts', 'caseworker');
